//! One step's run, watched so that its readings can be taken.

use std::collections::BTreeMap;

use super::Step;
use super::measures::{Journey, Moment, Needs};
use super::reading::Reading;
use crate::analysis::{Measurements, Snapshot, Strata, Tracker, Winds, wrapped};
use crate::sim::{Edges, Lattice, Simulation};

/// Even a small dune moves less than its own length in this many steps.
const TRACKING_STEPS: u64 = 10;

/// What one reading found.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub label: String,
    /// With its unit.
    pub value: String,
    pub is_as_expected: bool,
}

pub(crate) struct Trial {
    readings: Vec<Reading>,
    end_step: u64,
    is_tracking: bool,
    tracker: Tracker,
    strata: Option<Strata>,
    first: Moment,
    latest: Moment,
}

impl Trial {
    /// Starts to watch. Call it once the user has acted.
    pub fn begin(step: &Step, simulation: &Simulation) -> Self {
        let needs = |needs| step.readings.iter().any(|reading| reading.needs() == needs);
        let mut strata =
            step.view.section.filter(|_| needs(Needs::Beds)).map(|ends| Strata::new(ends, simulation.settings()));
        strata.iter_mut().for_each(|strata| strata.record(simulation));
        let mut tracker = Tracker::default();
        let first = moment(tracker.measure(&Snapshot::of(simulation)), simulation);
        Self {
            readings: step.readings.clone(),
            end_step: simulation.steps_taken().saturating_add(step.run_steps),
            is_tracking: needs(Needs::Tracking),
            tracker,
            strata,
            latest: first.clone(),
            first,
        }
    }

    /// The most steps to take before the next `look`.
    pub fn steps_to_next_look(&self, simulation: &Simulation) -> u64 {
        let next_bed = self.strata.as_ref().map_or(u64::MAX, Strata::next_step);
        self.next_survey().min(next_bed).saturating_sub(simulation.steps_taken())
    }

    /// Takes whatever measurements are due. Looking more often changes nothing.
    pub fn look(&mut self, simulation: &Simulation) {
        let step = simulation.steps_taken();
        if let Some(strata) = self.strata.as_mut().filter(|strata| step >= strata.next_step()) {
            strata.record(simulation);
        }
        if step >= self.next_survey() && !self.is_over(simulation) {
            let mut now = moment(self.tracker.measure(&Snapshot::of(simulation)), simulation);
            now.journeys = journeys(&self.latest, &now.measured, &simulation.settings().lattice);
            now.dips = self.strata.as_ref().map(Strata::dips);
            self.latest = now;
        }
    }

    /// Whether the run has ended, and been looked at since.
    pub fn is_over(&self, simulation: &Simulation) -> bool {
        self.latest.measured.step.min(simulation.steps_taken()) >= self.end_step
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        let moment = |reading: &Reading| if reading.is_before_run { &self.first } else { &self.latest };
        self.readings.iter().map(|reading| reading.outcome(moment(reading))).collect()
    }

    fn next_survey(&self) -> u64 {
        if self.is_tracking { self.end_step.min(self.latest.measured.step + TRACKING_STEPS) } else { self.end_step }
    }
}

fn moment(measured: Measurements, simulation: &Simulation) -> Moment {
    let settings = simulation.settings();
    Moment {
        cell_m: settings.lattice.cell_m,
        height_unit_m: settings.lattice.cell_m * settings.height_unit_cells(),
        downwind_deg: Winds::of(&settings.wind, measured.step).resultant_from_deg().map(|from_deg| from_deg + 180.0),
        journeys: BTreeMap::new(),
        dips: None,
        measured,
    }
}

/// Each dune's journey so far. A leg in which it merged or split is left out, since its centre jumped.
fn journeys(earlier: &Moment, now: &Measurements, lattice: &Lattice) -> BTreeMap<u64, Journey> {
    let places: BTreeMap<_, _> = earlier.measured.dunes.iter().map(|dune| (dune.id, dune.position)).collect();
    let shortest = |cells: f64, side: usize| match lattice.edges {
        Edges::Periodic => wrapped(cells, side as f64),
        Edges::Open => cells,
    };
    let journeys = now.dunes.iter().filter_map(|dune| {
        let (so_far, from) = (earlier.journeys.get(&dune.id).copied(), places.get(&dune.id)?);
        if dune.speed_cells_per_step.is_none() {
            return Some((dune.id, so_far?));
        }
        let mut journey = so_far.unwrap_or_default();
        for (axis, side) in [lattice.width, lattice.height].into_iter().enumerate() {
            journey.moved_cells[axis] += shortest(dune.position[axis] - from[axis], side);
        }
        journey.steps += now.step - earlier.measured.step;
        Some((dune.id, journey))
    });
    journeys.collect()
}
