//! Finds the cells that have no height.

use super::notice::Notice;
use super::raster::{Raster, ValueKind};

/// Values that programs write for nodata without declaring them.
const USUAL_CODES: [f32; 10] =
    [-999_999.0, -99_999.0, -32_768.0, -32_767.0, -9999.0, -999.0, 9999.0, 32_767.0, 65_535.0, 99_999.0];
/// One of those values is taken as nodata only if it is at least this far beyond all other values.
const MIN_CODE_DISTANCE: f32 = 500.0;

/// False for NaN, infinities and huge codes such as -3.4e38, however they were rounded.
pub(super) fn could_be_height(value: f32) -> bool {
    value.abs() <= 1e9
}

/// Sets every cell without a height to NaN. `given` is the user's nodata value.
pub(super) fn mark(raster: &mut Raster, given: Option<f64>) {
    let declared = [raster.nodata, given].map(|code| code.map_or(f32::NAN, |code| code as f32));
    let (mut lowest, mut highest, mut has_codes) = (f32::INFINITY, f32::NEG_INFINITY, false);
    let (mut undeclared_count, mut example) = (0_usize, 0.0);
    for value in raster.values.cells_mut() {
        if declared.contains(value) || value.is_nan() {
            *value = f32::NAN;
        } else if !could_be_height(*value) {
            undeclared_count += 1;
            example = std::mem::replace(value, f32::NAN);
        } else if USUAL_CODES.contains(value) {
            has_codes = true;
        } else {
            (lowest, highest) = (lowest.min(*value), highest.max(*value));
        }
    }
    if has_codes {
        // Outside GIS formats, a high code may just be white.
        let ceiling = if raster.kind == ValueKind::Gis { highest + MIN_CODE_DISTANCE } else { f32::INFINITY };
        for value in raster.values.cells_mut() {
            if *value < (lowest - MIN_CODE_DISTANCE).min(-MIN_CODE_DISTANCE) || *value > ceiling.max(MIN_CODE_DISTANCE)
            {
                undeclared_count += 1;
                example = std::mem::replace(value, f32::NAN);
            }
        }
    }
    if undeclared_count > 0 {
        let text = format!("Values such as {example:?} are taken as nodata, which the file does not declare");
        raster
            .notices
            .push(Notice::new(format!("{text} ({undeclared_count} of {} cells).", raster.values.cells().len())));
    }
}
