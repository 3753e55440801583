//! From a name and its `--set` assignments to a run.

use std::path::Path;

use super::error::OpenError;
use super::imports;
use crate::analysis::FieldStrata;
use crate::formats::limits::MAX_SCENARIO_BYTES;
use crate::formats::terrain::{Role, TerrainError};
use crate::scenario::imports::GROUND_FILE;
use crate::scenario::{Run, Scenario, preset_text};
use crate::sim::ModelKind;
use crate::storage::paths::{folder_of, is_bare_word, name_of};
use crate::storage::{saved, terrain, text};

/// What a terrain file is run in when it is opened by itself: a piece of a sand sea, fed from upwind.
const BARE_TERRAIN: &str = r#"
model = "saltation"
lattice.edges = "open"
sand.inflow = 1
ground.role = "sand"
"#;

pub(crate) struct Opened {
    /// At step 0, or where it was saved.
    pub run: Run,
    /// What a restart begins from. For a saved field, its changes include the edits that were made by hand.
    pub scenario: Scenario,
    /// Those that a field was saved with.
    pub strata: FieldStrata,
    /// What was assumed or changed in reading, which the user should be told.
    pub notices: Vec<String>,
}

impl Opened {
    /// Reads the files that `scenario` names, and starts it.
    fn start(mut scenario: Scenario) -> Result<Self, OpenError> {
        let notices = imports::read_files(&mut scenario)?;
        Ok(Self { run: scenario.start()?, scenario, strata: FieldStrata::default(), notices })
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
///
/// Sand is run by the physical rules, which keep its heights, unless its relief is too much for them.
pub(crate) fn with_terrain(
    scenario: &Scenario,
    file: &Path,
    role: Role,
    assignments: &[String],
) -> Result<Opened, OpenError> {
    let mut scenario = scenario.clone().without_terrain()?;
    scenario.imports.set_file(GROUND_FILE, file);
    let scenario = scenario.with((role == Role::Sand).then_some("ground.role=sand"))?.with(assignments)?;
    if role == Role::Sand && !scenario.settings.description().is_physical {
        // The changes and the speed were meant for the other model.
        let settings = scenario.settings.under_rules(ModelKind::PHYSICAL);
        match Opened::start(Scenario { settings, changes: Vec::new(), steps_per_second: None, ..scenario.clone() }) {
            Err(OpenError::Terrain(TerrainError::TooHigh { .. })) => {}
            opened => return opened,
        }
    }
    Opened::start(scenario)
}

/// A preset wins over a file of the same name.
pub(super) fn is_saved_field(name: &Path) -> bool {
    preset_text(&name.to_string_lossy()).is_err() && saved::recognises(name)
}

/// Parses a preset or a scenario file, or makes a scenario for a terrain file, without reading the files that it names.
pub(super) fn read_scenario(name: &Path) -> Result<Scenario, OpenError> {
    match preset_text(&name.to_string_lossy()) {
        Ok(text) => return Ok(Scenario::parse(text)?),
        Err(unknown) if is_bare_word(name) => return Err(unknown.into()),
        Err(_) => {}
    }
    if terrain::recognises(name) {
        let mut scenario = Scenario { title: name_of(name), ..Scenario::parse(BARE_TERRAIN)? };
        scenario.imports.set_file(GROUND_FILE, name);
        imports::make_paths_absolute(&mut scenario, Path::new(""));
        return Ok(scenario);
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
    let (mut run, strata) = saved::read_with_strata(path)?;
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
    Ok(Opened { run, scenario, strata, notices })
}
