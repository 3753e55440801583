//! A run's `summary.json`, and reading a run's folder back with its help.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::analysis::{Measurements, Snapshot, Winds, is_bare};
use crate::figures::report;
use crate::formats::npy;
use crate::formats::text;
use crate::sim::{Edges, Layer, Simulation};

pub(crate) const SUMMARY: &str = "summary.json";
pub(crate) const SAND: &str = "sand.npy";
pub(crate) const GROUND: &str = "ground.npy";
pub(crate) const PLANTS: &str = "plants.npy";

const MAX_SUMMARY_BYTES: u64 = 16 << 20;

/// The summary of a run that spent `stepping` on its steps and ended as `measured`.
pub(crate) fn of(simulation: &Simulation, stepping: Duration, measured: &Measurements) -> Value {
    let settings = simulation.settings();
    let mut sand = vec![0.0; settings.lattice.width];
    let (mut max_height, mut bare_cells) = (0.0_f32, 0);
    for row in 0..settings.lattice.height {
        simulation.read_row(Layer::Sand, row, &mut sand);
        max_height = sand.iter().copied().fold(max_height, f32::max);
        bare_cells += sand.iter().filter(|&&depth| is_bare(depth)).count();
    }
    let ledger = simulation.ledger();
    let winds = Winds::of(&settings.wind, simulation.steps_taken());
    let winds = winds.shares().iter().map(|(from_deg, share)| json!({ "from_deg": from_deg, "share": share }));
    json!({
        "model": settings.model.name(),
        "step": simulation.steps_taken(),
        "seed": settings.seed,
        "seconds": stepping.as_secs_f64(),
        "slabs_moved": amount(simulation.sand_moved()),
        "max_height": amount(max_height.into()),
        "bare_fraction": bare_cells as f64 / settings.lattice.cell_count() as f64,
        "ledger": {
            "start": amount(ledger.start),
            "added": amount(ledger.added),
            "removed": amount(ledger.removed),
            "now": amount(ledger.now),
        },
        "cell_m": settings.lattice.cell_m,
        "height_unit_cells": settings.height_unit_cells(),
        "edges": settings.lattice.edges.name(),
        "joined_axes": simulation.joined_axes(),
        "winds": winds.collect::<Value>(),
        "measurements": report::object(report::tracked_values(measured), measured),
    })
}

/// The same as one row of a table, with the wind's constancy and the release that ran it.
pub(crate) fn row(simulation: &Simulation, stepping: Duration, measured: &Measurements) -> Map<String, Value> {
    let ledger = simulation.ledger();
    let winds = Winds::of(&simulation.settings().wind, simulation.steps_taken());
    let others = [
        ("rdp_over_dp", report::rounded(winds.constancy())),
        ("slabs_moved", amount(simulation.sand_moved())),
        ("ledger_start", amount(ledger.start)),
        ("ledger_added", amount(ledger.added)),
        ("ledger_removed", amount(ledger.removed)),
        ("ledger_now", amount(ledger.now)),
        ("seconds", report::rounded(stepping.as_secs_f64())),
        ("version", json!(env!("CARGO_PKG_VERSION"))),
    ];
    report::tracked_values(measured).into_iter().chain(others).map(|(name, value)| (name.to_owned(), value)).collect()
}

/// Counts of slabs are written without a decimal point.
fn amount(sand: f64) -> Value {
    if sand.fract() == 0.0 { json!(sand as i64) } else { json!(sand) }
}

/// What the arrays alone do not say.
#[derive(Deserialize)]
struct Setting {
    step: u64,
    height_unit_cells: f64,
    edges: String,
    joined_axes: Option<[bool; 2]>,
    winds: Vec<Share>,
}

#[derive(Deserialize)]
struct Share {
    from_deg: f64,
    share: f64,
}

/// The part of the summary in `folder` that `T` names.
pub(crate) fn read<T: DeserializeOwned>(folder: &Path) -> Result<T, String> {
    if !folder.join(SUMMARY).is_file() {
        return Err(format!("{} has no {SUMMARY}, so it is not a folder that `barchan run` wrote", folder.display()));
    }
    let text = text::read(&folder.join(SUMMARY), MAX_SUMMARY_BYTES).map_err(|error| blame(folder, SUMMARY, &error))?;
    serde_json::from_str(&text).map_err(|error| blame(folder, SUMMARY, &error))
}

pub(crate) fn blame(folder: &Path, name: &str, error: &dyn Display) -> String {
    format!("cannot read {}: {error}", folder.join(name).display())
}

/// The field that a run left in `folder`, and its columns and rows. An error names the file at fault.
pub(crate) fn read_folder(folder: &Path) -> Result<(Snapshot, [usize; 2]), String> {
    let blame = |name: &str, error: &dyn Display| blame(folder, name, error);
    let setting: Setting = read(folder)?;
    let edges = Edges::ALL.iter().find(|edges| edges.name() == setting.edges);
    let &edges = edges.ok_or_else(|| blame(SUMMARY, &format!("`edges` must be one of {}", Edges::NAMES.join(", "))))?;

    // Each array is dropped before the next is read.
    let array = |name: &str| npy::read(&folder.join(name)).map_err(|error| blame(name, &error));
    let sand = array(SAND)?;
    let sides = [sand.width(), sand.height()];
    let snapshot = Snapshot::of_sand(&sand, edges, setting.height_unit_cells).map_err(|error| blame(SAND, &error))?;
    drop(sand);
    let snapshot = snapshot.with_joined_axes(setting.joined_axes.unwrap_or([edges == Edges::Periodic; 2]));
    let snapshot = snapshot.with_ground(&array(GROUND)?).map_err(|error| blame(GROUND, &error))?;
    let snapshot = snapshot.with_cover(&array(PLANTS)?).map_err(|error| blame(PLANTS, &error))?;
    let winds = Winds::new(setting.winds.iter().map(|wind| (wind.from_deg, wind.share)));
    Ok((snapshot.with_winds(winds).at_step(setting.step), sides))
}
