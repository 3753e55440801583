//! Interpolation and separable filters.

use crate::figures::sampling::{fill_rows, offset_index};
use crate::sim::{Edges, Grid};

pub(super) fn lerp<const N: usize>(from: [f32; N], to: [f32; N], share: f32) -> [f32; N] {
    std::array::from_fn(|index| from[index] + (to[index] - from[index]) * share)
}

/// 0 up to `from`, 1 from `to`, and a smooth rise between.
pub(super) fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The lowest and the highest of some heights.
pub(super) fn min_max(heights: &[f32]) -> [f32; 2] {
    heights.iter().fold([f32::MAX, 0.0], |[min, max], &height| [min.min(height), max.max(height)])
}

/// The index `offset` away from `index`, on an axis of `len` cells that wraps round or repeats its ends.
pub(super) fn neighbour(index: usize, offset: isize, len: usize, edges: Edges) -> usize {
    offset_index(index, offset, len, edges == Edges::Periodic)
}

/// The cells that one pass of a filter reads on each side.
pub(super) const KERNEL_RADIUS: usize = 2;
type Kernel = [f32; 2 * KERNEL_RADIUS + 1];
const BINOMIAL: Kernel = [0.0625, 0.25, 0.375, 0.25, 0.0625];
const DERIVATIVE: Kernel = [-0.125, -0.25, 0.0, 0.25, 0.125];

/// Each pass adds one cell² to the variance of the blur.
pub(super) fn blur(grid: Grid<f32>, edges: Edges, passes: usize) -> Grid<f32> {
    (0..passes).fold(grid, |grid, _| convolve(&grid, edges, BINOMIAL, BINOMIAL))
}

/// The smoothed rise from one cell to the next, eastwards and southwards.
pub(super) fn gradient(grid: &Grid<f32>, edges: Edges) -> [Grid<f32>; 2] {
    [convolve(grid, edges, DERIVATIVE, BINOMIAL), convolve(grid, edges, BINOMIAL, DERIVATIVE)]
}

fn convolve(grid: &Grid<f32>, edges: Edges, horizontal: Kernel, vertical: Kernel) -> Grid<f32> {
    let (width, height, radius) = (grid.width(), grid.height(), KERNEL_RADIUS as isize);
    let mut result = Grid::filled(width, height, 0.0);
    fill_rows(
        &mut result,
        #[inline(always)]
        |row, values| {
            let mut padded = vec![0.0; width + 2 * KERNEL_RADIUS];
            for (offset, weight) in (-radius..).zip(vertical) {
                let source = grid.row(neighbour(row, offset, height, edges));
                padded[KERNEL_RADIUS..].iter_mut().zip(source).for_each(|(sum, value)| *sum += weight * value);
            }
            for pad in (0..KERNEL_RADIUS).chain(KERNEL_RADIUS + width..padded.len()) {
                padded[pad] = padded[KERNEL_RADIUS + neighbour(pad, -radius, width, edges)];
            }
            for (start, weight) in horizontal.into_iter().enumerate() {
                values.iter_mut().zip(&padded[start..]).for_each(|(sum, value)| *sum += weight * value);
            }
        },
    );
    result
}
