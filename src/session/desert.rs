//! One field, or two that differ in one thing and keep in step.

use std::sync::Arc;

use super::conversion;
use super::difference::{Difference, MAX_STEP_RATIO};
use super::observers::Cut;
use crate::analysis::FieldStrata;
use crate::scenario::{Run, Scenario, ScenarioError};
use crate::sim::parameters::Parameter;
use crate::sim::{Edit, ModelKind, SettingsError, Simulation, Value, World};

/// A desert to open.
pub(crate) struct Opening {
    pub scenario: Scenario,
    /// A run of that scenario that has been built already, and may be under way.
    pub run: Option<Run>,
    /// The beds that the run has laid so far, and the cut to open.
    pub strata: FieldStrata,
}

impl Opening {
    /// Whether its sand is real terrain, whose shapes should be seen before the wind changes them.
    pub fn is_terrain_as_sand(&self) -> bool {
        self.scenario.site.as_ref().is_some_and(|site| site.sand.is_some())
    }
}

impl From<Scenario> for Opening {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, run: None, strata: FieldStrata::default() }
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
    /// With its cells, heights and wind scaled to suit this world.
    World(World),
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
    /// The scenario before any of those changes.
    pub opened: Arc<Scenario>,
    pub difference: Option<Difference>,
    /// The beds from before the first field was opened, of which the timeline knows nothing.
    pub saved_strata: Arc<FieldStrata>,
}

impl Desert {
    pub fn open(Opening { scenario, run, strata }: Opening) -> Result<Self, ScenarioError> {
        let first = run.map_or_else(|| scenario.start(), Ok)?;
        let scenario = Arc::new(scenario);
        Ok(Self {
            runs: vec![first],
            opened: scenario.clone(),
            scenario,
            difference: None,
            saved_strata: Arc::new(strata),
        })
    }

    /// Whether `change` asks for a setting that is in force already, as choosing a menu's current entry does.
    pub fn has_already(&self, change: &Restart) -> bool {
        let settings = self.first().settings();
        match change {
            Restart::Set(key, value) => self.has_value(key, value),
            &Restart::Size { width, height } => (settings.lattice.width, settings.lattice.height) == (width, height),
            &Restart::World(world) => settings.world == world,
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
            Restart::World(world) => {
                difference = difference.map(|difference| difference.on_world(&scenario, world));
                conversion::move_to_world(&mut scenario, world);
            }
            Restart::Compare(wanted) => difference = wanted,
            Restart::WithoutTerrain => {
                scenario =
                    Scenario { title: "Your desert".into(), about: String::new(), ..scenario.without_terrain()? };
            }
        }
        // After a change of model, the two fields may have nothing left to differ in.
        let difference = difference.filter(|difference| difference.suits(&scenario.settings));
        let second = difference.map(|difference| difference.scenario(&scenario)).transpose()?;
        let runs = std::iter::once(&scenario).chain(&second).map(Scenario::start).collect::<Result<_, _>>()?;
        Ok(Self {
            runs,
            scenario: Arc::new(scenario),
            opened: self.opened.clone(),
            difference,
            saved_strata: Arc::default(),
        })
    }

    /// Makes a function that gives one field of a desert as a desert of its own, if there is such a field.
    pub fn isolator(field: usize) -> impl FnMut(&Self) -> Option<Self> {
        // Moments that shared a scenario go on sharing one, since it may hold hours of edits.
        let mut last: Option<(Arc<Scenario>, Difference, Arc<Scenario>)> = None;
        move |desert| {
            let runs = vec![desert.runs.get(field)?.clone()];
            let scenario = match desert.difference.filter(|_| field > 0) {
                None => desert.scenario.clone(),
                Some(difference) => {
                    last.take_if(|(first, known, _)| !Arc::ptr_eq(first, &desert.scenario) || *known != difference);
                    let convert =
                        || (desert.scenario.clone(), difference, Arc::new(difference.adopted_by(&desert.scenario)));
                    last.get_or_insert_with(convert).2.clone()
                }
            };
            Some(Self {
                runs,
                scenario,
                opened: desert.opened.clone(),
                difference: None,
                saved_strata: desert.saved_strata.clone(),
            })
        }
    }

