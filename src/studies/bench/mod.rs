//! The benchmark: the tuned path timed beside the reference, on developed fields.

mod watching;

use std::time::{Duration, Instant};

use rayon::ThreadPoolBuilder;
use serde::Serialize;

use crate::scenario::{Scenario, ScenarioError};
use crate::sim::vectors::Vectors;
use crate::sim::{Engine, Simulation};

/// Fields are grown at this size and tiled, so that every size has the same dunes.
const GROWN_SIDE: usize = 512;
/// Each case is timed in turn this many times, and its best counts: other work only ever slows it.
const TURNS: usize = 5;
const TURN_TIME: Duration = Duration::from_millis(250);

/// A name, a preset, changes to it, and the steps that it takes to develop.
type Field = (&'static str, &'static str, &'static [&'static str], u64);

const SLAB_FIELDS: &[Field] = &[
    ("barchans", "barchans", &[], 500),
    ("deep sand", "transverse", &[], 400),
    ("oblique wind", "barchans", &["wind.from_deg=235"], 500),
    ("deep oblique", "transverse", &["wind.from_deg=235"], 400),
    ("plants", "barchans", &["changes=[{step=400,set={plants.growth=0.05}}]"], 560),
];

const CONTINUUM_FIELDS: &[Field] = &[
    ("continuum", "barchans", &["model=continuum"], 300),
    ("continuum 235", "barchans", &["model=continuum", "wind.from_deg=235", "plants.growth=0.05"], 300),
];

/// A name and a preset, at its own size.
const WATCHED_FIELDS: &[(&str, &str)] = &[("barchans", "barchans"), ("deep sand", "transverse")];

#[derive(Serialize)]
pub(crate) struct Timing {
    pub field: &'static str,
    pub side: usize,
    pub path: &'static str,
    pub threads: usize,
    pub slabs_per_second: f64,
    pub steps_per_second: f64,
    pub bytes_per_cell: f64,
}

#[derive(Serialize)]
pub(crate) struct Ratio {
    pub measure: &'static str,
    pub field: &'static str,
    pub value: f64,
    pub target: String,
    pub met: bool,
}

#[derive(Serialize)]
pub(crate) struct Report {
    pub vectors: &'static str,
    pub cores: usize,
    pub timings: Vec<Timing>,
    pub ratios: Vec<Ratio>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum BenchError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error("cannot start threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("cannot start a thread: {0}")]
    Thread(#[from] std::io::Error),
}

#[derive(Clone, Copy)]
struct Case {
    side: usize,
    engine: Engine,
    threads: usize,
}

const REFERENCE: Case = Case { side: 1024, engine: Engine::Reference, threads: 1 };
const PORTABLE: Case = Case { engine: Engine::Portable, ..REFERENCE };
const ONE_THREAD: Case = Case { engine: Engine::Tuned, ..REFERENCE };
const TWO_THREADS: Case = Case { threads: 2, ..ONE_THREAD };
const SMALL: Case = Case { side: 512, ..ONE_THREAD };
const LARGE: Case = Case { side: 4096, ..ONE_THREAD };

pub(crate) const FIELD_COUNT: usize = SLAB_FIELDS.len() + CONTINUUM_FIELDS.len() + WATCHED_FIELDS.len();

/// Calls `starting` with the name of each field.
pub(crate) fn run(mut starting: impl FnMut(&str)) -> Result<Report, BenchError> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut report = Report { vectors: Vectors::best().name(), cores, timings: Vec::new(), ratios: Vec::new() };
    for grown @ &(field, ..) in SLAB_FIELDS {
        starting(field);
        let timings = time(field, &grow(grown)?, [REFERENCE, PORTABLE, ONE_THREAD, TWO_THREADS, SMALL, LARGE])?;
        let [reference, _, one, two, small, large] = timings.each_ref().map(|timing| timing.slabs_per_second);
        report.at_least("one thread against the reference", field, one / reference, 8.0);
        report.at_least("two threads against one", field, two / one, 1.7);
        report.at_most("time per slab at 4096² against 512²", field, small / large, 1.3);
        report.at_most("bytes a cell", field, timings[2].bytes_per_cell, 16.0);
        report.timings.extend(timings);
    }
    for (oblique, straight) in [("oblique wind", "barchans"), ("deep oblique", "deep sand")] {
        let rate = |field: &str| {
            report
                .timings
                .iter()
                .find(|timing| timing.field == field && timing.path == "tuned")
                .map_or(f64::NAN, |timing| timing.slabs_per_second)
        };
        report.at_least("bearing 235 against 270", oblique, rate(oblique) / rate(straight), 0.75);
    }
    for grown @ &(field, ..) in CONTINUUM_FIELDS {
        starting(field);
        let timings = time(field, &grow(grown)?, [REFERENCE, PORTABLE, ONE_THREAD, TWO_THREADS])?;
        report.at_least(
            "one thread against the reference",
            field,
            timings[2].steps_per_second / timings[0].steps_per_second,
            5.0,
        );
        report.timings.extend(timings);
    }
    for &(field, preset) in WATCHED_FIELDS {
        starting(field);
        report.at_least("viewer's steps against run", field, watching::ratio(&Scenario::preset(preset)?)?, 0.8);
    }
    report.ratios.sort_by_key(|ratio| ratio.measure);
    Ok(report)
}

fn grow(&(_, preset, changes, steps): &Field) -> Result<Simulation, ScenarioError> {
    let size = [format!("lattice.width={GROWN_SIDE}"), format!("lattice.height={GROWN_SIDE}")];
    let mut run = Scenario::preset(preset)?.with(changes)?.with(size)?.start()?;
    run.advance(steps);
    Ok(run.into_simulation())
}

impl Report {
    fn at_least(&mut self, measure: &'static str, field: &'static str, value: f64, target: f64) {
        self.ratios.push(Ratio { measure, field, value, target: format!("≥ {target}"), met: value >= target });
    }

