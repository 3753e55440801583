//! What one step of the slab model has to do, whichever path does it.

use std::ops::AddAssign;

use super::field::{SlabField, Survey};
use super::lines::{Place, WindLines};
use super::rules::StepRules;
use super::{Clock, supply};
use crate::sim::Settings;
use crate::sim::random::{Purpose, Stream, stream};

/// By a clock that skips polls, a step on a nearly bare field would never end. It stops after this many sweeps.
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
            previous: None,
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

/// Cuts a step into sweeps: one by the plain clock, and more by the others.
pub(super) struct Sweeps {
    clock: Clock,
    cells: usize,
    /// The share of the step still to do.
    left: f64,
    taken: u64,
    /// The share of the sweep before, and the slabs that the step had lifted when it began.
    previous: Option<(f64, u64)>,
}

impl Sweeps {
    /// `lifted` counts from the start of the step.
    pub fn next(&mut self, lifted: u64, count_sandy_cells: impl FnOnce() -> usize) -> Option<Sweep> {
        if self.left <= 0.0 || self.taken == MAX_SWEEPS {
            return None;
        }
        let share = match self.clock {
            Clock::All => self.spend(1.0),
            Clock::Sand => self.spend(count_sandy_cells() as f64 / self.cells as f64),
            Clock::Lifts => self.spend_lifts(lifted)?,
        };
        self.taken += 1;
        Some(Sweep { number: self.taken - 1, share })
    }

    /// The share of the next sweep, if `counted` of its polls will count.
    fn spend(&mut self, counted: f64) -> f64 {
        let share = (self.left / counted).min(1.0);
        self.left -= if counted > 0.0 { counted } else { 1.0 };
        share
    }

    /// Lifts are known only after a sweep, so the last one is cut to length by the rate of the one before.
    fn spend_lifts(&mut self, lifted: u64) -> Option<f64> {
        let mut share = self.left;
        if let Some((previous_share, lifted_before)) = self.previous {
            let counted = (lifted - lifted_before) as f64 / self.cells as f64;
            self.left -= counted;
            if counted == 0.0 || self.left <= 0.0 {
                return None;
            }
            share = (self.left * previous_share / counted).min(1.0);
            if share < 1.0 {
                self.left = 0.0;
            }
        }
        self.previous = Some((share, lifted));
        Some(share)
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
