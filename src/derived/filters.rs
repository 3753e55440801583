//! Blurs a whole plane.

use crate::figures::sampling::{fill_rows, offset_index};
use crate::sim::Grid;

pub(super) type Plane = Grid<f32>;

/// Texels that a blur reaches on each side.
const BLUR_REACH: usize = 4;

/// A Gaussian blur.
pub(super) fn blur(from: &Plane, deviation_texels: f32, wraps: bool) -> Plane {
    let bell: [f32; 2 * BLUR_REACH + 1] =
        std::array::from_fn(|tap| (-0.5 * ((tap as f32 - BLUR_REACH as f32) / deviation_texels).powi(2)).exp());
    let weights = bell.map(|weight| weight / bell.iter().sum::<f32>());
    let (width, height, reach) = (from.width(), from.height(), BLUR_REACH as isize);
    let mut blurred = Plane::filled(width, height, 0.0);
    fill_rows(
        &mut blurred,
        #[inline(always)]
        |row, out| {
            let mut padded = vec![0.0; width + 2 * BLUR_REACH];
            weighted_sum(
                &mut padded[BLUR_REACH..][..width],
                weights,
                std::array::from_fn(|tap| from.row(offset_index(row, tap as isize - reach, height, wraps))),
            );
            for edge in (0..BLUR_REACH).chain(BLUR_REACH + width..padded.len()) {
                padded[edge] = padded[BLUR_REACH + offset_index(edge, -reach, width, wraps)];
            }
            weighted_sum(out, weights, std::array::from_fn(|tap| &padded[tap..]));
        },
    );
    blurred
}

#[inline(always)]
fn weighted_sum<const N: usize>(out: &mut [f32], weights: [f32; N], rows: [&[f32]; N]) {
    let rows = rows.map(|row| &row[..out.len()]);
    for (column, out) in out.iter_mut().enumerate() {
        *out = (0..N).fold(0.0, |sum, tap| sum + weights[tap] * rows[tap][column]);
    }
}
