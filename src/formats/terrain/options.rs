//! The user's choices for reading terrain.

/// Each field that is set overrides what the file says.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    /// The side of a cell on the ground.
    pub cell_m: Option<f64>,
    /// The heights of black and of white in a picture.
    pub height_range_m: Option<[f64; 2]>,
    /// The unit of the heights.
    pub height_unit: Option<Unit>,
    /// The unit of the coordinates and the cell size.
    pub map_unit: Option<Unit>,
    /// A stored value that marks cells without a height, besides the file's own.
    pub nodata: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Metres,
    Feet,
    Degrees,
}
