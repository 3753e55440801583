//! A scenario under way.

use std::collections::VecDeque;

use super::{Change, Scenario};
use crate::sim::{Edit, SettingsError, Simulation};

/// A simulation, and the scenario's changes that are still to come.
#[derive(Clone)]
pub struct Run {
    simulation: Simulation,
    pending: VecDeque<Change>,
}

impl Run {
    pub(super) fn new(scenario: &Scenario) -> Result<Self, SettingsError> {
        let simulation = Simulation::new(scenario.settings.clone())?;
        let mut run = Self { simulation, pending: scenario.changes.iter().cloned().collect() };
        run.make_due_changes();
        Ok(run)
    }

    /// The desert as it is now.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// The desert, without the changes still to come.
    pub fn into_simulation(self) -> Simulation {
        self.simulation
    }

    /// Takes `steps` steps, making each change as it falls due.
    pub fn advance(&mut self, steps: u64) {
        let end = self.simulation.steps_taken().saturating_add(steps);
        while self.simulation.steps_taken() < end {
            let stop = self.pending.front().map_or(end, |change| change.step.min(end));
            self.simulation.advance(stop - self.simulation.steps_taken());
            self.make_due_changes();
        }
    }

    /// Makes an edit by hand. The scenario then gives up its own plans for that parameter.
    pub fn edit(&mut self, edit: &Edit) -> Result<(), SettingsError> {
        self.simulation.edit(edit)?;
        self.pending.retain(|change| !change.yields_to(edit));
        Ok(())
    }

    /// A copy to go on from later. It has no working memory, and shares the ground.
    #[allow(dead_code, reason = "only the viewer's timeline asks")]
    pub(crate) fn checkpoint(&self) -> Self {
        self.clone()
    }

    /// The bytes that this copy holds alone, and its even share of the ground. That share changes as other copies
    /// come and go, so a total over copies is exact when it is summed afresh.
    #[allow(dead_code, reason = "only the viewer's timeline asks")]
    pub(crate) fn memory_bytes(&self) -> usize {
        size_of::<Self>() + self.simulation.memory_bytes()
    }

    /// Frees what the next step can make again, to leave room for measuring.
    pub(crate) fn release_working_memory(&mut self) {
        self.simulation.release_working_memory();
    }

    fn make_due_changes(&mut self) {
        while let Some(change) = self.pending.pop_front_if(|change| change.step <= self.simulation.steps_taken()) {
            // Changes were checked at the start. One that edits by hand have since made invalid is left out.
            let _ = self.simulation.edit(&change.edit);
        }
    }
}
