//! An ESRI ASCII grid, and the `.prj` file beside it.

use std::io::{self, Write};

use super::format::{CrsSidecar, Format};
use super::raster::{georeference, nodata_value};
use crate::formats::terrain::{Notice, Terrain, crs};
use crate::scenario::place::{Crs, Map};

pub(super) const FORMAT: Format = Format {
    extensions: &["asc"],
    label: "ESRI ASCII grid",
    uses_exaggeration: false,
    uses_print_size: false,
    encode: |out, surface, _| encode(out, &surface.terrain),
    crs_sidecar: Some(CrsSidecar { extension: "prj", text: |surface| crs::prj(&georeference(&surface.terrain).crs) }),
};

fn encode(out: impl Write, terrain: &Terrain) -> io::Result<Vec<Notice>> {
    let (map, mut notices) = (georeference(terrain), Vec::new());
    write_grid(out, terrain, &map)?;
    if map.crs != Crs::default() && crs::prj(&map.crs).is_none() {
        notices.push(Notice::new("Its coordinate system has no .prj form here; a GeoTIFF would keep it."));
    }
    if !is_square(&map) {
        let text = "Its cells are not square on the map, so the header has dx and dy. Programs that need a cellsize \
                    can read a GeoTIFF.";
        notices.push(Notice::new(text));
    }
    Ok(notices)
}

fn is_square(map: &Map) -> bool {
    (map.column_step / map.row_step - 1.0).abs() < 1e-9
}

fn write_grid(mut out: impl Write, terrain: &Terrain, map: &Map) -> io::Result<()> {
    let (heights, nodata) = (&terrain.heights_m, nodata_value(terrain));
    writeln!(out, "ncols        {}\nnrows        {}", heights.width(), heights.height())?;
    writeln!(out, "xllcorner    {}\nyllcorner    {}", map.west, map.north - map.row_step * heights.height() as f64)?;
    if is_square(map) {
        writeln!(out, "cellsize     {}", map.row_step)?;
    } else {
        writeln!(out, "dx           {}\ndy           {}", map.column_step, map.row_step)?;
    }
    writeln!(out, "NODATA_value {nodata}")?;
    for row in heights.cells().chunks(heights.width()) {
        for (column, height) in row.iter().enumerate() {
            // `max` turns NaN into the nodata value.
            write!(out, "{}{}", height.max(nodata), if column + 1 < row.len() { ' ' } else { '\n' })?;
        }
    }
    Ok(())
}
