//! `barchan wind`

use std::io::Write;
use std::path::PathBuf;

use super::{Failure, print, source, tell};
use crate::files::wind::{self, Options, Question, SpeedUnit, WindError, figure, report};
use crate::files::{folder_of, prepare_folder, write_atomically};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A table of winds, a weather service's file or a NetCDF file
    file: PathBuf,
    /// The unit of its speeds: m/s, km/h, mph or knots [default: what the file says]
    #[arg(long, value_name = "U")]
    unit: Option<SpeedUnit>,
    /// The column of speeds, by name or by number from 1
    #[arg(long, value_name = "C")]
    speed_column: Option<String>,
    /// The column of directions that the wind blows from, by name or by number from 1
    #[arg(long, value_name = "C")]
    direction_column: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also draw both roses in this .svg file
    #[arg(long, value_name = "FIGURE", value_parser = svg_path)]
    out: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { file, unit, speed_column, direction_column, json, out } = arguments;
    let options =
        Options { unit: *unit, speed_column: speed_column.clone(), direction_column: direction_column.clone() };
    let record = wind::read(file, &options)
        .map_err(|error| Failure::BadInput(format!("cannot read {}: {error}{}", file.display(), remedy(&error))))?;
    if let Some(out) = out {
        source::spare(file, out)?;
        prepare_folder(folder_of(out))?;
        let title = file.file_name().unwrap_or_default().to_string_lossy();
        write_atomically(out, |file| file.write_all(figure::svg(&record, &title).as_bytes()))?;
        tell(&format!("Wrote {}", out.display()));
    }
    print(&if *json { format!("{:#}", report::json(&record)) } else { report::text(&record) })
}

fn remedy(error: &WindError) -> String {
    let choose = |flag: &str, names: Vec<String>| {
        const SHOWN: usize = 20;
        let more = if names.len() > SHOWN { format!(" and {} more", names.len() - SHOWN) } else { String::new() };
        let names: Vec<String> = names.iter().take(SHOWN).map(|name| format!("\"{name}\"")).collect();
        format!("; give {flag} with one of {}{more}", names.join(", "))
    };
    match error.question() {
        Some(Question::Unit) => choose("--unit", SpeedUnit::ALL.map(|unit| unit.name().to_owned()).to_vec()),
        Some(Question::SpeedColumn(names)) => choose("--speed-column", names),
        Some(Question::DirectionColumn(names)) => choose("--direction-column", names),
        None => String::new(),
    }
}

fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg = |path: &PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    Some(PathBuf::from(text)).filter(is_svg).ok_or("the figure is SVG, so its name must end in .svg")
}
