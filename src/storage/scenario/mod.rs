//! The one way in for a preset, a scenario file or a saved field.

mod imports;
mod origin;
#[cfg(test)]
mod tests;

pub(crate) use imports::with_terrain;
pub(crate) use origin::{Assignment, Origin};

use std::fmt::Display;
use std::path::Path;

use crate::formats::saved;
use crate::scenario::{Run, Scenario, ScenarioError, preset_text};
use crate::storage::folder_of;
use crate::storage::is_bare_word;
use crate::storage::text;

/// Room for some hours of brushing.
pub(crate) const MAX_SCENARIO_BYTES: u64 = 16 << 20;

/// Input that cannot be opened. The message names the file or key, and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct OpenError(String);

impl From<ScenarioError> for OpenError {
    fn from(error: ScenarioError) -> Self {
        Self(error.to_string())
    }
}

impl From<saved::ReadError> for OpenError {
    fn from(error: saved::ReadError) -> Self {
        Self(error.to_string())
    }
}

pub(crate) struct Opened {
    /// At step 0, or where it was saved.
    pub run: Run,
    /// What a restart begins from. For a saved field, its changes include the edits that were made by hand.
    pub scenario: Scenario,
    /// What was assumed or changed in reading, which the user should be told.
    pub notices: Vec<String>,
}

/// Opens a preset's name or a file, with each `KEY=VALUE` applied. On a saved field they are edits.
pub(crate) fn open(name: &Path, assignments: &[String]) -> Result<Opened, OpenError> {
    if is_saved(name) {
        return resume(name, assignments);
    }
    let (scenario, notices) = load(name, assignments)?;
    Ok(Opened { run: scenario.start()?, scenario, notices })
}

/// As [`open`], without building the desert. A saved field gives the scenario that replays it from step 0.
pub(crate) fn load(name: &Path, assignments: &[String]) -> Result<(Scenario, Vec<String>), OpenError> {
    let scenario = if is_saved(name) { whole_scenario(&saved::read(name)?) } else { parse(name)? };
    let mut scenario = scenario.with(assignments).map_err(blame_assignment)?;
    let notices = imports::resolve(&mut scenario)?;
    Ok((scenario, notices))
}

fn is_saved(name: &Path) -> bool {
    preset_text(&name.to_string_lossy()).is_err() && saved::recognises(name)
}

fn whole_scenario(run: &Run) -> Scenario {
    let scenario = run.scenario();
    Scenario { steps: scenario.steps.saturating_add(run.steps_left()), ..scenario }
}

fn blame_assignment(error: impl Display) -> OpenError {
    OpenError(format!("--set: {error}"))
}

fn parse(name: &Path) -> Result<Scenario, OpenError> {
    match preset_text(&name.to_string_lossy()) {
        Ok(text) => return Ok(Scenario::parse(text)?),
        Err(unknown) if is_bare_word(name) => return Err(unknown.into()),
        Err(_) => {}
    }
    let text = text::read(name, MAX_SCENARIO_BYTES)
        .map_err(|error| OpenError(format!("cannot read the scenario {}: {error}", name.display())))?;
    if text.trim().is_empty() {
        return Err(OpenError(format!("the scenario {} is empty", name.display())));
    }
    let mut scenario = Scenario::parse(&text).map_err(|error| OpenError(format!("{}: {error}", name.display())))?;
    imports::locate(&mut scenario, folder_of(name));
    Ok(scenario)
}

fn resume(path: &Path, assignments: &[String]) -> Result<Opened, OpenError> {
    let mut run = saved::read(path)?;
    let (settings, step) = (run.simulation().settings().clone(), run.simulation().steps_taken());
    let refuse = |error: &dyn Display| OpenError(format!("{} was saved at step {step}, and {error}", path.display()));
    let now = Scenario { settings, steps: run.steps_left(), ..Scenario::default() };
    let mut wanted = now.clone().with(assignments).map_err(blame_assignment)?;
    let notices = imports::read_record(&mut wanted)?;
    if wanted != (Scenario { settings: wanted.settings.clone(), steps: wanted.steps, ..now }) {
        return Err(refuse(&"its title, terrain and changes can only be set before the first step"));
    }
    run.edit_to(&wanted.settings).map_err(|error| refuse(&error))?;
    run.set_steps_left(wanted.steps);
    Ok(Opened { scenario: whole_scenario(&run), run, notices })
}
