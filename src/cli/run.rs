//! `barchan run`

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::common::{Common, Interruption, progress_bar};
use super::{Failure, print, tell};
use crate::analysis::{Snapshot, Tracker};
use crate::figures::space_time::SpaceTime;
use crate::formats::series::{DEFAULT_INTERVAL_STEPS, Series};
use crate::formats::summary;
use crate::scenario::Run;
use crate::storage::run_folder::{self, Results};
use crate::storage::{prepare_folder, saved};

pub(super) const DEFAULT_FOLDER: &str = "barchan-out";
pub(super) const PICTURE: &str = run_folder::RELIEF;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A preset's name, a .toml file or a saved .barchan field
    scenario: PathBuf,
    #[command(flatten)]
    common: Common,
    /// Steps to take; for a saved field, further steps [default: up to the scenario's end]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The folder to write into
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,
    /// Steps between the rows of series.csv; 0 measures only the end
    #[arg(long, value_name = "N", default_value_t = DEFAULT_INTERVAL_STEPS)]
    every: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut run = arguments.common.open(&arguments.scenario)?.run;
    match (arguments.steps, run.simulation().steps_taken()) {
        (Some(steps), _) => run.set_steps_left(steps),
        (None, step @ 1..) if run.steps_left() == 0 => {
            tell(&format!("This field's run ended at step {step}. Give --steps N to take N more."));
        }
        (None, _) => {}
    }
    let summary = run_measuring(run, &arguments.out, arguments.every)?;
    tell(&format!("Wrote {}", arguments.out.join(PICTURE).display()));
    print(&summary)
}

/// Takes the steps that `run` has left, writes its files, and returns the text of its summary.
pub(super) fn run_into(run: Run, folder: &Path) -> Result<String, Failure> {
    run_measuring(run, folder, DEFAULT_INTERVAL_STEPS)
}

fn run_measuring(mut run: Run, folder: &Path, every: u64) -> Result<String, Failure> {
    let interruption = Interruption::listen()?;
    prepare_folder(folder)?;
    let (first_step, field) = (run.simulation().steps_taken(), folder.join(run_folder::SAVED_FIELD));
    let mut series = Series::default();
    let mut history = SpaceTime::new(run.simulation(), run.steps_left());
    let (mut tracker, mut stepper) = (Tracker::default(), Stepper { spent: Duration::ZERO, stride: 1 });
    let bar = progress_bar(run.steps_left(), "steps");
    let measured = loop {
        let step = run.simulation().steps_taken();
        if let Some(history) = history.as_mut().filter(|history| step.is_multiple_of(history.interval_steps)) {
            history.push(run.simulation());
        }
        let is_over = run.steps_left() == 0 || interruption.has_come();
        if is_over {
            // First of all the files, since the others can be made again from it.
            saved::write(&field, &run)?;
        }
        if is_over || (every > 0 && step.is_multiple_of(every)) {
            run.release_working_memory();
            let measured = tracker.measure(&Snapshot::of(run.simulation()));
            series.push(&measured);
            if is_over {
                break measured;
            }
        }
        let periods = [every, history.as_ref().map_or(0, |history| history.interval_steps)];
        let waits = periods.into_iter().filter(|&period| period > 0).map(|period| period - step % period);
        let most_steps = waits.fold(run.steps_left(), u64::min);
        stepper.advance(&mut run, most_steps);
        bar.set_position(run.simulation().steps_taken() - first_step);
    };
    bar.finish_and_clear();

    let simulation = run.simulation();
    let summary = format!("{:#}\n", summary::json(simulation, stepper.spent, &measured));
    let results = Results { simulation, series: &series, space_time: history.as_ref(), summary_json: &summary };
    run_folder::write_results(folder, &results)?;
    if run.steps_left() > 0 {
        let (step, field) = (simulation.steps_taken(), field.display());
        return Err(Failure::Other(format!(
            "stopped at step {step}, and saved; `barchan run {field}` goes on from there"
        )));
    }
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
