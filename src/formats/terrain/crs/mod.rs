//! Coordinate reference systems: their units, and their forms in `.prj` files and GeoTIFF keys.

mod arcinfo;
mod epsg;
pub(crate) mod geokeys;
mod key_ids;
mod map_unit;
mod prj_file;
mod wkt;

pub(super) use self::epsg::{FOOT_M, WGS_84, metres_per_named_unit};
pub(super) use self::geokeys::Directory;
pub(super) use self::map_unit::{LatitudeError, MapUnit, map_unit_of};
pub(super) use self::prj_file::parse_prj;
pub(crate) use self::prj_file::prj;
