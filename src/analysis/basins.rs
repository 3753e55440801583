//! Shares the high ground out among summits, and joins the summits that high passes link.

use super::relief::Relief;

/// Two summits are one dune when the pass between them is at least this share of the lower one's height.
const JOINING_SHARE: f32 = 0.55;
/// The owner of a cell that is in no dune.
pub(super) const NOBODY: u32 = u32::MAX;

/// For each cell, the summit of its dune, as a cell.
pub(super) fn owners(relief: &Relief) -> Vec<u32> {
    let heights = &relief.heights;
    if !relief.has_dunes() {
        return vec![NOBODY; heights.len()];
    }
    let mut owners = uphill(relief);
    resolve(&mut owners);
    let mut passes = passes(relief, &owners);
    passes.sort_unstable_by_key(|&(height, ..)| std::cmp::Reverse(height.to_bits()));
    for (height, a, b) in passes {
        let (a, b) = (summit(&mut owners, a), summit(&mut owners, b));
        let (higher, lower) = if heights[a as usize] >= heights[b as usize] { (a, b) } else { (b, a) };
        let top = heights[lower as usize];
        if height >= JOINING_SHARE * top || top - height < relief.outline || top < relief.least_dune {
            owners[lower as usize] = higher;
        }
    }
    resolve(&mut owners);
    for owner in &mut owners {
        if *owner != NOBODY && heights[*owner as usize] < relief.least_dune {
            *owner = NOBODY;
        }
    }
    owners
}

/// For each cell above the outline, the highest of itself and its neighbours.
fn uphill(relief: &Relief) -> Vec<u32> {
    let (frame, heights) = (relief.frame, &relief.heights);
    let columns = frame.triples(0);
    let mut uphill = Vec::with_capacity(heights.len());
    let mut highest = vec![0; frame.sides[0]];
    for rows in frame.triples(1) {
        let [north, here, south] = rows.map(|row| row * frame.sides[0]);
        // Heights are not negative, so their bits sort as they do. The cell's number settles ties.
        let rank = |cell: usize| u64::from(heights[cell].abs().to_bits()) << 32 | cell as u64;
        for (x, highest) in highest.iter_mut().enumerate() {
            *highest = rank(north + x).max(rank(here + x)).max(rank(south + x));
        }
        uphill.extend(columns.iter().map(|&[west, x, east]| {
            if heights[here + x] > relief.outline {
                highest[west].max(highest[x]).max(highest[east]) as u32
            } else {
                NOBODY
            }
        }));
    }
    uphill
}

/// The height of each step from one summit's ground to another's, with the two summits.
fn passes(relief: &Relief, owners: &[u32]) -> Vec<(f32, u32, u32)> {
    let (frame, heights) = (relief.frame, &relief.heights);
    let columns = frame.triples(0);
    let mut passes: Vec<(f32, u32, u32)> = Vec::new();
    for rows in frame.triples(1) {
        let [_, here, south] = rows.map(|row| row * frame.sides[0]);
        for &[west, x, east] in columns.iter().filter(|[_, x, _]| owners[here + x] != NOBODY) {
            let own = owners[here + x];
            for next in [here + east, south + west, south + x, south + east] {
                let other = owners[next];
                if other == own || other == NOBODY {
                    continue;
                }
                let (height, a, b) = (heights[here + x].min(heights[next]), own.min(other), own.max(other));
                match passes.last_mut() {
                    Some(last) if (last.1, last.2) == (a, b) => last.0 = last.0.max(height),
                    _ => passes.push((height, a, b)),
                }
            }
        }
    }
    passes
}

/// Makes every cell point straight at its summit.
fn resolve(owners: &mut [u32]) {
    for cell in 0..owners.len() {
        if owners[cell] != NOBODY {
            summit(owners, cell as u32);
        }
    }
}

/// The end of the chain of owners from `cell`, which is shortened for the next search.
fn summit(owners: &mut [u32], mut cell: u32) -> u32 {
    let mut summit = owners[cell as usize];
    while owners[summit as usize] != summit {
        summit = owners[summit as usize];
    }
    while owners[cell as usize] != summit {
        cell = std::mem::replace(&mut owners[cell as usize], summit);
    }
    summit
}
