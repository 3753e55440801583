//! What the georeferenced raster formats share.

use crate::formats::terrain::Terrain;
use crate::scenario::place::{Crs, Map};

/// The terrain's own georeference or, if it has none, metres from its south-west corner.
pub(super) fn georeference(terrain: &Terrain) -> Map {
    let [column_step, row_step] = terrain.cell_m();
    let north = row_step * terrain.heights_m.height() as f64;
    terrain.map.clone().unwrap_or(Map { west: 0.0, north, column_step, row_step, crs: Crs::default() })
}

/// The usual nodata value, or a much lower one if real heights come near it.
pub(super) fn nodata_value(terrain: &Terrain) -> f32 {
    if terrain.as_read.min_m > -9000.0 { -9999.0 } else { -1e10 }
}
