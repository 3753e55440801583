//! Casts the shadow of a surface, from the sun or from the wind.

use rayon::prelude::*;

use super::sampling::offset_index;
use crate::sim::Grid;

/// Parallel rays, of light or of air.
#[derive(Clone, Copy)]
pub(crate) struct Beam {
    /// The unit vector, east and south, that it travels along.
    pub direction: [f32; 2],
    /// How far it descends over one sample, in the unit of the heights.
    pub fall: f32,
    /// Depths in the open are held above this.
    pub min_depth: f32,
}

/// How far the top of the shadow is above each sample. It is negative in the open. `relief` is the highest of the
/// `heights` less the lowest.
pub(crate) fn depths(heights: &Grid<f32>, relief: f32, beam: Beam, wraps: bool) -> Grid<f32> {
    let [east, south] = beam.direction;
    if south.abs() >= east.abs() {
        cast_down_columns(heights, relief, beam, wraps)
    } else {
        transposed(&cast_down_columns(&transposed(heights), relief, Beam { direction: [south, east], ..beam }, wraps))
    }
}

/// Carries the top of the shadow from row to row, shifting it sideways as the beam does.
fn cast_down_columns(heights: &Grid<f32>, relief: f32, beam: Beam, wraps: bool) -> Grid<f32> {
    let Beam { direction: [across, down], fall, min_depth } = beam;
    let (width, height) = (heights.width(), heights.height());
    let (shift, fall) = ((across / down).abs(), fall / down.abs());
    // On a periodic lattice it starts this many rows early, to bring in shadows from across the edge.
    let lead_rows = if wraps { ((relief / fall) as usize + 1).min(height.max(256)) } else { 0 };
    let mut depths = Grid::filled(width, height, 0.0);
    // The higher of shadow and surface in the previous row, with one more sample at each end.
    let mut tops = vec![f32::MIN / 4.0; width + 2];
    let mut shadow = vec![0.0; width];
    for count in 0..lead_rows + height {
        let row = offset_index(count, -(lead_rows as isize), height, true);
        let row = if down > 0.0 { row } else { height - 1 - row };
        tops[0] = tops[1 + offset_index(0, -1, width, wraps)];
        tops[width + 1] = tops[1 + offset_index(width, 0, width, wraps)];
        let upwind_side = &tops[if across > 0.0 { 0 } else { 2 }..];
        for ((shadow, straight), side) in shadow.iter_mut().zip(&tops[1..]).zip(upwind_side) {
            *shadow = straight + shift * (side - straight) - fall;
        }
        let depths = &mut depths.cells_mut()[row * width..][..width];
        for (((top, depth), &shadow), &ground) in tops[1..].iter_mut().zip(depths).zip(&shadow).zip(heights.row(row)) {
            (*top, *depth) = (if shadow > ground { shadow } else { ground }, (shadow - ground).max(min_depth));
        }
    }
    depths
}

fn transposed(from: &Grid<f32>) -> Grid<f32> {
    const TILE: usize = 8;
    let (width, height) = (from.width(), from.height());
    let mut to = Grid::filled(height, width, 0.0);
    to.cells_mut().par_chunks_mut(TILE * height).with_min_len(8).enumerate().for_each(|(strip, out)| {
        let columns = strip * TILE..width.min((strip + 1) * TILE);
        for row in 0..height {
            for (column, &value) in from.row(row)[columns.clone()].iter().enumerate() {
                out[column * height + row] = value;
            }
        }
    });
    to
}
