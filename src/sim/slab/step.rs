//! What one step of the slab model has to do, whichever path does it.

use std::ops::AddAssign;

use super::field::{SlabField, Survey};
use super::lines::{Place, WindLines};
use super::rules::StepRules;
use super::{Clock, supply};
use crate::sim::Settings;
use crate::sim::random::{Purpose, Stream, stream};

/// By the sand clock, a step on a nearly bare field would never end. It stops after this many sweeps.
const MAX_SWEEPS: u64 = 64;

pub(super) struct Step<'a> {
    pub settings: &'a Settings,
    pub number: u64,
    pub lines: WindLines,
    pub survey: Survey,
    pub rules: StepRules,
}

impl<'a> Step<'a> {
    pub fn new(field: &SlabField, settings: &'a Settings, number: u64) -> Self {
        let breeze = settings.wind.at(number, settings.seed);
        let lines = WindLines::new(&settings.lattice, breeze, &mut stream(settings.seed, Purpose::Lines, number, 0));
        let survey = field.survey();
        let rules = StepRules::new(&settings.slab, &lines, &survey);
        Self { settings, number, lines, survey, rules }
    }

    pub fn stream(&self, sweep: u64, region: u64) -> Stream {
        stream(self.settings.seed, Purpose::Polls, self.number, region * MAX_SWEEPS + sweep)
    }

    pub fn sweeps(&self) -> Sweeps {
        Sweeps {
            clock: self.settings.slab.clock,
            cells: self.settings.lattice.cell_count(),
            left: self.rules.poll_share,
            taken: 0,
        }
    }

    pub fn arrivals(&self, sweep: Sweep) -> Vec<Place> {
        let mut random = stream(self.settings.seed, Purpose::Inflow, self.number, sweep.number);
        supply::arrivals(&self.lines, &self.rules, self.settings.sand.inflow * sweep.share, &mut random)
    }
}

/// A run of polls that visits each cell `share` times on average, and at most once.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    pub number: u64,
    pub share: f64,
}

/// Cuts a step into sweeps: one by the plain clock, and more by the sand clock.
pub(super) struct Sweeps {
    clock: Clock,
    cells: usize,
    /// The share of the step still to do.
    left: f64,
    taken: u64,
}

impl Sweeps {
    pub fn next(&mut self, count_sandy_cells: impl FnOnce() -> usize) -> Option<Sweep> {
        if self.left <= 0.0 || self.taken == MAX_SWEEPS {
            return None;
        }
        let counted = match self.clock {
            Clock::All => 1.0,
            Clock::Sand => count_sandy_cells() as f64 / self.cells as f64,
        };
        let sweep = Sweep { number: self.taken, share: (self.left / counted).min(1.0) };
        self.left -= if counted > 0.0 { counted } else { 1.0 };
        self.taken += 1;
        Some(sweep)
    }
}

/// Slabs counted during a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub lifted: u64,
    pub line_steps: u64,
    pub blown_in: u64,
    pub blown_out: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.lifted += other.lifted;
        self.line_steps += other.line_steps;
        self.blown_in += other.blown_in;
        self.blown_out += other.blown_out;
    }
}
