//! Smooth random noise that tiles across periodic edges.

use std::f64::consts::TAU;

use noise::{NoiseFn, Perlin};

use super::{Grid, Lattice};

/// Perlin noise is slow, so it is sampled this many times per patch and interpolated.
const SAMPLES_PER_PATCH: f64 = 8.0;

pub(super) struct TiledNoise {
    samples: Grid<f32>,
    samples_per_cell: [f32; 2],
}

impl TiledNoise {
    /// Patches whose peaks are about `spacing_cells` apart.
    pub fn new(lattice: &Lattice, spacing_cells: f64, seed: u32) -> Self {
        let sides = [lattice.width, lattice.height];
        let counts =
            sides.map(|side| ((side as f64 / spacing_cells * SAMPLES_PER_PATCH).ceil() as usize).clamp(1, 1024));
        // Each axis is mapped to a circle in 4D noise, so that opposite edges match.
        let circle = |axis: usize, sample: usize| {
            let radius = 1.5 * sides[axis] as f64 / spacing_cells / TAU;
            let (sin, cos) = (TAU * sample as f64 / counts[axis] as f64).sin_cos();
            [radius * cos + 0.37, radius * sin + 0.61]
        };
        let noise = Perlin::new(seed);
        let samples = Grid::from_fn(counts[0], counts[1], |column, row| {
            let ([a, b], [c, d]) = (circle(0, column), circle(1, row));
            (0.5 + 0.6 * noise.get([a, b, c, d])).clamp(0.0, 1.0) as f32
        });
        Self { samples, samples_per_cell: [0, 1].map(|axis| counts[axis] as f32 / sides[axis] as f32) }
    }

    /// From 0 to 1, with a mean near a half.
    pub fn at(&self, column: usize, row: usize) -> f32 {
        let between = |cell: usize, per_cell: f32, count: usize| {
            let position = cell as f32 * per_cell;
            let before = (position as usize).min(count - 1);
            (before, if before + 1 == count { 0 } else { before + 1 }, position - before as f32)
        };
        let (west, east, across) = between(column, self.samples_per_cell[0], self.samples.width());
        let (north, south, down) = between(row, self.samples_per_cell[1], self.samples.height());
        let along = |row| self.samples[(west, row)] * (1.0 - across) + self.samples[(east, row)] * across;
        along(north) * (1.0 - down) + along(south) * down
    }
}