    fn at_most(&mut self, measure: &'static str, field: &'static str, value: f64, target: f64) {
        self.ratios.push(Ratio { measure, field, value, target: format!("≤ {target}"), met: value <= target });
    }
}

fn time<const N: usize>(field: &'static str, grown: &Simulation, cases: [Case; N]) -> Result<[Timing; N], BenchError> {
    let pools = [ThreadPoolBuilder::new().num_threads(1).build()?, ThreadPoolBuilder::new().num_threads(2).build()?];
    let mut runs = cases.map(|case| {
        let mut simulation = grown.tiled(case.side / GROWN_SIDE);
        simulation.set_engine(case.engine);
        // Working memory is taken by the first step.
        simulation.step();
        let path = match case.engine {
            Engine::Tuned => "tuned",
            Engine::Portable => "portable",
            Engine::Reference => "reference",
        };
        let bytes_per_cell = simulation.memory_bytes() as f64 / case.side.pow(2) as f64;
        let Case { side, threads, .. } = case;
        (
            simulation,
            Timing { field, side, path, threads, slabs_per_second: 0.0, steps_per_second: 0.0, bytes_per_cell },
        )
    });
    for _ in 0..TURNS {
        for (simulation, timing) in &mut runs {
            // Every turn starts from the same field, so that a fast path does not age its dunes.
            let mut simulation = simulation.clone();
            let (slabs_per_second, steps_per_second) = pools[timing.threads - 1].install(|| rates(&mut simulation));
            if slabs_per_second > timing.slabs_per_second {
                (timing.slabs_per_second, timing.steps_per_second) = (slabs_per_second, steps_per_second);
            }
        }
    }
    Ok(runs.map(|(_, timing)| timing))
}

/// Slabs and steps a second.
fn rates(simulation: &mut Simulation) -> (f64, f64) {
    // The first step of a copy also pays for its memory.
    simulation.step();
    let (moved, steps, started) = (simulation.sand_moved(), simulation.steps_taken(), Instant::now());
    while started.elapsed() < TURN_TIME {
        simulation.step();
    }
    let seconds = started.elapsed().as_secs_f64();
    ((simulation.sand_moved() - moved) / seconds, (simulation.steps_taken() - steps) as f64 / seconds)
}
