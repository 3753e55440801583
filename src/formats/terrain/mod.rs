//! Real ground: ESRI ASCII grids, GeoTIFFs, PNG heightmaps and `.npy` arrays, as heights in metres with north up.

mod ascii;
pub(crate) mod crs;
mod fit;
pub(crate) mod geokeys;
pub(crate) mod geotiff;
pub(crate) mod heightmap;
mod mask;
mod nodata;
mod orient;
mod raster;
pub(crate) mod resample;
#[cfg(test)]
mod tests;
mod tiles;
mod wkt;
mod words;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

pub(crate) use fit::{Fitted, Role};
use raster::{Kind, Raster};

use crate::formats::guarded;
use crate::formats::npy;
use crate::formats::text;
use crate::scenario::place::Map;
use crate::sim::Grid;

/// The most cells that are read: 16,384².
pub(crate) const MAX_CELLS: u64 = 1 << 28;
/// How much of a file's start [`recognises`] can use.
pub(crate) const HEAD_BYTES: u64 = 4096;
const MAX_PRJ_BYTES: u64 = 1 << 16;

/// Terrain that cannot be read or used. The message says why.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct TerrainError(String);

/// What the user knows and the file may not say. Each wins over the file.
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

/// Something assumed or changed, which the user should be told.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Notice {
    pub text: String,
    /// The command-line flag that settles it.
    pub flag: Option<&'static str>,
}

impl Notice {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), flag: None }
    }

    fn settled_by(flag: &'static str, text: impl Into<String>) -> Self {
        Self { text: text.into(), flag: Some(flag) }
    }
}

/// What is known of a terrain's heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeightScale {
    Metres,
    /// An array's numbers, of no stated unit.
    Numbers,
    /// A picture's levels, which may have been stretched.
    Greys,
}

/// A file's grid before any resampling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Facts {
    pub width: usize,
    pub height: usize,
    pub min_m: f32,
    pub max_m: f32,
    pub nodata_cells: usize,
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

    /// What is assumed in taking [`heights_m`](Self::heights_m) and [`cell_m`](Self::cell_m) at their word.
    pub fn assumptions(&self) -> impl Iterator<Item = Notice> {
        let heights = (self.height_scale == HeightScale::Greys).then(|| {
            let text = "The picture gives no heights, so black is taken as 0 m and each level of grey as 1 m more.";
            Notice::settled_by("--height-range BLACK WHITE", text)
        });
        let cells = self.stated_cell_m.is_none().then(|| {
            let and = if self.height_scale == HeightScale::Numbers { ", and its numbers as metres" } else { "" };
            let text = format!("The file gives no cell size, so its cells are taken as 1 m wide{and}.");
            Notice::settled_by("--cell-size SIZE", text)
        });
        heights.into_iter().chain(cells)
    }
}

#[derive(Clone, Copy)]
enum Format {
    Ascii,
    Tiff,
    Png,
    Npy,
}

impl Format {
    fn of(first_bytes: &[u8]) -> Option<Self> {
        match first_bytes {
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Some(Self::Npy),
            _ => ascii::recognises(first_bytes).then_some(Self::Ascii),
        }
    }
}

/// Whether a file that starts with these bytes is in one of the terrain formats.
pub(crate) fn recognises(first_bytes: &[u8]) -> bool {
    Format::of(first_bytes).is_some()
}

/// Reads terrain in whichever format the content shows. An ASCII grid's `.prj` file is read too.
pub(crate) fn read(path: &Path, options: &Options) -> Result<Terrain, TerrainError> {
    let attempt = || {
        // Checked before opening, which would wait for ever on a pipe that has no writer.
        if !path.metadata()?.is_file() {
            return Err(refusal("it is not a regular file"));
        }
        let prj = ["prj", "PRJ"].map(|ending| path.with_extension(ending)).into_iter().find(|prj| prj.is_file());
        let prj = || prj.map(|prj| text::read(&prj, MAX_PRJ_BYTES).unwrap_or_default());
        read_from(BufReader::with_capacity(1 << 16, File::open(path)?), prj, options)
    };
    attempt().map_err(|error| TerrainError(format!("cannot read {}: {error}", path.display())))
}

/// As [`read`], from the bytes of a file and the text of its `.prj`.
#[cfg(any(test, fuzzing))]
pub(crate) fn decode(bytes: &[u8], prj: Option<&str>, options: &Options) -> Result<Terrain, TerrainError> {
    read_from(io::Cursor::new(bytes), || prj.map(str::to_owned), options)
        .map_err(|error| TerrainError(error.to_string()))
}

trait Input: BufRead + Seek {}
impl<T: BufRead + Seek> Input for T {}

fn read_from(mut input: impl Input, prj: impl FnOnce() -> Option<String>, options: &Options) -> io::Result<Terrain> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    let file_bytes = input.seek(SeekFrom::End(0))?;
    input.rewind()?;
    let damaged = |fault| refusal(format!("it is damaged: {fault}"));
    let raster = match Format::of(&head) {
        Some(Format::Ascii) => ascii::read(&mut input, file_bytes, prj().as_deref())?,
        Some(Format::Tiff) => guarded(|| geotiff::read(&mut input, file_bytes)).map_err(damaged)??,
        Some(Format::Png) => guarded(|| heightmap::read(&mut input, file_bytes)).map_err(damaged)??,
        Some(Format::Npy) => Raster::new(npy::decode_with_gaps(input, file_bytes)?, Kind::Array),
        None => {
            return Err(refusal(match head[..] {
                [] => "it is empty",
                [b'P', b'K', 3, 4, ..] => "it is a zip or .npz archive; unpack it, or save one array with numpy.save",
                [0x1f, 0x8b, ..] => "it is compressed with gzip; unpack it first",
                [0xff, 0xd8, 0xff, ..] => "it is a JPEG, which blurs heights; use a grey PNG or a GeoTIFF",
                _ => "it is not a NumPy .npy array, an ESRI ASCII grid, a GeoTIFF or a PNG heightmap",
            }));
        }
    };
    raster.into_terrain(options)
}

fn refusal(reason: impl Into<String>) -> io::Error {
    io::Error::other(reason.into())
}

/// The number of cells that a header promises, if it is within the limit.
pub(crate) fn cell_count(columns: u64, rows: u64) -> io::Result<u64> {
    match rows.saturating_mul(columns) {
        0 => Err(refusal("it has no cells")),
        cells @ 1..=MAX_CELLS => Ok(cells),
        _ => Err(refusal(format!("its {rows} rows of {columns} cells are past the limit of 16384² cells"))),
    }
}

/// A size for a message, to four significant figures.
pub(crate) fn brief(size: f64) -> f64 {
    format!("{size:.3e}").parse().unwrap_or(size)
}
