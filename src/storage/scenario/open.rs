//! From a name and its `--set` assignments to a run.

use std::path::Path;

use super::error::OpenError;
use super::imports;
use crate::formats::limits::MAX_SCENARIO_BYTES;
use crate::formats::terrain::Role;
use crate::scenario::imports::GROUND_FILE;
use crate::scenario::{Run, Scenario, preset_text};
use crate::storage::paths::{folder_of, is_bare_word};
use crate::storage::{saved, text};

pub(crate) struct Opened {
    /// At step 0, or where it was saved.
    pub run: Run,
    /// What a restart begins from. For a saved field, its changes include the edits that were made by hand.
    pub scenario: Scenario,
    /// What was assumed or changed in reading, which the user should be told.
    pub notices: Vec<String>,
}

impl Opened {
    /// Reads the files that `scenario` names, and starts it.
    fn start(mut scenario: Scenario) -> Result<Self, OpenError> {
        let notices = imports::read_files(&mut scenario)?;
        Ok(Self { run: scenario.start()?, scenario, notices })
    }
}

/// Opens a preset's name or a file, with each `KEY=VALUE` applied. On a saved field they are edits.
pub(crate) fn open(name: &Path, assignments: &[String]) -> Result<Opened, OpenError> {
    if is_saved_field(name) {
        return resume(name, assignments);
    }
    Opened::start(read_scenario(name)?.with(assignments).map_err(OpenError::Assignment)?)
}

/// Starts `scenario` on the terrain in `file`. `assignments` supply what the file does not state, such as its scale.
pub(crate) fn with_terrain(
    scenario: &Scenario,
    file: &Path,
    role: Role,
    assignments: &[String],
) -> Result<Opened, OpenError> {
    let mut scenario = scenario.clone().without_terrain()?;
    scenario.imports.set_file(GROUND_FILE, file);
    Opened::start(scenario.with((role == Role::Sand).then_some("ground.role=sand"))?.with(assignments)?)
}

/// A preset wins over a file of the same name.
pub(super) fn is_saved_field(name: &Path) -> bool {
    preset_text(&name.to_string_lossy()).is_err() && saved::recognises(name)
}

/// Parses a preset or a scenario file, without reading the files that it names.
pub(super) fn read_scenario(name: &Path) -> Result<Scenario, OpenError> {
    match preset_text(&name.to_string_lossy()) {
        Ok(text) => return Ok(Scenario::parse(text)?),
        Err(unknown) if is_bare_word(name) => return Err(unknown.into()),
        Err(_) => {}
    }
    let text = text::read(name, MAX_SCENARIO_BYTES)
        .map_err(|source| OpenError::UnreadableFile { path: name.to_owned(), source })?;
    if text.trim().is_empty() {
        return Err(OpenError::EmptyFile(name.to_owned()));
    }
    let mut scenario =
        Scenario::parse(&text).map_err(|source| OpenError::InvalidFile { path: name.to_owned(), source })?;
    imports::make_paths_absolute(&mut scenario, folder_of(name));
    Ok(scenario)
}

/// Opens a saved field, and applies `assignments` as edits at the saved step.
pub(super) fn resume(path: &Path, assignments: &[String]) -> Result<Opened, OpenError> {
    let mut run = saved::read(path)?;
    let (settings, step) = (run.simulation().settings().clone(), run.simulation().steps_taken());
    let current = Scenario { settings, steps: run.steps_left(), ..Scenario::default() };
    let mut wanted = current.clone().with(assignments).map_err(OpenError::Assignment)?;
    let notices = imports::read_wind_record(&mut wanted)?;
    // Only the settings and the number of steps may differ.
    if wanted != (Scenario { settings: wanted.settings.clone(), steps: wanted.steps, ..current }) {
        return Err(OpenError::AlreadyStarted { path: path.to_owned(), step });
    }
    run.edit_to(&wanted.settings).map_err(|source| OpenError::RefusedEdit { path: path.to_owned(), step, source })?;
    run.set_steps_left(wanted.steps);
    let so_far = run.scenario();
    let scenario = Scenario { steps: so_far.steps.saturating_add(run.steps_left()), ..so_far };
    Ok(Opened { run, scenario, notices })
}
