//! Interpolation, and the filters that the relief is drawn with.

use crate::figures::filters::convolve;
use crate::sim::{Edges, Grid};

pub(super) fn lerp<const N: usize>(from: [f32; N], to: [f32; N], share: f32) -> [f32; N] {
    std::array::from_fn(|index| from[index] + (to[index] - from[index]) * share)
}

/// The cells that one pass of a filter reads on each side.
pub(super) const KERNEL_RADIUS: usize = 2;
type Kernel = [f32; 2 * KERNEL_RADIUS + 1];
const BINOMIAL: Kernel = [0.0625, 0.25, 0.375, 0.25, 0.0625];
const DERIVATIVE: Kernel = [-0.125, -0.25, 0.0, 0.25, 0.125];

/// Each pass adds one cell² to the variance of the blur.
pub(super) fn blur(grid: Grid<f32>, edges: Edges, passes: usize) -> Grid<f32> {
    (0..passes).fold(grid, |grid, _| convolve(&grid, BINOMIAL, BINOMIAL, edges == Edges::Periodic))
}

/// The smoothed rise from one cell to the next, eastwards and southwards.
pub(super) fn gradient(grid: &Grid<f32>, edges: Edges) -> [Grid<f32>; 2] {
    [
        convolve(grid, DERIVATIVE, BINOMIAL, edges == Edges::Periodic),
        convolve(grid, BINOMIAL, DERIVATIVE, edges == Edges::Periodic),
    ]
}
