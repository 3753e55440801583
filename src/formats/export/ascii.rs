//! An ESRI ASCII grid, and the `.prj` file beside it.

use std::io::{self, Write};
use std::path::Path;

use super::ExportError;
use super::field::{map_of, nodata_code};
use crate::formats::terrain::{Notice, Terrain, crs};
use crate::scenario::place::{Crs, Map};
use crate::storage::write_atomically;

pub(super) fn write(path: &Path, terrain: &Terrain, notices: &mut Vec<Notice>) -> Result<(), ExportError> {
    let (map, prj_path) = (map_of(terrain), path.with_extension("prj"));
    let (prj, prj_name) = (crs::prj(&map.crs), prj_path.display());
    let is_other = prj_path.is_file() && std::fs::read_to_string(&prj_path).ok() != prj;
    // Such a file would misplace the new grid, and may belong to another, such as a shapefile.
    if is_other && (prj.is_none() || !path.exists()) {
        let message = format!("{prj_name} gives another coordinate system; remove it, or choose another name");
        return Err(ExportError::Name(message));
    }
    write_atomically(path, |file| encode(file, terrain, &map))?;
    match prj {
        Some(prj) => write_atomically(&prj_path, |file| file.write_all(prj.as_bytes()))?,
        None if map.crs == Crs::default() => {}
        None => notices.push(Notice::new("Its coordinate system has no .prj form here; a GeoTIFF would keep it.")),
    }
    if !is_square(&map) {
        let text = "Its cells are not square on the map, so the header has dx and dy. Programs that need a cellsize \
                    can read a GeoTIFF.";
        notices.push(Notice::new(text));
    }
    Ok(())
}

fn is_square(map: &Map) -> bool {
    (map.column_step / map.row_step - 1.0).abs() < 1e-9
}

fn encode(out: &mut impl Write, terrain: &Terrain, map: &Map) -> io::Result<()> {
    let (heights, nodata) = (&terrain.heights_m, nodata_code(terrain));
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
            write!(out, "{}{}", height.max(nodata), if column + 1 < row.len() { ' ' } else { '\n' })?;
        }
    }
    Ok(())
}
