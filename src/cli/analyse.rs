//! `barchan analyse`

use super::failure::Failure;
use super::output::print;
use super::source::{self, Source};
use crate::analysis::{Snapshot, Winds};
use crate::figures::report::InputGrid;
use crate::formats::export::Surface;
use crate::formats::terrain::{HeightScale, Notice, Terrain};
use crate::sim::Edges;
use crate::storage::run_folder;

/// The most columns and rows that terrain is resampled to. It is the largest grid that is measured in full.
const MEASURED_SIDE_CELLS: usize = 1024;
/// At full resolution, making the cells square may multiply the columns or rows by up to this.
const MAX_STRETCH: usize = 2;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: source::SourceArguments,
    /// The compass bearing that a steady wind blows from [default: the run's winds, or a guess from the slip faces]
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = bearing)]
    from_deg: Option<f64>,
    /// For terrain: its opposite edges join
    #[arg(long)]
    periodic: bool,
    /// For large terrain: measure its middle 1024² cells as they are, and not all of it resampled
    #[arg(long)]
    full_resolution: bool,
    /// Print JSON, with every dune and crest line
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let path = &arguments.source.file;
    let (mut snapshot, input) = match arguments.source.open(arguments.periodic || arguments.full_resolution)? {
        Source::Terrain(terrain) => of_terrain(&terrain, arguments)?,
        Source::Saved(run) => (Snapshot::of(run.simulation()), InputGrid::of(&Surface::of_run(&run).terrain)),
        Source::Folder => {
            let snapshot = run_folder::read_snapshot(path)?;
            (snapshot, InputGrid::of(&run_folder::read_surface(path)?.terrain))
        }
    };
    if let Some(from_deg) = arguments.from_deg {
        snapshot = snapshot.with_winds(Winds::new([(from_deg, 1.0)]));
    }
    let measured = snapshot.measure();
    print(&if arguments.json { format!("{:#}", input.json(&measured)) } else { input.text(&measured) })
}

fn of_terrain(terrain: &Terrain, arguments: &Arguments) -> Result<(Snapshot, InputGrid), Failure> {
    let file_sides = [terrain.heights_m.width(), terrain.heights_m.height()];
    // An array most likely comes from a run, and must give the same measurements as that run's folder.
    let keeps_resolution = arguments.full_resolution || terrain.height_scale == HeightScale::Numbers;
    // The limit is on the number of cells, so a narrow grid may be longer.
    let max_side = MEASURED_SIDE_CELLS.pow(2) / file_sides[0].min(file_sides[1]).min(MEASURED_SIDE_CELLS);
    let squared = terrain.squared(file_sides.map(|side| if keeps_resolution { MAX_STRETCH * side } else { max_side }));
    let sides = [squared.heights_m.width(), squared.heights_m.height()];
    let edges = if arguments.periodic { Edges::Periodic } else { Edges::Open };
    let snapshot = Snapshot::of_surface(&squared.heights_m, edges, squared.cell_m.recip())
        .map_err(|error| Failure::BadInput(format!("cannot measure {}: {error}", arguments.source.file.display())))?;

    let mut notices: Vec<Notice> = terrain.notices.iter().cloned().chain(terrain.assumptions()).collect();
    notices.extend(squared.notices);
    if sides[0] * sides[1] > MEASURED_SIDE_CELLS.pow(2) {
        notices.push(Notice::new(format!("Only its middle {MEASURED_SIDE_CELLS}² cells are measured.")));
    } else if squared.ratio.iter().all(|&ratio| ratio > 2.0) {
        notices.push(Notice::new("For small dunes, --full-resolution measures the middle of the grid as it is."));
    }
    let notices = source::print_notices(notices);
    Ok((
        snapshot,
        InputGrid { measured_sides: sides, measured_cell_m: squared.cell_m, notices, ..InputGrid::of(terrain) },
    ))
}

fn bearing(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|deg| (-360.0..=360.0).contains(deg)).ok_or("a bearing is from -360 to 360 degrees")
}
