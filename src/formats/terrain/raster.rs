//! What every format's reader returns.

use super::notice::Notice;
use super::transform::Transform;
use crate::scenario::place::Crs;
use crate::sim::Grid;

/// What the values mean when the file gives them no unit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ValueKind {
    /// A GIS format, whose heights are metres unless it says otherwise.
    Gis,
    /// Plain numbers.
    Array,
    /// Grey levels from 0 to `white`.
    Picture { white: f64 },
}

/// A grid as its file stores it, before nodata, scale and orientation are applied.
pub(super) struct Raster {
    pub values: Grid<f32>,
    pub kind: ValueKind,
    pub nodata: Option<f64>,
    /// A height is `gain × value + offset`.
    pub gain_and_offset: Option<[f64; 2]>,
    pub height_unit_m: Option<f64>,
    pub transform: Option<Transform>,
    pub crs: Crs,
    pub cell_m: Option<[f64; 2]>,
    pub notices: Vec<Notice>,
}

impl Raster {
    pub fn new(values: Grid<f32>, kind: ValueKind) -> Self {
        Self {
            values,
            kind,
            nodata: None,
            gain_and_offset: None,
            height_unit_m: None,
            transform: None,
            crs: Crs::default(),
            cell_m: None,
            notices: Vec::new(),
        }
    }
}
