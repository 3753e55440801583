//! Resamples terrain to square cells, and fills its gaps.

use std::borrow::Cow;

use super::elevation::Terrain;
use super::fill::fill_gaps;
use super::notice::{Notice, brief};
use crate::scenario::place::Map;
use crate::sim::Grid;

/// A cell counts as square if its sides differ by less than this fraction.
const SQUARE_TOLERANCE: f64 = 1e-3;

/// A terrain's heights on square cells that start from the same north-west corner.
pub(crate) struct Squared<'a> {
    pub heights_m: Cow<'a, Grid<f32>>,
    pub cell_m: f64,
    pub map: Option<Map>,
    /// How many of the terrain's cells each new cell spans, west to east and north to south.
    pub ratio: [f64; 2],
    pub notices: Vec<Notice>,
}

impl Terrain {
    /// Resamples to square cells, as fine as the terrain's own but with at most `max_sides` columns and rows.
    pub fn squared(&self, max_sides: [usize; 2]) -> Squared<'_> {
        self.squared_from(self.cell_m(), max_sides, 0.0)
    }

    /// As [`squared`](Self::squared), from cells of `source_cell_m` to cells of at least `min_cell_m`.
    pub(super) fn squared_from(&self, source_cell_m: [f64; 2], max_sides: [usize; 2], min_cell_m: f64) -> Squared<'_> {
        let sides = [self.heights_m.width(), self.heights_m.height()];
        let extent_m = [0, 1].map(|axis| sides[axis] as f64 * source_cell_m[axis]);
        let fitting_m = [0, 1].map(|axis| if sides[axis] > 1 { extent_m[axis] / max_sides[axis] as f64 } else { 0.0 });
        let cell_m = source_cell_m[0].min(source_cell_m[1]).max(fitting_m[0]).max(fitting_m[1]).max(min_cell_m);
        let ratio = source_cell_m.map(|source_cell_m| cell_m / source_cell_m);
        let is_unchanged =
            (0..2).all(|axis| (ratio[axis] - 1.0).abs() < SQUARE_TOLERANCE && sides[axis] <= max_sides[axis]);
        let (ratio, mut notices) = (if is_unchanged { [1.0; 2] } else { ratio }, Vec::new());
        let [columns, rows] =
            [0, 1].map(|axis| ((sides[axis] as f64 / ratio[axis]).round() as usize).clamp(1, max_sides[axis]));
        if !is_unchanged {
            let ([width, height], [east, south], side) = (sides, source_cell_m.map(brief), brief(cell_m));
            notices.push(Notice::new(format!(
                "Its {width}×{height} cells of {east} by {south} m are resampled to {columns}×{rows} square ones of {side} m."
            )));
        }
        let mut heights_m = resample(&self.heights_m, [columns, rows], ratio);
        let gaps = self.heights_m.cells().iter().filter(|height| height.is_nan()).count();
        if gaps > 0 {
            if heights_m.cells().iter().all(|height| height.is_nan()) {
                // The only heights were in the edge that rounding the size removed.
                heights_m.to_mut().cells_mut().fill(self.as_read.min_m);
            }
            fill_gaps(heights_m.to_mut());
            let cells = self.heights_m.cells().len();
            let text = format!("Nodata ({gaps} of {cells} cells) is filled smoothly from the ground around it.");
            notices.push(Notice::new(text));
        }
        let map = self.map.clone().map(|map| Map {
            column_step: map.column_step * ratio[0],
            row_step: map.row_step * ratio[1],
            ..map
        });
        Squared { heights_m, cell_m, map, ratio, notices }
    }
}

/// Resamples so that each new cell spans `ratio` cells of `grid`, by averaging or by linear interpolation.
pub(crate) fn resample(grid: &Grid<f32>, [columns, rows]: [usize; 2], ratio: [f64; 2]) -> Cow<'_, Grid<f32>> {
    if ratio == [1.0; 2] && [columns, rows] == [grid.width(), grid.height()] {
        return Cow::Borrowed(grid);
    }
    Cow::Owned(Grid::from_fn(columns, rows, |column, row| {
        let centre = [(column as f64 + 0.5) * ratio[0], (row as f64 + 0.5) * ratio[1]];
        mean_over(grid, centre, ratio.map(|ratio| ratio.max(1.0)))
    }))
}

/// The area-weighted mean of the heights under a box, in cells; NaN if there are none. A box of one cell gives linear
/// interpolation.
pub(super) fn mean_over(grid: &Grid<f32>, centre: [f64; 2], size: [f64; 2]) -> f32 {
    let overlaps = |axis: usize, side: usize| {
        let from = (centre[axis] - size[axis] / 2.0).clamp(0.0, side as f64 - 0.5);
        let to = (centre[axis] + size[axis] / 2.0).min(side as f64);
        (from as usize..to.ceil() as usize).map(move |cell| (cell, to.min(cell as f64 + 1.0) - from.max(cell as f64)))
    };
    let (columns, mut sum, mut area) = (overlaps(0, grid.width()), 0.0, 0.0);
    for (row, row_overlap) in overlaps(1, grid.height()) {
        let heights = grid.row(row);
        for (column, column_overlap) in columns.clone().filter(|&(column, _)| !heights[column].is_nan()) {
            sum += f64::from(heights[column]) * column_overlap * row_overlap;
            area += column_overlap * row_overlap;
        }
    }
    (sum / area) as f32
}
