//! `barchan run`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::common::{Common, progress_bar};
use super::{Failure, print, tell};
use crate::files::{npy, prepare_folder, relief, write_atomically};
use crate::scenario::Scenario;
use crate::sim::{Layer, Simulation};

pub(super) const DEFAULT_FOLDER: &str = "barchan-out";
pub(super) const PICTURE: &str = "relief.png";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A preset's name or a .toml file
    scenario: PathBuf,
    #[command(flatten)]
    common: Common,
    /// Steps to take [default: the scenario's]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The folder to write into
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut scenario = arguments.common.scenario(&arguments.scenario)?;
    scenario.steps = arguments.steps.unwrap_or(scenario.steps);
    arguments.common.threads.start()?;
    let summary = run_into(&scenario, &arguments.out)?;
    tell(&format!("Wrote {}", arguments.out.join(PICTURE).display()));
    print(&summary)
}

/// Runs `scenario`, writes its files, and returns the text of its summary.
pub(super) fn run_into(scenario: &Scenario, folder: &Path) -> Result<String, Failure> {
    prepare_folder(folder)?;
    let mut run = scenario.start()?;
    let bar = progress_bar(scenario.steps, "steps");
    let mut stepping = Duration::ZERO;
    let mut stride = 1;
    while run.simulation().steps_taken() < scenario.steps {
        let started = Instant::now();
        run.advance(stride.min(scenario.steps - run.simulation().steps_taken()));
        stepping += started.elapsed();
        if started.elapsed() < Duration::from_millis(50) {
            stride *= 2;
        }
        bar.set_position(run.simulation().steps_taken());
    }
    bar.finish_and_clear();

    let simulation = run.simulation();
    for (name, layer) in [("sand.npy", Layer::Sand), ("ground.npy", Layer::Ground), ("plants.npy", Layer::Cover)] {
        npy::write_layer(&folder.join(name), simulation, layer)?;
    }
    write_atomically(&folder.join(PICTURE), |file| relief::encode(file, simulation))?;
    let summary = format!("{:#}\n", summary(simulation, stepping));
    write_atomically(&folder.join("summary.json"), |file| file.write_all(summary.as_bytes()))?;
    Ok(summary)
}

fn summary(simulation: &Simulation, stepping: Duration) -> Value {
    let settings = simulation.settings();
    let mut sand = vec![0.0; settings.lattice.width];
    let (mut max_height, mut bare_cells) = (0.0_f32, 0);
    for row in 0..settings.lattice.height {
        simulation.read_row(Layer::Sand, row, &mut sand);
        max_height = sand.iter().copied().fold(max_height, f32::max);
        bare_cells += sand.iter().filter(|&&depth| depth == 0.0).count();
    }
    let ledger = simulation.ledger();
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
    })
}

/// Counts of slabs are written without a decimal point.
fn amount(sand: f64) -> Value {
    if sand.fract() == 0.0 { json!(sand as i64) } else { json!(sand) }
}
