//! What the tuned kernels share: arithmetic that vectorises, padded rows, and bands of rows for threads.
//!
//! Only plain IEEE operations are used, never fused ones, so every instruction set gives the same bits.

use super::substep::LatticeAxis;

/// A smaller band costs more to hand to a thread than it saves.
const MIN_BAND_CELLS: usize = 1 << 13;

/// The number of rows in a band, given that each band also reads `shared_rows` rows of its neighbours.
pub(super) fn band_rows(width: usize, height: usize, shared_rows: usize) -> usize {
    let threads = rayon::current_num_threads();
    // With more bands than threads, other threads can take over from one that is descheduled.
    let bands = if threads == 1 { 1 } else { 3 * threads };
    height.div_ceil(bands).max(MIN_BAND_CELLS.div_ceil(width)).max(3 * shared_rows)
}

/// Fills the first and last `margin` entries of `row` with the cells that lie beyond its ends.
#[inline(always)]
pub(super) fn pad<T: Copy>(row: &mut [T], margin: usize, columns: LatticeAxis) {
    for index in (0..margin).chain(margin + columns.len..row.len()) {
        row[index] = row[margin + columns.nearest(index as isize - margin as isize)];
    }
}

/// Writes ground plus sand into `out`, with one cell of padding at each end. `ground` may be empty.
#[inline(always)]
pub(super) fn load_surface(out: &mut [i32], sand: &[i32], ground: &[i32], columns: LatticeAxis) {
    out[1..=sand.len()].copy_from_slice(sand);
    for (surface, ground) in out[1..].iter_mut().zip(ground) {
        *surface += ground;
    }
    pad(out, 1, columns);
}

/// The minimum in one instruction, which `f32::min` is not. Never NaN unless `limit` is.
#[inline(always)]
pub(super) fn at_most(value: f32, limit: f32) -> f32 {
    if value < limit { value } else { limit }
}

#[inline(always)]
pub(super) fn at_least(value: f32, limit: f32) -> f32 {
    if value > limit { value } else { limit }
}

/// `value as i32`, for values within ±2³⁰.
#[inline(always)]
#[expect(unsafe_code, reason = "the saturating `as` does not vectorise, and makes a step three times slower")]
pub(super) fn truncate(value: f32) -> i32 {
    const LIMIT: f32 = (1 << 30) as f32;
    // SAFETY: after clamping, the value is finite and fits an `i32`, even if it was NaN.
    unsafe { at_least(at_most(value, LIMIT), -LIMIT).to_int_unchecked() }
}

/// Lambert's continued fraction for tanh: within 10⁻⁴ everywhere, and strictly between −1 and 1.
#[inline(always)]
pub(super) fn tanh(x: f32) -> f32 {
    let x = at_least(at_most(x, 4.96), -4.96);
    let square = x * x;
    x * (135_135.0 + square * (17_325.0 + square * (378.0 + square)))
        / (135_135.0 + square * (62_370.0 + square * (3150.0 + square * 28.0)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_fast_tanh_is_close_and_never_reaches_one() {
        for x in (-20_000..=20_000).map(|thousandths| thousandths as f32 / 1000.0) {
            assert!((super::tanh(x) - x.tanh()).abs() < 1e-4 && super::tanh(x).abs() < 1.0, "{x}");
        }
    }
}
