//! Running an experiment's scenarios: at which size, over which seeds, and with a cache of finished runs.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::error::Result;
use crate::analysis::{Measurements, Snapshot};
use crate::scenario::{Run, Scenario};
use crate::studies::batch::in_parallel;

/// The most memory that finished runs may take while they are kept for later claims.
const MAX_CACHE_BYTES: usize = 400 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    /// Small lattices and few seeds.
    Quick,
    /// The papers' own lattices and times.
    Full,
}

pub(crate) struct Lab {
    pub(super) size: Size,
    /// Overrides each claim's number of seeds.
    seeds: Option<u64>,
    /// Finished runs, oldest first.
    cache: Mutex<VecDeque<(Scenario, Run)>>,
}

impl Lab {
    pub fn new(size: Size) -> Self {
        Self { size, seeds: None, cache: Mutex::default() }
    }

    pub fn with_seeds(self, seeds: Option<u64>) -> Self {
        Self { seeds, ..self }
    }

    /// All that a claim's evidence depends on.
    pub(super) fn conditions(&self) -> String {
        format!("Barchan {}, {:?}, seeds {:?}", env!("CARGO_PKG_VERSION"), self.size, self.seeds)
    }

    /// How many seeds to run for a claim whose own number is `default`.
    pub(super) fn seeds(&self, default: u64) -> u64 {
        self.seeds.unwrap_or(default)
    }

    /// The one of two values that suits this lab's size.
    pub(super) fn by_size<T>(&self, quick: T, full: T) -> T {
        if self.size == Size::Quick { quick } else { full }
    }

    /// The preset called `name`, on a lattice of `quick_cells` (width, height) if this lab is quick.
    pub(super) fn preset(&self, name: &str, quick_cells: [usize; 2]) -> Result<Scenario> {
        let mut scenario = Scenario::preset(name)?;
        let lattice = &mut scenario.settings.lattice;
        [lattice.width, lattice.height] = self.by_size(quick_cells, [lattice.width, lattice.height]);
        Ok(scenario)
    }

    /// `scenario` at its last step. It continues the longest earlier run with the same settings and changes, if there is one.
    pub(super) fn run(&self, scenario: &Scenario) -> Result<Run> {
        let earlier = (self.cache().iter())
            .filter(|(done, _)| done.settings == scenario.settings && done.changes == scenario.changes)
            .filter(|(done, _)| done.steps <= scenario.steps)
            .max_by_key(|(done, _)| done.steps)
            .map(|(_, run)| run.clone());
        let mut run = earlier.map_or_else(|| scenario.start(), Ok)?;
        let steps_left = scenario.steps - run.simulation().steps_taken();
        if steps_left > 0 {
            run.advance(steps_left);
            let mut cache = self.cache();
            cache.push_back((scenario.clone(), run.clone()));
            while cache.iter().map(|(_, run)| run.simulation().memory_bytes()).sum::<usize>() > MAX_CACHE_BYTES {
                cache.pop_front();
            }
        }
        Ok(run)
    }

    /// `scenario` at its last step, and what it measures there, for each of the seeds 1 to `seeds`.
    pub(super) fn fields(&self, scenario: &Scenario, seeds: u64) -> Result<Vec<Field>> {
        each_seed(scenario, seeds, |scenario| Ok(Field::of(self.run(scenario)?)))
    }

    fn cache(&self) -> MutexGuard<'_, VecDeque<(Scenario, Run)>> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A run and its measurements.
pub(super) struct Field {
    pub run: Run,
    pub measured: Measurements,
}

impl Field {
    pub fn of(run: Run) -> Self {
        Self { measured: Snapshot::of(run.simulation()).measure(), run }
    }
}

/// `experiment` on `scenario` with each of the seeds 1 to `seeds`, in parallel.
pub(super) fn each_seed<T: Send>(
    scenario: &Scenario,
    seeds: u64,
    experiment: impl Fn(&Scenario) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let seeded = |&seed: &u64| {
        let mut scenario = scenario.clone();
        scenario.settings.seed = seed;
        experiment(&scenario)
    };
    in_parallel(&Vec::from_iter(1..=seeds), seeded).into_iter().collect()
}

/// What was run, in words: `1024×1024, t = 1500, 3 seeds`.
pub(super) fn describe_setup(scenario: &Scenario, seeds: u64) -> String {
    let lattice = &scenario.settings.lattice;
    let cells = match lattice.height {
        1 => format!("{} cells", lattice.width),
        height => format!("{}×{height}", lattice.width),
    };
    format!("{cells}, t = {}, {seeds} seed{}", scenario.steps, if seeds == 1 { "" } else { "s" })
}
