//! Terrain that has been read: a grid of heights, with its scale and its place on a map.

use super::notice::Notice;
use crate::scenario::place::Map;
use crate::sim::Grid;

/// What a terrain's heights are measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeightScale {
    Metres,
    /// An array's numbers, of no stated unit.
    Numbers,
    /// A picture's levels, which may have been stretched.
    Greys,
}

/// The size of a grid, and the range of its heights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Facts {
    pub width: usize,
    pub height: usize,
    pub min_m: f32,
    pub max_m: f32,
    pub nodata_cells: usize,
    /// The height of the first cell, unless it is nodata.
    pub north_west_m: Option<f32>,
}

impl Facts {
    pub fn of(heights_m: &Grid<f32>) -> Self {
        let (mut min_m, mut max_m, mut nodata_cells) = (f32::INFINITY, f32::NEG_INFINITY, 0);
        for &height in heights_m.cells() {
            (min_m, max_m) = (min_m.min(height), max_m.max(height));
            nodata_cells += usize::from(height.is_nan());
        }
        let north_west_m = heights_m.cells().first().copied().filter(|height| !height.is_nan());
        Self { width: heights_m.width(), height: heights_m.height(), min_m, max_m, nodata_cells, north_west_m }
    }
}

/// Heights with row 0 north and column 0 west. At least one cell has a height.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terrain {
    /// NaN where there is no data.
    pub heights_m: Grid<f32>,
    pub height_scale: HeightScale,
    /// A cell's sides on the ground, west to east and north to south, if they are known.
    pub stated_cell_m: Option<[f64; 2]>,
    pub map: Option<Map>,
    /// The file's grid before any resampling.
    pub as_read: Facts,
    pub notices: Vec<Notice>,
}

impl Terrain {
    /// Heights that are known to be in metres, on square cells.
    pub fn new(heights_m: Grid<f32>, cell_m: f64, map: Option<Map>) -> Self {
        let (as_read, stated_cell_m) = (Facts::of(&heights_m), Some([cell_m; 2]));
        Self { heights_m, height_scale: HeightScale::Metres, stated_cell_m, map, as_read, notices: Vec::new() }
    }

    /// A cell's sides; 1 m if they are unknown.
    pub fn cell_m(&self) -> [f64; 2] {
        self.stated_cell_m.unwrap_or([1.0; 2])
    }

    /// A notice for each scale that the file does not give, for a caller that uses [`heights_m`](Self::heights_m) and
    /// [`cell_m`](Self::cell_m) as they are.
    pub fn assumptions(&self) -> impl Iterator<Item = Notice> {
        let heights = (self.height_scale == HeightScale::Greys).then(|| {
            let text = "The picture gives no heights, so black is taken as 0 m and each level of grey as 1 m more.";
            Notice::with_flag("--height-range BLACK WHITE", text)
        });
        let cells = self.stated_cell_m.is_none().then(|| {
            let about_heights =
                if self.height_scale == HeightScale::Numbers { ", and its numbers as metres" } else { "" };
            let text = format!("The file gives no cell size, so its cells are taken as 1 m wide{about_heights}.");
            Notice::with_flag("--cell-size SIZE", text)
        });
        heights.into_iter().chain(cells)
    }
}
