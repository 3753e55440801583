//! TIFF and GeoTIFF.

mod error;
mod image;
mod mask;
mod samples;
mod tags;

pub(crate) use self::error::GeoTiffError;
pub(super) use self::image::read;
pub(crate) use self::tags::GDAL_METADATA;
