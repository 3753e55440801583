//! The avalanche test, for a batch of slabs at once with one slab in each vector lane.
//!
//! A whole batch is tested against the same state of the field. That is safe: a slab that stops can only make the slabs
//! that stop beside it more stable, and likewise a hole. Two on one cell are detected when they are written.

use super::batch::{BATCH, Batch};
use super::word::{ANCHORED, SANDY, height};
use crate::sim::slab::rules::{BYTE_SCALE, Repose, STEEPNESS};

/// Height differences are capped at this, so that a steepness and its tie-breakers fit 16 bits.
const MAX_DIFFERENCE_SLABS: i16 = 60;
/// Returned in place of a neighbour's direction when nothing slides.
pub(super) const STABLE: u16 = 8;

/// The cells under a batch, and their four side and four diagonal neighbours.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct NeighbourWords {
    pub words: Batch<u16>,
    pub around: [Batch<u16>; 8],
    /// Each cell's index into `Neighbourhoods::sides` and `Neighbourhoods::moves`.
    pub kinds: Batch<u8>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SlideDirection {
    /// A slab put on the cell slides down to a neighbour.
    Down,
    /// A slab taken off the cell is replaced from a neighbour above.
    Up,
}

impl NeighbourWords {
    /// For each slab, the direction of the steepest height difference that reaches its repose limit, or `STABLE`.
    #[inline(always)]
    pub fn steepest(&self, slide: SlideDirection, repose: Repose, random_bits: &Batch<u32>) -> Batch<u16> {
        let mut directions = [0; BATCH];
        for (slab, chosen) in directions.iter_mut().enumerate() {
            let (word, random_bits) = (self.words[slab], random_bits[slab]);
            let limits = repose.drawn(random_bits % BYTE_SCALE).map(|limit| limit as i16);
            let ranks = tie_ranks((random_bits >> 8) as u16 & 3, (random_bits >> 16) as u16);
            let mut best = 0;
            for direction in 0..8 {
                let neighbour = self.around[direction][slab];
                let (upper, lower) = if slide == SlideDirection::Down { (word, neighbour) } else { (neighbour, word) };
                let difference = height(upper) as i16 + 1 - height(lower) as i16;
                let too_steep = difference - i16::from(upper & ANCHORED != 0) >= limits[direction / 4];
                let slides = too_steep & (slide == SlideDirection::Down || upper & SANDY != 0);
                let steepness = difference.min(MAX_DIFFERENCE_SLABS).wrapping_mul(STEEPNESS[direction / 4] as i16 * 32);
                best = best.max(if slides { steepness | ranks[direction % 4] << 3 | direction as i16 } else { 0 });
            }
            *chosen = if best == 0 { STABLE } else { best as u16 & 7 };
        }
        directions
    }
}

/// One of the twelve even permutations of 0 to 3, for breaking ties. Among any two, three or four tied neighbours, each
/// wins in equally many of them.
#[inline(always)]
fn tie_ranks(first: u16, random_bits: u16) -> [i16; 4] {
    let second = 1 + u16::from(random_bits >= 21_845) + u16::from(random_bits >= 43_691);
    let third = if second == 3 { 1 } else { second + 1 };
    [first as i16, (first ^ second) as i16, (first ^ third) as i16, (first ^ second ^ third) as i16]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_neighbour_is_favoured_in_any_tie() {
        for tied in 1..16_usize {
            let members: Vec<usize> = (0..4).filter(|lane| tied >> lane & 1 == 1).collect();
            let mut wins = [0; 4];
            for (first, random_bits) in
                (0..4).flat_map(|first| [0, 30_000, 60_000].map(|random_bits| (first, random_bits)))
            {
                let ranks = tie_ranks(first, random_bits);
                wins[*members.iter().max_by_key(|&&lane| ranks[lane]).unwrap()] += 1;
            }
            assert!(members.iter().all(|&lane| wins[lane] == 12 / members.len()), "{members:?}: {wins:?}");
        }
    }
}
