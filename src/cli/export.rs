//! `barchan export`

use std::path::PathBuf;

use super::source::{self, Source, SourceArguments};
use super::{Failure, tell};
use crate::formats::export::{ExportError, Field, Format, Shape};
use crate::storage::folder_of;
use crate::storage::prepare_folder;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: SourceArguments,
    /// The file to write: .tif (GeoTIFF), .asc (ESRI ASCII), .png (16-bit heights), .glb or .gltf (glTF), or .stl
    #[arg(long, value_name = "NAME.EXT")]
    out: PathBuf,
    /// For glTF and STL: how many times taller than life [default: 1]
    #[arg(long, value_name = "TIMES", allow_negative_numbers = true, value_parser = exaggeration)]
    exaggerate: Option<f64>,
    /// For STL: the longest side of the print [default: 150]
    #[arg(long, value_name = "MM", allow_negative_numbers = true, value_parser = print_size)]
    print_mm: Option<f64>,
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Name(message) => Self::BadInput(message),
            ExportError::Write(error) => error.into(),
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (path, out) = (&arguments.source.file, &arguments.out);
    let format = Format::of(out)?;
    let is_model = matches!(format, Format::Glb | Format::Gltf | Format::Stl);
    if arguments.exaggerate.is_some() && !is_model || arguments.print_mm.is_some() && format != Format::Stl {
        return Err(Failure::BadInput("--exaggerate is for glTF and STL, and --print-mm for STL".to_owned()));
    }
    source::spare(path, out)?;
    let field = match arguments.source.open(false)? {
        Source::Terrain(terrain) => Field::from(*terrain),
        Source::Saved(run) => Field::of(run.simulation(), run.place()),
        Source::Folder => source::field_in(path)?,
    };
    source::tell_all(field.surface.notices.iter().cloned().chain(field.surface.assumptions()));
    let usual = Shape::default();
    let exaggeration = arguments.exaggerate.unwrap_or(usual.exaggeration);
    prepare_folder(folder_of(out))?;
    source::tell_all(field.write(out, Shape { exaggeration, print_mm: arguments.print_mm.unwrap_or(usual.print_mm) })?);
    tell(&format!("Wrote {}", out.display()));
    Ok(())
}

fn exaggeration(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|times| (0.001..=1000.0).contains(times)).ok_or("it is from 0.001 to 1000 times")
}

fn print_size(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|mm| (10.0..=2000.0).contains(mm)).ok_or("a print is from 10 to 2000 mm")
}
