//! The benchmark: the tuned path timed beside the reference, on developed fields.

mod airflow;
mod watching;

use std::time::{Duration, Instant};

use rayon::ThreadPoolBuilder;
use serde::Serialize;

use crate::scenario::{Scenario, ScenarioError};
use crate::sim::simd::SimdLevel;
use crate::sim::{Engine, Simulation};

/// Fields are grown at this size and tiled, so that every size has the same dunes.
const GROWN_SIDE: usize = 512;
/// The cases take this many turns, one after another, and the median counts. A shared machine speeds up
/// and slows down from second to second, so a ratio is taken within each turn.
const TURNS: usize = 9;
const TURN_TIME: Duration = Duration::from_millis(150);

/// A name, a preset, changes to it, and the steps that it takes to develop.
type Field = (&'static str, &'static str, &'static [&'static str], u64);

const SLAB_FIELDS: &[Field] = &[
    ("barchans", "barchans", &[], 500),
    ("deep sand", "transverse", &[], 400),
    ("oblique wind", "barchans", &["wind.from_deg=235"], 500),
    ("deep oblique", "transverse", &["wind.from_deg=235"], 400),
    ("plants", "barchans", &["changes=[{step=400,set={plants.growth=0.05}}]"], 560),
];

/// Places in `SLAB_FIELDS` of the same desert under a wind from 270° and from 235°.
const BEARING_PAIRS: [(usize, usize); 2] = [(0, 2), (1, 3)];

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
    /// Slabs a second in each turn.
    pub turns: Vec<f64>,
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
    #[error(transparent)]
    Airflow(#[from] crate::airflow::AirflowError),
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

pub(crate) const FIELD_COUNT: usize = SLAB_FIELDS.len() + CONTINUUM_FIELDS.len() + WATCHED_FIELDS.len() + 1;

/// Calls `starting` with the name of each field.
pub(crate) fn run(mut starting: impl FnMut(&str)) -> Result<Report, BenchError> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut report = Report { vectors: SimdLevel::best().name(), cores, timings: Vec::new(), ratios: Vec::new() };
    let mut slab_fields = Vec::new();
    for grown @ &(field, ..) in SLAB_FIELDS {
        starting(field);
        let grown = grow(grown)?;
        let timings =
            time([PORTABLE, REFERENCE, ONE_THREAD, TWO_THREADS, SMALL, LARGE].map(|case| (field, &grown, case)))?;
        let [_, reference, one, two, small, large] = &timings;
        report.at_least("one thread against the reference", field, one.against(reference), 8.0);
        report.at_least("two threads against one", field, two.against(one), 1.7);
        report.at_most("time per slab at 4096² against 512²", field, small.against(large), 1.3);
        report.at_most("bytes a cell", field, one.bytes_per_cell, 16.0);
        report.timings.extend(timings);
        slab_fields.push((field, grown));
    }
    for (straight, oblique) in BEARING_PAIRS {
        let [straight, oblique] =
            time([straight, oblique].map(|field| (slab_fields[field].0, &slab_fields[field].1, ONE_THREAD)))?;
        report.at_least("bearing 235 against 270", oblique.field, oblique.against(&straight), 0.75);
    }
    for grown @ &(field, ..) in CONTINUUM_FIELDS {
        starting(field);
        let grown = grow(grown)?;
        let timings = time([PORTABLE, REFERENCE, ONE_THREAD, TWO_THREADS].map(|case| (field, &grown, case)))?;
        report.at_least("one thread against the reference", field, timings[2].against(&timings[1]), 5.0);
        report.timings.extend(timings);
    }
    for &(field, preset) in WATCHED_FIELDS {
        starting(field);
        report.at_least("viewer's steps against run", field, watching::ratio(&Scenario::preset(preset)?)?, 0.8);
    }
    starting(airflow::FIELD);
    report.at_most("seconds to solve the airflow", airflow::FIELD, airflow::seconds()?, 20.0);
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

impl Timing {
    /// How many times as many slabs a second this moved as `other`.
    fn against(&self, other: &Self) -> f64 {
        median(self.turns.iter().zip(&other.turns).map(|(own, other)| own / other))
    }
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

fn time<const N: usize>(cases: [(&'static str, &Simulation, Case); N]) -> Result<[Timing; N], BenchError> {
    let pools = [ThreadPoolBuilder::new().num_threads(1).build()?, ThreadPoolBuilder::new().num_threads(2).build()?];
    let mut runs = cases.map(|(field, grown, case)| {
        let mut simulation = grown.tiled(case.side / GROWN_SIDE);
        simulation.set_engine(case.engine);
        // Working memory is taken by the first step.
        simulation.step();
        (field, case, simulation, Vec::new())
    });
    for _ in 0..TURNS {
        for (_, case, simulation, turns) in &mut runs {
            // Every turn starts from the same field, so that a fast path does not age its dunes.
            turns.push(pools[case.threads - 1].install(|| rates(&mut simulation.clone())));
        }
    }
    Ok(runs.map(|(field, Case { side, engine, threads }, simulation, turns)| {
        let (slabs, steps): (Vec<f64>, Vec<f64>) = turns.into_iter().unzip();
        let path = match engine {
            Engine::Tuned => "tuned",
            Engine::Portable => "portable",
            Engine::Reference => "reference",
        };
        Timing {
            field,
            side,
            path,
            threads,
            slabs_per_second: median(slabs.clone()),
            steps_per_second: median(steps),
            bytes_per_cell: simulation.memory_bytes() as f64 / side.pow(2) as f64,
            turns: slabs,
        }
    }))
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