    /// The cut that was open when it was saved.
    pub fn saved_cut(&self) -> Option<Cut> {
        self.saved_strata.cut.as_ref().map(|strata| Cut { field: 0, ends: strata.ends() })
    }

    pub fn first(&self) -> &Simulation {
        self.runs[0].simulation()
    }

    pub fn step(&self) -> u64 {
        self.first().steps_taken()
    }

    /// How many steps `field` takes for each of the first one's.
    pub fn pace(&self, field: usize) -> f64 {
        let ratio = self.first().settings().step_years() / self.runs[field].simulation().settings().step_years();
        if self.keeps_years() && ratio.is_normal() { ratio.min(MAX_STEP_RATIO) } else { 1.0 }
    }

    fn keeps_years(&self) -> bool {
        matches!(self.difference, Some(Difference::Rules(_)))
    }

    /// `steps` are the first field's. A second one under other rules goes to the step that is nearest in years.
    pub fn advance(&mut self, steps: u64) {
        let keeps_years = self.keeps_years();
        self.runs[0].advance(steps);
        let [first, second] = &mut self.runs[..] else { return };
        let behind =
            (first.simulation().years() - second.simulation().years()) / second.simulation().settings().step_years();
        let catching_up = behind.round().clamp(0.0, MAX_STEP_RATIO * steps as f64) as u64;
        second.advance(if keeps_years && behind.is_finite() { catching_up } else { steps });
    }

    /// Edits both fields alike, but for what they differ in. A refused edit changes neither.
    pub fn edit(&mut self, edit: &Edit) -> Result<(), SettingsError> {
        if let Edit::Rules(model) = edit {
            *self = self.under_rules(*model)?;
            return Ok(());
        }
        let (edited, mut second_edits) = (edit.applied_to(self.first().settings())?, Vec::new());
        if let Some((difference, second)) = self.difference.zip(self.runs.get(1).map(Run::simulation)) {
            second_edits = difference.edits(edit, &edited, second.settings(), [self.step(), second.steps_taken()])?;
            second_edits.iter().try_fold(second.settings().clone(), |settings, edit| edit.applied_to(&settings))?;
        }
        self.runs[0].edit(edit)?;
        if matches!(edit, Edit::Set(..) | Edit::Wind(_)) {
            self.adopt(edit);
        }
        second_edits.iter().try_for_each(|edit| self.runs[1].edit(edit))
    }

    /// Keeps an edit of the first field for a restart, which begins under other rules if the scenario has changed them.
    fn adopt(&mut self, edit: &Edit) {
        let (now, scenario) = (self.runs[0].simulation().settings(), Arc::make_mut(&mut self.scenario));
        if now.model == scenario.settings.model {
            return scenario.adopt(edit);
        }
        let edits = Difference::Rules(scenario.settings.model).edits(edit, now, &scenario.settings, [0; 2]);
        edits.iter().flatten().for_each(|edit| scenario.adopt(edit));
    }

    /// Both fields change, unless they differ in their rules. The second goes if nothing then sets it apart.
    fn under_rules(&self, model: ModelKind) -> Result<Self, SettingsError> {
        let (mut new, before) = (self.clone(), self.first().settings());
        new.difference = (self.difference.map(|difference| difference.under_rules(before, model)))
            .filter(|difference| difference.suits(&before.under_rules(model)));
        new.runs.truncate(1 + usize::from(new.difference.is_some()));
        for run in new.runs.iter_mut().take(if self.keeps_years() { 1 } else { 2 }) {
            let edits = conversion::switch(run.simulation().settings(), model, run.simulation().steps_taken());
            edits.iter().try_for_each(|edit| run.edit(edit))?;
        }
        let scenario = Arc::make_mut(&mut new.scenario);
        conversion::switch(&scenario.settings, model, 0).iter().for_each(|edit| scenario.adopt(edit));
        Ok(new)
    }

    /// The cells that are stepped for each step of the first field.
    pub fn cell_steps(&self) -> f64 {
        (0..self.runs.len()).map(|field| self.pace(field)).sum::<f64>()
            * self.first().settings().lattice.cell_count() as f64
    }

    /// The bytes that a clone holds.
    pub fn copy_bytes(&self) -> usize {
        self.runs.iter().map(Run::memory_bytes).sum()
    }
}
