//! The field that is running, or two that differ in one setting and keep in step.

use std::sync::Arc;

use crate::scenario::{Run, Scenario, ScenarioError};
use crate::sim::{Edit, SettingsError, Simulation};

/// The one setting in which a second field differs from the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Difference {
    pub key: &'static str,
    pub value: f64,
}

impl Difference {
    pub fn edit(self) -> Edit {
        Edit::number(self.key, self.value)
    }
}

/// What to start from.
pub(crate) struct Opening {
    pub scenario: Arc<Scenario>,
    /// A run of that scenario which is already under way.
    pub resumed: Option<Run>,
    pub difference: Option<Difference>,
}

impl From<Scenario> for Opening {
    fn from(scenario: Scenario) -> Self {
        Self { scenario: Arc::new(scenario), resumed: None, difference: None }
    }
}

impl Opening {
    pub fn resuming(run: Run, scenario: Scenario) -> Self {
        Self { resumed: Some(run), ..scenario.into() }
    }
}

#[derive(Clone)]
pub(super) struct Stage {
    /// One or two.
    pub runs: Vec<Run>,
    /// What a restart begins from: the scenario, with the settings that were changed by hand.
    pub scenario: Arc<Scenario>,
    difference: Option<Difference>,
}

impl Stage {
    pub fn open(Opening { scenario, resumed, difference }: Opening) -> Result<Self, ScenarioError> {
        let mut runs = vec![resumed.map_or_else(|| scenario.start(), Ok)?];
        if let Some(difference) = difference {
            difference.edit().applied_to(&scenario.settings)?;
            let mut second = Scenario::clone(&scenario);
            second.adopt(&difference.edit());
            runs.push(second.start()?);
        }
        Ok(Self { runs, scenario, difference })
    }

    pub fn first(&self) -> &Simulation {
        self.runs[0].simulation()
    }

    pub fn advance(&mut self, steps: u64) {
        self.runs.iter_mut().for_each(|run| run.advance(steps));
    }

    /// Edits both fields alike, but for the setting in which they differ.
    pub fn edit(&mut self, edit: &Edit) -> Result<(), SettingsError> {
        self.runs[0].edit(edit)?;
        if matches!(edit, Edit::Set(..) | Edit::Wind(_)) {
            Arc::make_mut(&mut self.scenario).adopt(edit);
        }
        let (Some(second), Some(difference)) = (self.runs.get_mut(1), self.difference) else { return Ok(()) };
        match edit {
            Edit::Set(key, _) if key == difference.key => Ok(()),
            Edit::Wind(_) if difference.key.starts_with("wind.") => {
                second.edit(edit).and_then(|()| second.edit(&difference.edit()))
            }
            _ => second.edit(edit),
        }
    }

    /// What a clone holds.
    pub fn memory_bytes(&self) -> usize {
        self.runs.iter().map(Run::memory_bytes).sum()
    }
}
