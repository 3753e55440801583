//! One field, or two that differ in one setting and keep in step.

use std::sync::Arc;

use crate::scenario::{Run, Scenario, ScenarioError};
use crate::sim::parameters::Parameter;
use crate::sim::{Edit, SettingsError, Simulation, Value};

/// The one setting in which a second field differs from the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Difference {
    pub key: &'static str,
    pub value: f64,
}

impl Difference {
    fn edit(self) -> Edit {
        Edit::number(self.key, self.value)
    }
}

/// A desert to open.
pub(crate) struct Opening {
    pub scenario: Scenario,
    /// A run of that scenario that has been built already, and may be under way.
    pub run: Option<Run>,
}

impl From<Scenario> for Opening {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, run: None }
    }
}

/// What to change before starting again.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Restart {
    Unchanged,
    /// A parameter that cannot change while the desert runs, by its key.
    Set(&'static str, Value),
    Size {
        width: usize,
        height: usize,
    },
    Seed(u64),
    /// Adds this to the seed.
    AdvanceSeed(u64),
    /// Beside a second field, or alone again.
    Compare(Option<Difference>),
    WithoutTerrain,
}

#[derive(Clone)]
pub(super) struct Desert {
    /// One or two.
    pub runs: Vec<Run>,
    /// What a restart begins from: the scenario, with the settings that were changed by hand.
    pub scenario: Arc<Scenario>,
    pub difference: Option<Difference>,
}

impl Desert {
    pub fn open(Opening { scenario, run }: Opening) -> Result<Self, ScenarioError> {
        let first = run.map_or_else(|| scenario.start(), Ok)?;
        Ok(Self { runs: vec![first], scenario: Arc::new(scenario), difference: None })
    }

    /// Whether `change` asks for a setting that is in force already, as choosing a menu's current entry does.
    pub fn has_already(&self, change: &Restart) -> bool {
        let settings = self.first().settings();
        match change {
            Restart::Set(key, value) => self.has_value(key, value),
            &Restart::Size { width, height } => (settings.lattice.width, settings.lattice.height) == (width, height),
            _ => false,
        }
    }

    pub fn has_value(&self, key: &str, value: &Value) -> bool {
        Parameter::named(key).is_ok_and(|parameter| parameter.get(self.first().settings()) == *value)
    }

    /// This desert at step 0, with `change` made.
    pub fn restarted(&self, change: Restart) -> Result<Self, ScenarioError> {
        let (mut scenario, mut difference) = (Scenario::clone(&self.scenario), self.difference);
        let settings = &mut scenario.settings;
        match change {
            Restart::Unchanged => {}
            Restart::Set(key, value) => Parameter::named(key)?.set(settings, &value)?,
            Restart::Size { width, height } => (settings.lattice.width, settings.lattice.height) = (width, height),
            Restart::Seed(seed) => settings.seed = seed,
            Restart::AdvanceSeed(by) => settings.seed = settings.seed.wrapping_add(by),
            Restart::Compare(wanted) => difference = wanted,
            Restart::WithoutTerrain => {
                scenario =
                    Scenario { title: "Your desert".into(), about: String::new(), ..scenario.without_terrain()? };
            }
        }
        let mut second = None;
        // After a change of model, the two fields may have nothing left to differ in.
        if let Some(wanted) = difference.take()
            && scenario.settings.uses(Parameter::named(wanted.key)?)
        {
            wanted.edit().applied_to(&scenario.settings)?;
            second.insert(scenario.clone()).adopt(&wanted.edit());
            difference = Some(wanted);
        }
        let runs = std::iter::once(&scenario).chain(&second).map(Scenario::start).collect::<Result<_, _>>()?;
        Ok(Self { runs, scenario: Arc::new(scenario), difference })
    }

    pub fn first(&self) -> &Simulation {
        self.runs[0].simulation()
    }

    pub fn step(&self) -> u64 {
        self.first().steps_taken()
    }

    pub fn advance(&mut self, steps: u64) {
        self.runs.iter_mut().for_each(|run| run.advance(steps));
    }

    /// Edits both fields alike, but for the setting in which they differ. A refused edit changes neither.
    pub fn edit(&mut self, edit: &Edit) -> Result<(), SettingsError> {
        let second_edits = match (self.difference, edit) {
            (None, _) => Vec::new(),
            (Some(difference), Edit::Set(key, _)) if key == difference.key => Vec::new(),
            (Some(difference), Edit::Wind(_)) if difference.key.starts_with("wind.") => {
                vec![edit.clone(), difference.edit()]
            }
            (Some(_), _) => vec![edit.clone()],
        };
        for edit in &second_edits {
            edit.applied_to(self.runs[1].simulation().settings())?;
        }
        self.runs[0].edit(edit)?;
        if matches!(edit, Edit::Set(..) | Edit::Wind(_)) {
            Arc::make_mut(&mut self.scenario).adopt(edit);
        }
        second_edits.iter().try_for_each(|edit| self.runs[1].edit(edit))
    }

    pub fn cell_count(&self) -> usize {
        self.runs.len() * self.first().settings().lattice.cell_count()
    }

    /// The bytes that a clone holds.
    pub fn copy_bytes(&self) -> usize {
        self.runs.iter().map(Run::memory_bytes).sum()
    }
}
