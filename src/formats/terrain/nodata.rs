//! Cells without a height: finding them, and bridging them.

use super::Notice;
use super::raster::{Kind, Raster};
use crate::sim::Grid;

/// Values that programs write for nodata without declaring them.
const USUAL_CODES: [f32; 10] =
    [-999_999.0, -99_999.0, -32_768.0, -32_767.0, -9999.0, -999.0, 9999.0, 32_767.0, 65_535.0, 99_999.0];
/// Such a value is a code, and no height, when it is further than this beyond all the others.
const CODE_GAP: f32 = 500.0;
const SMOOTHING_PASSES: usize = 6;

/// False for NaN, infinities, and the likes of -3.4e38, however they were rounded.
pub(super) fn could_be_height(value: f32) -> bool {
    value.abs() <= 1e9
}

/// Turns every cell without a height into NaN.
pub(super) fn mark(raster: &mut Raster, given: Option<f64>) {
    let declared = [raster.nodata, given].map(|code| code.map_or(f32::NAN, |code| code as f32));
    let (mut lowest, mut highest, mut has_codes) = (f32::INFINITY, f32::NEG_INFINITY, false);
    let mut undeclared = (0_usize, 0.0);
    for value in raster.values.cells_mut() {
        if declared.contains(value) || value.is_nan() {
            *value = f32::NAN;
        } else if !could_be_height(*value) {
            undeclared = (undeclared.0 + 1, std::mem::replace(value, f32::NAN));
        } else if USUAL_CODES.contains(value) {
            has_codes = true;
        } else {
            (lowest, highest) = (lowest.min(*value), highest.max(*value));
        }
    }
    if has_codes {
        // Outside GIS formats, a high code may just be white.
        let ceiling = if raster.kind == Kind::Survey { highest + CODE_GAP } else { f32::INFINITY };
        for value in raster.values.cells_mut() {
            if *value < (lowest - CODE_GAP).min(-CODE_GAP) || *value > ceiling.max(CODE_GAP) {
                undeclared = (undeclared.0 + 1, std::mem::replace(value, f32::NAN));
            }
        }
    }
    if let (count @ 1.., example) = undeclared {
        let text = format!("Values such as {example:?} are taken as nodata, which the file does not declare");
        raster.notices.push(Notice::new(format!("{text} ({count} of {} cells).", raster.values.cells().len())));
    }
}

/// Gives each NaN a height that joins smoothly with those around it, and lies within their range.
///
/// Gaps take their heights from a copy at half the resolution, filled in the same way, so that a wide gap costs no
/// more for each cell than a narrow one.
pub(super) fn fill(heights: &mut Grid<f32>) {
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
    fill(&mut coarse);
    let gaps = || (0..is_gap.len()).filter(|&cell| is_gap[cell]).map(|cell| (cell % width, cell / width));
    for (column, row) in gaps() {
        heights[(column, row)] = coarse[(column / 2, row / 2)];
    }
    for _ in 0..SMOOTHING_PASSES {
        for (column, row) in gaps() {
            let along = heights[(column.saturating_sub(1), row)] + heights[((column + 1).min(width - 1), row)];
            let down = heights[(column, row.saturating_sub(1))] + heights[(column, (row + 1).min(height - 1))];
            heights[(column, row)] = (along + down) / 4.0;
        }
    }
}
