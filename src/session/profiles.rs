//! The past of a one-dimensional desert, for its space-time picture.

use std::sync::Arc;

use crate::sim::{Layer, Simulation};

/// When there are this many rows, every other one is dropped.
const MAX_ROWS: usize = 256;

#[derive(Clone)]
pub(crate) struct ProfileHistory {
    /// The depth of sand, at `first_step` and every `steps_per_row` after. It is in cell sides, which a change of
    /// rules leaves alone.
    pub rows: Vec<Arc<[f32]>>,
    pub first_step: u64,
    pub steps_per_row: u64,
}

impl ProfileHistory {
    pub(super) fn new(simulation: &Simulation) -> Self {
        let mut history = Self { rows: Vec::new(), first_step: simulation.steps_taken(), steps_per_row: 1 };
        history.record_if_due(simulation);
        history
    }

    /// From copies of the desert, oldest first. Each stands for the rows since the one before it.
    pub(super) fn of_past<'a>(mut past: impl Iterator<Item = &'a Simulation>) -> Option<Self> {
        let mut history = Self::new(past.next()?);
        for simulation in past {
            while simulation.steps_taken() >= history.next_step() {
                history.record_if_due(simulation);
            }
        }
        Some(history)
    }

    /// The step of the next row.
    pub(super) fn next_step(&self) -> u64 {
        self.first_step + self.rows.len() as u64 * self.steps_per_row
    }

    pub(super) fn record_if_due(&mut self, simulation: &Simulation) {
        if simulation.steps_taken() >= self.next_step() {
            let unit_cells = simulation.settings().height_unit_cells() as f32;
            self.rows.push(simulation.layer(Layer::Sand).cells().iter().map(|depth| depth * unit_cells).collect());
        }
        if self.rows.len() == MAX_ROWS {
            self.rows = self.rows.iter().step_by(2).cloned().collect();
            self.steps_per_row *= 2;
        }
    }

    pub(super) fn discard_after(&mut self, step: u64) {
        self.rows.truncate(((step - self.first_step) / self.steps_per_row) as usize + 1);
    }
}
