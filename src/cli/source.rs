//! The file that a command reads, and the flags that say what a terrain file leaves out.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::output::tell;
use crate::formats::terrain::{Notice, Options, Terrain, Unit};
use crate::scenario::Run;
use crate::storage::{has_extension, is_same_file, run_folder, saved, terrain};

#[derive(clap::Args)]
pub(super) struct SourceArguments {
    /// A saved .barchan field, a folder that `run` wrote, or terrain: ESRI ASCII, GeoTIFF, a grey PNG or .npy
    pub file: PathBuf,
    /// For terrain: the side of a cell in metres; 3 for an array of slabs [default: the file's, or 1]
    #[arg(long, visible_alias = "cell-m", value_name = "SIZE", allow_negative_numbers = true, value_parser = cell_size)]
    cell_size: Option<f64>,
    /// For a picture: the heights of black and of white, in metres [default: 0, and 1 more for each level]
    #[arg(long, num_args = 2, value_names = ["BLACK", "WHITE"], allow_negative_numbers = true, value_parser = height, action = clap::ArgAction::Set)]
    height_range: Vec<f64>,
    /// For terrain: the unit of its heights, metres or feet [default: the file's, or metres]
    #[arg(long, value_name = "UNIT", value_parser = height_unit)]
    height_unit: Option<Unit>,
    /// For terrain: the unit of its coordinates, metres, feet or degrees [default: the file's, or a guess]
    #[arg(long, value_name = "UNIT", value_parser = map_unit)]
    map_unit: Option<Unit>,
    /// For terrain: a stored value that marks cells without a height, besides the file's own
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    nodata: Option<f64>,
}

pub(super) enum Source {
    Folder,
    Saved(Box<Run>),
    Terrain(Box<Terrain>),
}

impl SourceArguments {
    /// Reads the file, unless it is a folder. `has_terrain_flags` says whether the command was given any
    /// terrain flags of its own.
    pub fn open(&self, has_terrain_flags: bool) -> Result<Source, Failure> {
        let options = Options {
            cell_m: self.cell_size,
            height_range_m: self.height_range.first_chunk().copied(),
            height_unit: self.height_unit,
            map_unit: self.map_unit,
            nodata: self.nodata,
        };
        // NumPy's archives are zips too, and the terrain reader says what to do with one.
        let is_saved = saved::recognises(&self.file) && !has_extension(&self.file, "npz");
        if !self.file.is_dir() && !is_saved {
            let terrain = terrain::read(&self.file, &options).map_err(Failure::bad_input)?;
            return Ok(Source::Terrain(Box::new(terrain)));
        }
        if has_terrain_flags || options != Options::default() {
            let message = "flags such as --cell-size and --periodic are for a .npy array or other terrain; \
                           a run's folder or a saved field states its own";
            return Err(Failure::bad_input(message));
        }
        if self.file.is_dir() {
            return Ok(Source::Folder);
        }
        Ok(Source::Saved(Box::new(saved::read(&self.file).map_err(Failure::bad_input)?)))
    }
}

impl From<run_folder::ReadError> for Failure {
    fn from(error: run_folder::ReadError) -> Self {
        Self::bad_input(error)
    }
}

/// Refuses to write `out` over the file that is being read.
pub(super) fn refuse_overwrite(file: &Path, out: &Path) -> Result<(), Failure> {
    if is_same_file(file, out) {
        return Err(Failure::BadInput(format!("--out would replace {}, the file being read", file.display())));
    }
    Ok(())
}

/// Prints each notice to standard error, and returns their texts.
pub(super) fn print_notices(notices: impl IntoIterator<Item = Notice>) -> Vec<String> {
    let with_flag = |Notice { text, flag }| flag.map_or(text.clone(), |flag| format!("{text} Otherwise give {flag}."));
    notices.into_iter().map(with_flag).inspect(|text| tell(&format!("note: {text}"))).collect()
}

fn cell_size(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|size| (1e-6..=1e6).contains(size)).ok_or("a cell's size is from 1e-6 to 1e6")
}

fn height(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|height| (-1e6..=1e6).contains(height)).ok_or("a height is from -1e6 to 1e6 m")
}

fn height_unit(text: &str) -> Result<Unit, &'static str> {
    map_unit(text).ok().filter(|&unit| unit != Unit::Degrees).ok_or("the choices are metres and feet")
}

fn map_unit(text: &str) -> Result<Unit, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "metres" | "meters" | "m" => Ok(Unit::Metres),
        "feet" | "ft" => Ok(Unit::Feet),
        "degrees" | "deg" => Ok(Unit::Degrees),
        _ => Err("the choices are metres, feet and degrees"),
    }
}
