//! What is exported: a surface in metres, and what colours it.

use std::path::Path;

use serde::Deserialize;

use crate::figures::summary::{self, GROUND, PLANTS, SAND, SUMMARY, blame};
use crate::formats::npy;
use crate::formats::terrain::Terrain;
use crate::scenario::Place;
use crate::scenario::place::{Crs, Map};
use crate::sim::{Grid, Layer, Simulation};

pub(crate) struct Field {
    pub surface: Terrain,
    /// The depth of sand in height units, and the plant cover. A terrain file has neither.
    pub(super) sand_and_cover: Option<[Grid<f32>; 2]>,
}

impl From<Terrain> for Field {
    fn from(surface: Terrain) -> Self {
        Self { surface, sand_and_cover: None }
    }
}

/// The part of a run's summary that turns its arrays into metres.
#[derive(Deserialize)]
struct Scale {
    cell_m: f64,
    height_unit_cells: f64,
}

impl Field {
    pub fn of(simulation: &Simulation, place: Option<&Place>) -> Self {
        let settings = simulation.settings();
        let scale = Scale { cell_m: settings.lattice.cell_m, height_unit_cells: settings.height_unit_cells() };
        Self::of_layers([Layer::Ground, Layer::Sand, Layer::Cover].map(|layer| simulation.layer(layer)), &scale, place)
    }

    /// The arrays in a folder that `run` wrote. An error names the file at fault.
    pub fn of_folder(folder: &Path, place: Option<&Place>) -> Result<Self, String> {
        let scale: Scale = summary::read(folder)?;
        if ![scale.cell_m, scale.height_unit_cells].iter().all(|size| (1e-6..=1e6).contains(size)) {
            return Err(blame(folder, SUMMARY, &"`cell_m` and `height_unit_cells` must be from 1e-6 to 1e6"));
        }
        let array = |name| npy::read(&folder.join(name)).map_err(|error| blame(folder, name, &error));
        let layers = [array(GROUND)?, array(SAND)?, array(PLANTS)?];
        if layers.iter().any(|layer| (layer.width(), layer.height()) != (layers[0].width(), layers[0].height())) {
            return Err(format!("the arrays in {} differ in shape", folder.display()));
        }
        Ok(Self::of_layers(layers, &scale, place))
    }

    fn of_layers([mut surface, sand, cover]: [Grid<f32>; 3], scale: &Scale, place: Option<&Place>) -> Self {
        let (cell_m, zero_m) = place.map_or((scale.cell_m, 0.0), |place| (place.cell_m, place.zero_m));
        for (height, depth) in surface.cells_mut().iter_mut().zip(sand.cells()) {
            *height = (zero_m + f64::from(*height + depth) * scale.height_unit_cells * cell_m) as f32;
        }
        let surface = Terrain::new(surface, cell_m, place.and_then(|place| place.map.clone()));
        Self { surface, sand_and_cover: Some([sand, cover]) }
    }
}

/// The terrain's map or, without one, metres from its south-west corner.
pub(super) fn map_of(terrain: &Terrain) -> Map {
    let [column_step, row_step] = terrain.cell_m();
    let north = row_step * terrain.heights_m.height() as f64;
    terrain.map.clone().unwrap_or(Map { west: 0.0, north, column_step, row_step, crs: Crs::default() })
}

/// The usual value for nodata, or one further down if the ground comes near it.
pub(super) fn nodata_code(terrain: &Terrain) -> f32 {
    if terrain.as_read.min_m > -9000.0 { -9999.0 } else { -1e10 }
}
