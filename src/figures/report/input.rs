//! The report on a file: the size and scale of its grid, followed by its measurements.

use serde_json::{Value, json};

use super::field;
use crate::analysis::Measurements;
use crate::formats::measurements::rounded;
use crate::formats::terrain::{Facts, HeightScale, Terrain, brief};

/// The grid in the file that `analyse` reads, and how it was resampled to be measured.
pub(crate) struct InputGrid {
    pub as_read: Facts,
    /// The sides of the file's cells, west to east and north to south.
    pub cell_m: [f64; 2],
    /// False if the heights or the cell size had to be assumed.
    pub is_scale_known: bool,
    /// The grid that is measured, which has square cells.
    pub measured_sides: [usize; 2],
    pub measured_cell_m: f64,
    pub notices: Vec<String>,
}

impl InputGrid {
    /// For terrain that is measured without resampling.
    pub fn of(terrain: &Terrain) -> Self {
        Self {
            as_read: terrain.as_read,
            cell_m: terrain.cell_m(),
            is_scale_known: terrain.stated_cell_m.is_some() && terrain.height_scale != HeightScale::Greys,
            measured_sides: [terrain.as_read.width, terrain.as_read.height],
            measured_cell_m: terrain.cell_m()[0],
            notices: Vec::new(),
        }
    }

    /// The file as read, and then its measurements.
    pub fn json(&self, measured: &Measurements) -> Value {
        let Facts { width, height, min_m, max_m, nodata_cells, north_west_m } = self.as_read;
        // By way of text, so that 0.1 in single precision is not written as 0.10000000149.
        let shortest_f64 = |metres: f32| metres.to_string().parse::<f64>().ok();
        let [columns, rows] = self.measured_sides;
        let mut report = json!({
            "width": width,
            "height": height,
            "min_m": shortest_f64(min_m),
            "max_m": shortest_f64(max_m),
            "nodata_cells": nodata_cells,
            "north_west_value_m": north_west_m.and_then(shortest_f64),
            "cell_size_m": { "dx": rounded(self.cell_m[0]), "dy": rounded(self.cell_m[1]) },
            "scale_is_known": self.is_scale_known,
            "notices": self.notices,
            "measured_grid": { "width": columns, "height": rows, "cell_m": rounded(self.measured_cell_m) },
            "wavelength_m": self.wavelength_m(measured).map(rounded),
        });
        if let (Some(report), Value::Object(rest)) = (report.as_object_mut(), field::json(measured, [width, height])) {
            report.extend(rest);
        }
        let peaks = measured.spectrum.iter().flat_map(|spectrum| &spectrum.peaks);
        for (index, peak) in peaks.enumerate() {
            report["peaks"][index]["wavelength_m"] = rounded(peak.wavelength_cells * self.measured_cell_m);
        }
        report
    }

    /// The main figures of [`Self::json`], as text.
    pub fn text(&self, measured: &Measurements) -> String {
        let (Facts { width, height, min_m, max_m, nodata_cells, .. }, [east, south]) =
            (self.as_read, self.cell_m.map(brief));
        let lines = [
            Some(("file", format!("{width}×{height} cells of {east} by {south} m"))),
            Some(("heights", format!("{min_m:.2} to {max_m:.2} m"))),
            (nodata_cells > 0).then(|| ("nodata_cells", nodata_cells.to_string())),
            self.wavelength_m(measured).map(|metres| ("wavelength_m", brief(metres).to_string())),
        ];
        let lines = lines.into_iter().flatten().map(|(name, value)| format!("{name:<20} {value}\n"));
        lines.chain([field::text(measured, self.measured_sides)]).collect()
    }

    fn wavelength_m(&self, measured: &Measurements) -> Option<f64> {
        measured.spectrum.as_ref().map(|spectrum| spectrum.wavelength_cells * self.measured_cell_m)
    }
}
