//! The rules of one step, looked up instead of worked out.

use std::array::from_fn;

use super::layout::{Layout, Spot, neighbour_offsets};
use super::word::HEIGHT_SHIFT;
use crate::sim::slab::Step;
use crate::sim::slab::field::MAX_SURFACE_SLABS;
use crate::sim::slab::rules::{BYTE, SHADE_PER_SLAB};

/// Upwind cells tested for a shadow at a time.
pub(super) const SHADOW_BLOCK: usize = 64;
/// The tables reach this far beyond the heights that a step starts with.
const SPARE_SLABS: i32 = 24;

pub(super) struct Tables {
    /// `StepRules::hop` for each height from `lowest_slabs` up.
    pub hops: Vec<u32>,
    pub lowest_slabs: u16,
    /// How far a shadow has fallen, as a word, at each distance behind its caster: nearest block first,
    /// and farthest cell first within a block, as the cells lie in memory.
    pub drops: Vec<[i16; SHADOW_BLOCK]>,
}

impl Tables {
    pub fn new(step: &Step) -> Self {
        let (rules, survey) = (&step.rules, &step.survey);
        let heights = (survey.lowest_slabs - SPARE_SLABS).max(0)..=survey.highest_slabs + SPARE_SLABS;
        let [first_drop, later_drop] = rules.shade_drop.map(i64::from);
        let drop = |cells: usize| {
            let slabs = (first_drop + (cells as i64 - 1) * later_drop) / i64::from(SHADE_PER_SLAB);
            (slabs.min(MAX_SURFACE_SLABS.into()) << HEIGHT_SHIFT) as i16
        };
        let relief = i64::from(survey.highest_slabs - survey.lowest_slabs + SPARE_SLABS / 2);
        // No shadow is followed more than once round a lattice of any size worth the name.
        let reach =
            ((relief * i64::from(SHADE_PER_SLAB) / later_drop) as usize).clamp(1, step.lines.along_len.max(256));
        Self {
            lowest_slabs: *heights.start() as u16,
            hops: heights.map(|slabs| rules.hop(slabs)).collect(),
            drops: (1..=reach.div_ceil(SHADOW_BLOCK))
                .map(|block| from_fn(|cell| drop(block * SHADOW_BLOCK - cell)))
                .collect(),
        }
    }

    pub fn longest_hop(&self) -> usize {
        self.hops.last().map_or(0, |hop| hop.div_ceil(BYTE) as usize)
    }
}

/// Where a cell's neighbours are, for each of the four ways that the staircase can pass through it.
pub(super) struct Neighbourhoods {
    /// The way at each distance along a line.
    pub kinds: Vec<u8>,
    /// Offsets in memory of the side neighbours upwind and downwind.
    pub sides: [[isize; 2]; 4],
    /// What to add to a spot to reach each neighbour.
    pub moves: [[Spot; 8]; 4],
}

impl Neighbourhoods {
    pub fn new(layout: &Layout) -> Self {
        let len = layout.lines.along_len;
        let kinds = (0..len).map(|along| layout.stairs(along)).map(|[into, out]| (into + 2 * out) as u8).collect();
        let offsets = [0, 1, 2, 3].map(|kind| neighbour_offsets([kind % 2, kind / 2]));
        Self {
            kinds,
            sides: offsets
                .map(|around| [around[0], around[1]].map(|(rows, along)| rows * layout.stride as isize + along)),
            moves: offsets.map(|around| around.map(|(rows, along)| ((rows << 16) + along) as Spot)),
        }
    }
}
