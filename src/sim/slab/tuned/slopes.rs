//! The avalanche test, for a batch of slabs at once with one slab in each vector lane.
//!
//! All of a batch are tested against the same sheet. That is safe: a slab that stops can only steady
//! the slabs that stop beside it, and likewise a hole. Two on one cell are caught when they are written.

use super::batch::{BATCH, Batch};
use super::word::{ANCHORED, SANDY, height};
use crate::sim::slab::rules::{BYTE, Repose, STEEPNESS};

/// Cliffs higher than this count as equally steep, so that a steepness and its tie-breakers fit 16 bits.
const TALLEST_STEP: i16 = 60;
/// In place of a neighbour's number: nothing slides.
pub(super) const HOLDS: u16 = 8;

/// The cells under a batch, and their four side and four diagonal neighbours.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Surroundings {
    pub words: Batch<u16>,
    pub around: [Batch<u16>; 8],
    /// Each cell's kind of neighbourhood.
    pub kinds: Batch<u8>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    /// A slab put on the cell slides down to a neighbour.
    Down,
    /// A slab taken off the cell is replaced from a neighbour above.
    Up,
}

impl Surroundings {
    /// For each slab, the neighbour across the steepest step that reaches its limit, or `HOLDS`.
    #[inline(always)]
    pub fn steepest(&self, way: Way, repose: Repose, dice: &Batch<u32>) -> Batch<u16> {
        let mut verdicts = [0; BATCH];
        for (slab, verdict) in verdicts.iter_mut().enumerate() {
            let (word, dice) = (self.words[slab], dice[slab]);
            let limits = repose.drawn(dice % BYTE).map(|limit| limit as i16);
            let ranks = tie_ranks((dice >> 8) as u16 & 3, (dice >> 16) as u16);
            let mut best = 0;
            for direction in 0..8 {
                let neighbour = self.around[direction][slab];
                let (upper, lower) = if way == Way::Down { (word, neighbour) } else { (neighbour, word) };
                let step = height(upper) as i16 + 1 - height(lower) as i16;
                let too_steep = step - i16::from(upper & ANCHORED != 0) >= limits[direction / 4];
                let slides = too_steep & (way == Way::Down || upper & SANDY != 0);
                let steepness = step.min(TALLEST_STEP).wrapping_mul(STEEPNESS[direction / 4] as i16 * 32);
                best = best.max(if slides { steepness | ranks[direction % 4] << 3 | direction as i16 } else { 0 });
            }
            *verdict = if best == 0 { HOLDS } else { best as u16 & 7 };
        }
        verdicts
    }
}

/// One of the twelve even orders of 0 to 3. Among any two, three or four tied neighbours, each comes
/// first in as many of them as any other.
#[inline(always)]
fn tie_ranks(first: u16, dice: u16) -> [i16; 4] {
    let second = 1 + u16::from(dice >= 21_845) + u16::from(dice >= 43_691);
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
            for (first, dice) in (0..4).flat_map(|first| [0, 30_000, 60_000].map(|dice| (first, dice))) {
                let ranks = tie_ranks(first, dice);
                wins[*members.iter().max_by_key(|&&lane| ranks[lane]).unwrap()] += 1;
            }
            assert!(members.iter().all(|&lane| wins[lane] == 12 / members.len()), "{members:?}: {wins:?}");
        }
    }
}
