//! The input to every export format.

use crate::formats::terrain::Terrain;
use crate::scenario::{Place, Run};
use crate::sim::{Grid, Layer};

/// Heights in metres, and the layers that colour a 3D model.
pub(crate) struct Surface {
    pub terrain: Terrain,
    /// The depth of sand in height units, and the plant cover. A terrain file has neither.
    pub(super) sand_and_cover: Option<[Grid<f32>; 2]>,
}

impl From<Terrain> for Surface {
    fn from(terrain: Terrain) -> Self {
        Self { terrain, sand_and_cover: None }
    }
}

impl Surface {
    pub fn of_run(run: &Run) -> Self {
        let settings = run.simulation().settings();
        let layers = [Layer::Ground, Layer::Sand, Layer::Cover].map(|layer| run.simulation().layer(layer));
        Self::of_layers(layers, settings.lattice.cell_m, settings.height_unit_cells(), run.place())
    }

    /// From the ground, the sand and the plant cover. The cell size of `place`, if given, overrides `cell_m`.
    pub fn of_layers(layers: [Grid<f32>; 3], cell_m: f64, height_unit_cells: f64, place: Option<&Place>) -> Self {
        let [mut heights, sand, cover] = layers;
        let (cell_m, zero_m) = place.map_or((cell_m, 0.0), |place| (place.cell_m, place.zero_m));
        for (height, depth) in heights.cells_mut().iter_mut().zip(sand.cells()) {
            *height = (zero_m + f64::from(*height + depth) * height_unit_cells * cell_m) as f32;
        }
        let terrain = Terrain::new(heights, cell_m, place.and_then(|place| place.map.clone()));
        Self { terrain, sand_and_cover: Some([sand, cover]) }
    }
}
