//! Watershed segmentation: assigns high ground to summits, and merges summits that a high saddle links.

use super::relief::Relief;

/// Two summits are one dune when the saddle between them is at least this fraction of the lower one's height.
const MIN_SADDLE_FRACTION: f32 = 0.55;
/// The owner of a cell that is in no dune.
pub(super) const NO_DUNE: u32 = u32::MAX;

/// For each cell, the index of its dune's summit cell, or `NO_DUNE`.
pub(super) fn owners(relief: &Relief) -> Vec<u32> {
    let heights = &relief.heights;
    if !relief.has_dunes() {
        return vec![NO_DUNE; heights.len()];
    }
    let mut owners = uphill(relief);
    point_at_summits(&mut owners);
    let mut saddles = saddles(relief, &owners);
    saddles.sort_unstable_by_key(|&(height, ..)| std::cmp::Reverse(height.to_bits()));
    for (height, a, b) in saddles {
        let (a, b) = (find_summit(&mut owners, a), find_summit(&mut owners, b));
        let (higher, lower) = if heights[a as usize] >= heights[b as usize] { (a, b) } else { (b, a) };
        let top = heights[lower as usize];
        if height >= MIN_SADDLE_FRACTION * top || top - height < relief.outline || top < relief.min_dune_height {
            owners[lower as usize] = higher;
        }
    }
    point_at_summits(&mut owners);
    for owner in &mut owners {
        if *owner != NO_DUNE && heights[*owner as usize] < relief.min_dune_height {
            *owner = NO_DUNE;
        }
    }
    owners
}

/// For each cell above the outline, the highest of itself and its neighbours.
fn uphill(relief: &Relief) -> Vec<u32> {
    let (domain, heights) = (relief.domain, &relief.heights);
    let columns = domain.neighbour_triples(0);
    let mut uphill = Vec::with_capacity(heights.len());
    let mut highest = vec![0; domain.sides[0]];
    for rows in domain.neighbour_triples(1) {
        let [north, here, south] = rows.map(|row| row * domain.sides[0]);
        // Heights are not negative, so their bits sort in the same order. The cell's index breaks ties.
        let rank = |cell: usize| u64::from(heights[cell].abs().to_bits()) << 32 | cell as u64;
        for (x, highest) in highest.iter_mut().enumerate() {
            *highest = rank(north + x).max(rank(here + x)).max(rank(south + x));
        }
        uphill.extend(columns.iter().map(|&[west, x, east]| {
            if heights[here + x] > relief.outline {
                highest[west].max(highest[x]).max(highest[east]) as u32
            } else {
                NO_DUNE
            }
        }));
    }
    uphill
}

/// Each place where the basins of two summits touch: its height, and the two summits.
fn saddles(relief: &Relief, owners: &[u32]) -> Vec<(f32, u32, u32)> {
    let (domain, heights) = (relief.domain, &relief.heights);
    let columns = domain.neighbour_triples(0);
    let mut saddles: Vec<(f32, u32, u32)> = Vec::new();
    for rows in domain.neighbour_triples(1) {
        let [_, here, south] = rows.map(|row| row * domain.sides[0]);
        for &[west, x, east] in columns.iter().filter(|[_, x, _]| owners[here + x] != NO_DUNE) {
            let own = owners[here + x];
            for next in [here + east, south + west, south + x, south + east] {
                let other = owners[next];
                if other == own || other == NO_DUNE {
                    continue;
                }
                let (height, a, b) = (heights[here + x].min(heights[next]), own.min(other), own.max(other));
                match saddles.last_mut() {
                    Some(last) if (last.1, last.2) == (a, b) => last.0 = last.0.max(height),
                    _ => saddles.push((height, a, b)),
                }
            }
        }
    }
    saddles
}

/// Makes every cell point directly at its summit.
fn point_at_summits(owners: &mut [u32]) {
    for cell in 0..owners.len() {
        if owners[cell] != NO_DUNE {
            find_summit(owners, cell as u32);
        }
    }
}

/// Follows the chain of owners from `cell` to its summit, with path compression as in union-find.
fn find_summit(owners: &mut [u32], mut cell: u32) -> u32 {
    let mut summit = owners[cell as usize];
    while owners[summit as usize] != summit {
        summit = owners[summit as usize];
    }
    while owners[cell as usize] != summit {
        cell = std::mem::replace(&mut owners[cell as usize], summit);
    }
    summit
}
