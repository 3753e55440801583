//! Separable filters over whole grids, a grid's extremes, and a smooth threshold.

use super::sampling::{fill_rows, offset_index};
use crate::sim::Grid;

/// The bell is cut off at `TAPS` samples across, which is odd.
pub(crate) fn gaussian_blur<const TAPS: usize>(grid: &Grid<f32>, deviation_samples: f32, wraps: bool) -> Grid<f32> {
    let bell: [f32; TAPS] =
        std::array::from_fn(|tap| (-0.5 * ((tap as f32 - (TAPS / 2) as f32) / deviation_samples).powi(2)).exp());
    let weights = bell.map(|weight| weight / bell.iter().sum::<f32>());
    convolve(grid, weights, weights, wraps)
}

/// Filters down the columns and then along the rows. `TAPS` is odd.
pub(crate) fn convolve<const TAPS: usize>(
    grid: &Grid<f32>,
    horizontal: [f32; TAPS],
    vertical: [f32; TAPS],
    wraps: bool,
) -> Grid<f32> {
    let (width, height, reach) = (grid.width(), grid.height(), TAPS / 2);
    let mut filtered = Grid::filled(width, height, 0.0);
    fill_rows(
        &mut filtered,
        #[inline(always)]
        |row, out| {
            let mut padded = vec![0.0; width + 2 * reach];
            weighted_sum(
                &mut padded[reach..][..width],
                vertical,
                std::array::from_fn(|tap| grid.row(offset_index(row, tap as isize - reach as isize, height, wraps))),
            );
            for edge in (0..reach).chain(reach + width..padded.len()) {
                padded[edge] = padded[reach + offset_index(edge, -(reach as isize), width, wraps)];
            }
            weighted_sum(out, horizontal, std::array::from_fn(|tap| &padded[tap..]));
        },
    );
    filtered
}

#[inline(always)]
fn weighted_sum<const N: usize>(out: &mut [f32], weights: [f32; N], rows: [&[f32]; N]) {
    let rows = rows.map(|row| &row[..out.len()]);
    for (column, out) in out.iter_mut().enumerate() {
        *out = (0..N).fold(0.0, |sum, tap| sum + weights[tap] * rows[tap][column]);
    }
}

/// 0 up to `from`, 1 from `to`, and a smooth rise between.
#[inline(always)]
pub(crate) fn smoothstep([from, to]: [f32; 2], value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The lowest and the highest.
///
/// Heights are never negative, so their bits sort as they do, and comparing whole numbers vectorises.
pub(crate) fn extremes(heights: &[f32]) -> [f32; 2] {
    let bits = heights.iter().map(|height| height.to_bits() as i32);
    [bits.clone().fold(i32::MAX, i32::min), bits.fold(0, i32::max)].map(|bits| f32::from_bits(bits as u32))
}
