//! `barchan run`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::common::{Common, progress_bar};
use super::{Failure, print, tell};
use crate::analysis::{Snapshot, Tracker};
use crate::files::series::Series;
use crate::files::space_time::SpaceTime;
use crate::files::summary::{self, GROUND, PLANTS, SAND, SUMMARY};
use crate::files::{npy, prepare_folder, relief, write_atomically};
use crate::scenario::{Run, Scenario};
use crate::sim::Layer;

pub(super) const DEFAULT_FOLDER: &str = "barchan-out";
pub(super) const PICTURE: &str = "relief.png";
const SERIES: &str = "series.csv";
const SPACE_TIME: &str = "space-time.png";
/// Often enough to follow dunes, and seldom enough to cost much less than the steps between.
const DEFAULT_EVERY: u64 = 100;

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
    /// Steps between the rows of series.csv; 0 measures only the end
    #[arg(long, value_name = "N", default_value_t = DEFAULT_EVERY)]
    every: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut scenario = arguments.common.scenario(&arguments.scenario)?;
    scenario.steps = arguments.steps.unwrap_or(scenario.steps);
    arguments.common.threads.start()?;
    let summary = run_measuring(&scenario, &arguments.out, arguments.every)?;
    tell(&format!("Wrote {}", arguments.out.join(PICTURE).display()));
    print(&summary)
}

/// Runs `scenario`, writes its files, and returns the text of its summary.
pub(super) fn run_into(scenario: &Scenario, folder: &Path) -> Result<String, Failure> {
    run_measuring(scenario, folder, DEFAULT_EVERY)
}

fn run_measuring(scenario: &Scenario, folder: &Path, every: u64) -> Result<String, Failure> {
    prepare_folder(folder)?;
    let mut run = scenario.start()?;
    let mut series = Series::default();
    let mut history = SpaceTime::new(run.simulation(), scenario.steps);
    let (mut tracker, mut stepper) = (Tracker::default(), Stepper { spent: Duration::ZERO, stride: 1 });
    let bar = progress_bar(scenario.steps, "steps");
    let measured = loop {
        let step = run.simulation().steps_taken();
        if let Some(history) = history.as_mut().filter(|history| step.is_multiple_of(history.every)) {
            history.push(run.simulation());
        }
        if step >= scenario.steps || (every > 0 && step.is_multiple_of(every)) {
            run.release_working_memory();
            let measured = tracker.measure(&Snapshot::of(run.simulation()));
            series.push(&measured);
            if step >= scenario.steps {
                break measured;
            }
        }
        let periods = [every, history.as_ref().map_or(0, |history| history.every)];
        let waits = periods.into_iter().filter(|&period| period > 0).map(|period| period - step % period);
        stepper.advance(&mut run, waits.fold(scenario.steps - step, u64::min));
        bar.set_position(run.simulation().steps_taken());
    };
    bar.finish_and_clear();

    let simulation = run.simulation();
    for (name, layer) in [(SAND, Layer::Sand), (GROUND, Layer::Ground), (PLANTS, Layer::Cover)] {
        npy::write_layer(&folder.join(name), simulation, layer)?;
    }
    write_atomically(&folder.join(PICTURE), |file| relief::encode(file, simulation))?;
    write_atomically(&folder.join(SERIES), |file| series.encode(file))?;
    if let Some(history) = history {
        write_atomically(&folder.join(SPACE_TIME), |file| history.encode(file))?;
    }
    let summary = format!("{:#}\n", summary::of(simulation, stepper.spent, &measured));
    write_atomically(&folder.join(SUMMARY), |file| file.write_all(summary.as_bytes()))?;
    Ok(summary)
}

/// Times the steps, and takes them in strides short enough to keep the progress bar moving.
struct Stepper {
    spent: Duration,
    stride: u64,
}

impl Stepper {
    fn advance(&mut self, run: &mut Run, most_steps: u64) {
        let started = Instant::now();
        run.advance(self.stride.min(most_steps));
        self.spent += started.elapsed();
        if self.stride < most_steps && started.elapsed() < Duration::from_millis(50) {
            self.stride *= 2;
        }
    }
}
