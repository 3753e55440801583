//! Fills nodata cells from the ground around them.

use crate::sim::Grid;

const SMOOTHING_PASSES: usize = 6;

/// Gives each NaN a height that joins smoothly with those around it, and lies within their range.
///
/// Gaps take their heights from a copy at half the resolution, filled in the same way, so that a wide gap costs no
/// more for each cell than a narrow one.
pub(super) fn fill_gaps(heights: &mut Grid<f32>) {
    let (width, height) = (heights.width(), heights.height());
    let is_gap: Vec<bool> = heights.cells().iter().map(|height| height.is_nan()).collect();
    if !is_gap.contains(&true) || !is_gap.contains(&false) {
        return;
    }
    let mut coarse = Grid::from_fn(width.div_ceil(2), height.div_ceil(2), |column, row| {
        let columns = 2 * column..width.min(2 * column + 2);
        let block = (2 * row..height.min(2 * row + 2)).flat_map(|row| &heights.row(row)[columns.clone()]);
        let (sum, count) = block.filter(|height| !height.is_nan()).fold((0.0, 0.0), |(s, n), h| (s + h, n + 1.0));
        sum / count
    });
    fill_gaps(&mut coarse);
    let gaps = || (0..is_gap.len()).filter(|&cell| is_gap[cell]).map(|cell| (cell % width, cell / width));
    for (column, row) in gaps() {
        heights[(column, row)] = coarse[(column / 2, row / 2)];
    }
    for _ in 0..SMOOTHING_PASSES {
        for (column, row) in gaps() {
            let west_and_east = heights[(column.saturating_sub(1), row)] + heights[((column + 1).min(width - 1), row)];
            let north_and_south =
                heights[(column, row.saturating_sub(1))] + heights[(column, (row + 1).min(height - 1))];
            heights[(column, row)] = (west_and_east + north_and_south) / 4.0;
        }
    }
}
