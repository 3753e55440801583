//! The continuum model's state: depths of sand on hard ground, and the plants on them.
//!
//! Depths are fixed-point integers, whose unit is called a grain. Sums then do not depend on their order, so no sand is
//! lost to rounding and threads may divide the work in any way.

use rayon::prelude::*;

use crate::sim::buffers::{ScratchArray, SharedArray};
use crate::sim::start::HeightFn;
use crate::sim::{Lattice, Layer};

pub(super) const GRAINS_PER_UNIT: f32 = 65_536.0;
/// The greatest depth, 8000 units. Any excess is discarded and counted as removed in the ledger. With the highest
/// ground and a step's arrivals on top, a surface still fits an `i32`.
pub(super) const MAX_SAND_GRAINS: i32 = 8000 << 16;

/// Grains as height units.
pub(super) fn units(grains: i64) -> f64 {
    grains as f64 / f64::from(GRAINS_PER_UNIT)
}

/// Height units as the nearest number of grains.
pub(super) fn grains(units: f64) -> i64 {
    (units * f64::from(GRAINS_PER_UNIT)).round() as i64
}

#[derive(Clone)]
pub(super) struct ContinuumField {
    pub width: usize,
    pub height: usize,
    /// In grains.
    pub sand: Vec<i32>,
    /// The sand in the middle of a substep, after the hops and before the creep.
    pub landed: ScratchArray<i32>,
    /// In grains; empty if the ground is level.
    pub ground: SharedArray<i32>,
    /// The ground without the rock that brushes have raised on it.
    pub base_ground: SharedArray<i32>,
    /// Empty while there are no plants.
    pub cover: Vec<f32>,
    /// Where a step writes the cover, while neighbours still read the old one.
    pub next_cover: ScratchArray<f32>,
}

impl ContinuumField {
    pub fn bare(lattice: &Lattice, ground_shape: &HeightFn) -> Self {
        let mut ground = vec![0; lattice.cell_count()];
        ground.par_chunks_mut(lattice.width).enumerate().for_each(|(row, ground)| {
            for (column, height) in ground.iter_mut().enumerate() {
                *height = (ground_shape(column, row) * GRAINS_PER_UNIT) as i32;
            }
        });
        Self::on_ground(lattice.width, ground)
    }

    pub fn on_ground(width: usize, mut ground: Vec<i32>) -> Self {
        let (cells, height) = (ground.len(), ground.len() / width);
        if ground.iter().all(|&height| height == 0) {
            ground = Vec::new();
        }
        let (sand, ground) = (vec![0; cells], SharedArray::from(ground));
        let (landed, cover, next_cover) = Default::default();
        Self { width, height, sand, landed, base_ground: ground.clone(), ground, cover, next_cover }
    }

    pub fn has_plants(&self) -> bool {
        !self.cover.is_empty()
    }

    pub fn allocate_plants(&mut self) {
        self.cover.resize(self.sand.len(), 0.0);
    }

    pub fn allocate_scratch(&mut self) {
        self.landed.resize(self.sand.len(), 0);
        self.next_cover.resize(self.cover.len(), 0.0);
    }

    /// Frees the plant arrays if all cover is 0, so that steps skip the plant rules.
    pub fn free_plants_if_none(&mut self) {
        if self.cover.iter().all(|&cover| cover == 0.0) {
            self.cover = Vec::new();
            self.next_cover = ScratchArray::default();
        }
    }

    /// One row of one of the field's arrays; empty if the array is.
    pub fn row<'a, T>(&self, cells: &'a [T], row: usize) -> &'a [T] {
        cells.get(row * self.width..(row + 1) * self.width).unwrap_or_default()
    }

    pub fn total_grains(&self) -> i64 {
        self.sand.par_chunks(1 << 15).map(|chunk| chunk.iter().map(|&grains| i64::from(grains)).sum::<i64>()).sum()
    }

    pub fn read_row(&self, layer: Layer, row: usize, out: &mut [f32]) {
        out.fill(0.0);
        let mut add = |heights: &[i32]| {
            let heights = self.row(heights, row);
            out.iter_mut().zip(heights).for_each(|(out, &grains)| *out += grains as f32 / GRAINS_PER_UNIT);
        };
        match layer {
            Layer::Sand => add(&self.sand),
            Layer::Ground => add(&self.ground),
            Layer::Surface => [&self.sand[..], &self.ground].into_iter().for_each(add),
            Layer::Cover => out.iter_mut().zip(self.row(&self.cover, row)).for_each(|(out, &cover)| *out = cover),
        }
    }

    pub fn memory_bytes(&self) -> usize {
        4 * (self.sand.capacity() + self.cover.capacity())
            + self.ground.memory_bytes()
            + self.base_ground.memory_bytes()
    }
}
