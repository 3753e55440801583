//! `barchan analyse`

use std::fmt::Display;
use std::path::PathBuf;

use super::{Failure, print};
use crate::analysis::{Snapshot, Winds};
use crate::files::{npy, report, summary};
use crate::sim::Edges;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `run` wrote, or a one- or two-dimensional .npy array of heights with row 0 north
    file: PathBuf,
    /// The compass bearing that a steady wind blows from [default: the run's winds, or a guess from the slip faces]
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = bearing)]
    from_deg: Option<f64>,
    /// For an array: the side of a cell, in the unit of its heights; 3 for slabs [default: 1]
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true, value_parser = cell_size)]
    cell_size: Option<f64>,
    /// For an array: its opposite edges join
    #[arg(long)]
    periodic: bool,
    /// Print JSON, with every dune and crest line
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (mut snapshot, sides) = read(arguments).map_err(Failure::BadInput)?;
    if let Some(from_deg) = arguments.from_deg {
        snapshot = snapshot.with_winds(Winds::new([(from_deg, 1.0)]));
    }
    let measured = snapshot.measure();
    print(&if arguments.json {
        format!("{:#}", report::json(&measured, sides))
    } else {
        report::text(&measured, sides)
    })
}

fn read(arguments: &Arguments) -> Result<(Snapshot, [usize; 2]), String> {
    let path = &arguments.file;
    if path.is_dir() {
        if arguments.periodic || arguments.cell_size.is_some() {
            return Err("--cell-size and --periodic are for a .npy array; a run's folder states its own".to_owned());
        }
        return summary::read_folder(path);
    }
    let blame = |error: &dyn Display| format!("cannot read {}: {error}", path.display());
    let heights = npy::read(path).map_err(|error| blame(&error))?;
    let edges = if arguments.periodic { Edges::Periodic } else { Edges::Open };
    let snapshot = Snapshot::of_surface(&heights, edges, arguments.cell_size.map_or(1.0, f64::recip));
    Ok((snapshot.map_err(|error| blame(&error))?, [heights.width(), heights.height()]))
}

fn bearing(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|deg| (-360.0..=360.0).contains(deg)).ok_or("a bearing is from -360 to 360 degrees")
}

fn cell_size(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|size| (1e-6..=1e6).contains(size)).ok_or("a cell's size is from 1e-6 to 1e6")
}
