//! The profile of a one-dimensional desert, and its past.

use std::sync::Arc;

use crate::sim::{Layer, Simulation};

/// When the past has this many rows, every other one is dropped.
const MOST_ROWS: usize = 256;

/// Heights are in the model's own units, unsmoothed.
pub(crate) struct Profiles {
    pub surface: Vec<f32>,
    pub ground: Vec<f32>,
    /// The depth of sand at `first_step` and every `steps_per_row` after.
    pub past: Vec<Arc<[f32]>>,
    pub first_step: u64,
    pub steps_per_row: u64,
}

pub(super) struct History {
    rows: Vec<Arc<[f32]>>,
    first_step: u64,
    steps_per_row: u64,
}

impl History {
    pub fn new(simulation: &Simulation) -> Self {
        let mut history = Self { rows: Vec::new(), first_step: simulation.steps_taken(), steps_per_row: 1 };
        history.record(simulation);
        history
    }

    pub fn next_step(&self) -> u64 {
        self.first_step + self.rows.len() as u64 * self.steps_per_row
    }

    pub fn record(&mut self, simulation: &Simulation) {
        if simulation.steps_taken() >= self.next_step() {
            self.rows.push(simulation.layer(Layer::Sand).cells().into());
        }
        if self.rows.len() == MOST_ROWS {
            self.rows = self.rows.iter().step_by(2).cloned().collect();
            self.steps_per_row *= 2;
        }
    }

    pub fn forget_after(&mut self, simulation: &Simulation) {
        self.rows.truncate(self.rows_until(simulation));
    }

    fn rows_until(&self, simulation: &Simulation) -> usize {
        self.rows.len().min(((simulation.steps_taken() - self.first_step) / self.steps_per_row) as usize + 1)
    }

    pub fn profiles(&self, simulation: &Simulation) -> Profiles {
        let [surface, ground] = [Layer::Surface, Layer::Ground].map(|layer| simulation.layer(layer).cells().to_vec());
        let past = self.rows[..self.rows_until(simulation)].to_vec();
        Profiles { surface, ground, past, first_step: self.first_step, steps_per_row: self.steps_per_row }
    }
}
