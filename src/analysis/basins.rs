//! Shares the high ground out among summits, by lowering a water level over it.

use super::relief::Relief;

/// Two summits are one dune when the pass between them is at least this share of the lower one's height.
const JOINING_SHARE: f32 = 0.55;
/// The water falls in this many stages.
const LEVELS: usize = 4096;
/// The owner of a cell that is in no dune.
pub(super) const NOBODY: u32 = u32::MAX;

struct Summit {
    height: f32,
    /// The summit that it has joined, or itself.
    parent: u32,
}

/// For each cell, and the spare one past the edges, a number that is the same throughout a dune.
pub(super) fn owners(relief: &Relief) -> Vec<u32> {
    let mut owners = vec![NOBODY; relief.heights.len() + 1];
    let mut summits: Vec<Summit> = Vec::new();
    for cell in highest_first(relief).into_iter().map(|cell| cell as usize) {
        let (height, neighbours) = (relief.heights[cell], relief.frame.neighbours(cell));
        let around = neighbours.map(|neighbour| owners[neighbour]);
        let first = around.into_iter().fold(NOBODY, u32::min);
        owners[cell] = if first == NOBODY {
            summits.push(Summit { height, parent: summits.len() as u32 });
            summits.len() as u32 - 1
        } else if around.iter().all(|&owner| owner == first || owner == NOBODY) {
            root(&mut summits, first)
        } else {
            let claimed = || neighbours.into_iter().filter(|&neighbour| owners[neighbour] != NOBODY);
            let uphill = claimed().max_by(|&a, &b| relief.heights[a].total_cmp(&relief.heights[b]));
            let mut own = root(&mut summits, uphill.map_or(first, |uphill| owners[uphill]));
            for neighbour in claimed() {
                let other = root(&mut summits, owners[neighbour]);
                // Summits are numbered as they surface, so the later is the lower.
                let (higher, lower) = (own.min(other), own.max(other));
                let top = summits[lower as usize].height;
                if height >= JOINING_SHARE * top || top - height < relief.outline || top < relief.least_dune {
                    summits[lower as usize].parent = higher;
                    own = higher;
                }
            }
            own
        };
    }
    for owner in owners.iter_mut().filter(|owner| **owner != NOBODY) {
        let summit = root(&mut summits, *owner);
        *owner = if summits[summit as usize].height >= relief.least_dune { summit } else { NOBODY };
    }
    owners
}

fn root(summits: &mut [Summit], mut summit: u32) -> u32 {
    while summits[summit as usize].parent != summit {
        let grandparent = summits[summits[summit as usize].parent as usize].parent;
        summits[summit as usize].parent = grandparent;
        summit = grandparent;
    }
    summit
}

/// The cells above the outline, by a counting sort.
fn highest_first(relief: &Relief) -> Vec<u32> {
    let per_height = (LEVELS - 1) as f32 / relief.top;
    let high = || (0..).zip(&relief.heights).filter(|(_, height)| **height > relief.outline);
    let level = |height: f32| (((relief.top - height) * per_height) as usize).min(LEVELS - 1);
    let mut starts = vec![0; LEVELS];
    high().for_each(|(_, &height)| starts[level(height)] += 1);
    let mut count = 0;
    for start in &mut starts {
        count += std::mem::replace(start, count);
    }
    let mut order = vec![0; count];
    for (cell, &height) in high() {
        let next = &mut starts[level(height)];
        order[*next] = cell;
        *next += 1;
    }
    order
}
