//! Look-up tables for the rules of one step.

use std::array::from_fn;

use super::layout::{PackedPos, ShearLayout, neighbour_offsets};
use super::word::HEIGHT_SHIFT;
use crate::sim::slab::StepContext;
use crate::sim::slab::field::MAX_SURFACE_SLABS;
use crate::sim::slab::rules::{BYTE_SCALE, SHADOW_UNITS_PER_SLAB};

/// Upwind cells tested for a shadow at a time.
pub(super) const SHADOW_BLOCK: usize = 64;
/// The tables reach this far beyond the heights that a step starts with.
const SPARE_SLABS: i32 = 24;

pub(super) struct Tables {
    /// `StepRules::hop` for each height from `lowest_slabs` up.
    pub hops: Vec<u32>,
    pub lowest_slabs: u16,
    /// How far the shadow line has dropped, in the units of a word, at each distance downwind: nearest block first, and
    /// farthest cell first within a block, which is the order of the cells in memory.
    pub drops: Vec<[i16; SHADOW_BLOCK]>,
}

impl Tables {
    pub fn new(step: &StepContext) -> Self {
        let (rules, surface_stats) = (&step.rules, &step.surface_stats);
        let heights = (surface_stats.lowest_slabs - SPARE_SLABS).max(0)..=surface_stats.highest_slabs + SPARE_SLABS;
        let [first_drop, later_drop] = rules.shadow_drop.map(i64::from);
        let drop = |cells: usize| {
            let slabs = (first_drop + (cells as i64 - 1) * later_drop) / i64::from(SHADOW_UNITS_PER_SLAB);
            (slabs.min(MAX_SURFACE_SLABS.into()) << HEIGHT_SHIFT) as i16
        };
        let relief = i64::from(surface_stats.highest_slabs - surface_stats.lowest_slabs + SPARE_SLABS / 2);
        // Shadows are limited to the lattice's length, or to 256 cells on a shorter lattice.
        let reach =
            ((relief * i64::from(SHADOW_UNITS_PER_SLAB) / later_drop) as usize).clamp(1, step.lines.along_len.max(256));
        Self {
            lowest_slabs: *heights.start() as u16,
            hops: heights.map(|slabs| rules.hop(slabs)).collect(),
            drops: (1..=reach.div_ceil(SHADOW_BLOCK))
                .map(|block| from_fn(|cell| drop(block * SHADOW_BLOCK - cell)))
                .collect(),
        }
    }

    pub fn longest_hop(&self) -> usize {
        self.hops.last().map_or(0, |hop| hop.div_ceil(BYTE_SCALE) as usize)
    }
}

/// The offsets of a cell's neighbours, for each of the four ways that the staircase can pass through it.
pub(super) struct Neighbourhoods {
    /// Which of the four applies at each distance along a line.
    pub kinds: Vec<u8>,
    /// Offsets in memory of the side neighbours upwind and downwind.
    pub sides: [[isize; 2]; 4],
    /// What to add to a position to reach each neighbour.
    pub moves: [[PackedPos; 8]; 4],
}

impl Neighbourhoods {
    pub fn new(layout: &ShearLayout) -> Self {
        let len = layout.lines.along_len;
        let kinds =
            (0..len).map(|along| layout.rises_around(along)).map(|[into, out]| (into + 2 * out) as u8).collect();
        let offsets = [0, 1, 2, 3].map(|kind| neighbour_offsets([kind % 2, kind / 2]));
        Self {
            kinds,
            sides: offsets
                .map(|around| [around[0], around[1]].map(|(rows, along)| rows * layout.stride as isize + along)),
            moves: offsets.map(|around| around.map(|(rows, along)| ((rows << 16) + along) as PackedPos)),
        }
    }
}
