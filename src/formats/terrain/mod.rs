//! Real ground: ESRI ASCII grids, GeoTIFFs, PNG heightmaps and `.npy` arrays, as heights in metres with north up.
//! `docs/terrain.md` is the manual.
//!
//! Each format's reader gives a `Raster`, which holds the values as stored. `convert` turns that into a [`Terrain`].
//! `resample` and `fit` then prepare it for measuring or simulating.
//!
//! To add a format, write a reader like `heightmap.rs`, list it in `format.rs`, and wrap its error in `DecodeError`.

mod ascii;
mod convert;
pub(crate) mod crs;
mod elevation;
mod error;
mod fill;
mod fit;
mod format;
pub(crate) mod geotiff;
pub(crate) mod heightmap;
mod input;
mod nodata;
mod notice;
mod number;
mod options;
mod orient;
mod raster;
pub(crate) mod resample;
#[cfg(test)]
mod tests;
mod transform;

use std::io::{BufRead, Cursor, Seek};

pub(crate) use self::crs::geokeys;
pub(crate) use self::elevation::{Facts, HeightScale, Terrain};
pub(crate) use self::error::{DecodeError, TerrainError};
pub(crate) use self::fit::{Fitted, Role};
pub(crate) use self::format::{HEAD_BYTES, recognises};
pub(crate) use self::notice::{Notice, brief};
pub(crate) use self::options::{Options, Unit};

/// Streams terrain in whichever format the content shows. `load_prj` gives the text of the accompanying `.prj` file,
/// and is called only for a format that uses one.
pub(crate) fn read_from(
    input: impl BufRead + Seek,
    load_prj: impl FnOnce() -> Option<String>,
    options: &Options,
) -> Result<Terrain, DecodeError> {
    format::read_raster(input, load_prj)?.into_terrain(options)
}

/// As [`read_from`], for a file that is already in memory.
#[cfg_attr(not(any(test, fuzzing)), allow(dead_code, reason = "the desktop program streams from disk"))]
pub(crate) fn decode(bytes: &[u8], prj: Option<&str>, options: &Options) -> Result<Terrain, DecodeError> {
    read_from(Cursor::new(bytes), || prj.map(str::to_owned), options)
}
