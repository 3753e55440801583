//! `barchan export`

use std::path::PathBuf;

use super::failure::Failure;
use super::output::tell;
use super::source::{self, Source, SourceArguments};
use crate::formats::export::{ModelOptions, Surface};
use crate::storage::export::{self, ExportError};
use crate::storage::{folder_of, prepare_folder, run_folder};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: SourceArguments,
    #[arg(long, value_name = "NAME.EXT", help = format!("The file to write: {}", export::known_extensions()))]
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
            ExportError::UnknownExtension(_) | ExportError::ConflictingSidecar(_) => Self::bad_input(error),
            ExportError::Write(error) => error.into(),
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (path, out) = (&arguments.source.file, &arguments.out);
    let format = export::format_of(out)?;
    if (arguments.exaggerate.is_some() && !format.uses_exaggeration)
        || (arguments.print_mm.is_some() && !format.uses_print_size)
    {
        return Err(Failure::bad_input("--exaggerate is for glTF and STL, and --print-mm for STL"));
    }
    source::refuse_overwrite(path, out)?;
    let surface = match arguments.source.open(false)? {
        Source::Terrain(terrain) => Surface::from(*terrain),
        Source::Saved(run) => Surface::of_run(&run),
        Source::Folder => run_folder::read_surface(path)?,
    };
    source::print_notices(surface.terrain.notices.iter().cloned().chain(surface.terrain.assumptions()));
    let defaults = ModelOptions::default();
    let options = ModelOptions {
        exaggeration: arguments.exaggerate.unwrap_or(defaults.exaggeration),
        print_mm: arguments.print_mm.unwrap_or(defaults.print_mm),
    };
    prepare_folder(folder_of(out))?;
    source::print_notices(export::write(out, &surface, options)?);
    tell(&format!("Wrote {}", out.display()));
    Ok(())
}

fn exaggeration(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|times| (0.001..=1000.0).contains(times)).ok_or("it is from 0.001 to 1000 times")
}

fn print_size(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|mm| (10.0..=2000.0).contains(mm)).ok_or("a print is from 10 to 2000 mm")
}
