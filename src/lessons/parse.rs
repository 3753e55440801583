//! Reads a lesson from its TOML tables.

use std::cell::RefCell;

use itertools::Itertools;
use toml::{Table, Value as Toml};

use super::reading::ReadingSpec;
use super::{Challenge, Lesson, LessonOverlay, Prices, Road, Step, View};
use crate::scenario::imports::{GROUND_FILE, RECORD};
use crate::scenario::values::{Result, choice, expected, list, number, only_keys, present, required, text, within};
use crate::scenario::{Scenario, edits_from_table};
use crate::sim::parameters::Range;
use crate::sim::{Edit, Lattice, Settings, SettingsError, Tool};

const MAX_STEPS: usize = 100;
const MAX_CHOICES: usize = 6;
const RUN_STEPS: Range = Range::whole(1, 1_000_000);
/// The most steps times cells before a challenge begins. The window waits for them, for about a second.
const MAX_UNSEEN_CELL_STEPS: u64 = 30_000_000;
const STEP_KEYS: &[&str] = &[
    "title",
    "text",
    "scene",
    "view",
    "question",
    "choices",
    "answer",
    "task",
    "tool",
    "action",
    "run_steps",
    "challenge",
    "readings",
    "explanation",
];

pub(super) fn lesson(table: &Table) -> Result<Lesson> {
    if !table.get("steps").is_some_and(Toml::is_array) && !table.contains_key("step") {
        return Err(SettingsError::new("steps", "this is not a lesson, since it has no [[steps]] tables".into()));
    }
    only_keys(table, &["title", "about", "steps"])?;
    let tables = present(table, "steps")?;
    let count = tables.as_array().map_or(0, Vec::len);
    Range::whole(1, MAX_STEPS as u64)
        .check("the number of steps", count as f64)
        .map_err(|error| SettingsError::new("steps", error.to_string()))?;
    let desert = RefCell::new(None);
    let steps = list("steps", tables, |table| step(table, &mut desert.borrow_mut()))?;
    Ok(Lesson { title: title(table)?, about: prose(table, "about")?, steps })
}

/// `desert` holds the settings that earlier steps left, against which this step's action and view are checked.
fn step(table: &Table, desert: &mut Option<Settings>) -> Result<Step> {
    only_keys(table, STEP_KEYS)?;
    let scene = inner(table, "scene", scene)?;
    let no_scene = || SettingsError::new("scene", "`scene` is missing, and the first step must have one".into());
    let settings = scene.as_ref().map(|scene| scene.settings.clone()).or(desert.take()).ok_or_else(no_scene)?;
    let action = inner(table, "action", |action| edits_from_table(action, &settings))?.unwrap_or_default();
    let view = inner(table, "view", |table| view(table, &settings.lattice))?.unwrap_or_default();
    let challenge = inner(table, "challenge", |table| challenge(table, &settings.lattice))?;
    if let Some(Challenge { start_step, .. }) = challenge
        && !scene.as_ref().is_some_and(|scene| scene.changes.iter().all(|change| change.step <= start_step))
    {
        let message = "a step with a `challenge` needs a `scene` of its own, with no `changes` after `start_step`";
        return Err(SettingsError::new("challenge", message.into()));
    }
    *desert = Some(action.iter().try_fold(settings.clone(), |settings, edit| edit.applied_to(&settings))?);

    let tool = table.get("tool").map(|name| choice("tool", name, Tool::ALL, Tool::NAMES)).transpose()?;
    let tool_radius_cells = action.iter().find_map(|edit| match edit {
        Edit::Brush(dab) if Some(dab.tool) == tool => Some(dab.radius_cells),
        _ => None,
    });
    let readings = table
        .get("readings")
        .map(|readings| list("readings", readings, |table| ReadingSpec::parse(table, &view, challenge.is_some())));
    let (choices, answer) = prediction(table)?;
    Ok(Step {
        title: title(table)?,
        text: prose(table, "text")?,
        question: prose(table, "question")?,
        task: prose(table, "task")?,
        explanation: prose(table, "explanation")?,
        run_steps: required(table, "run_steps", RUN_STEPS)? as u64,
        readings: readings.transpose()?.unwrap_or_default(),
        scene,
        view,
        challenge,
        choices,
        answer,
        tool,
        tool_radius_cells,
        action,
        settings_before: settings,
    })
}

/// A lesson must be self-contained, so a scene may not name other files.
fn scene(table: &Table) -> Result<Scenario> {
    let scene = Scenario::from_table(table)?;
    match [RECORD, GROUND_FILE].into_iter().find(|key| scene.imports.get(key).is_some()) {
        Some(key) => {
            Err(SettingsError::new(key, format!("{key} names another file, which a lesson's scene cannot do")))
        }
        None => Ok(scene),
    }
}

fn prediction(table: &Table) -> Result<(Vec<String>, usize)> {
    if !["question", "choices", "answer"].iter().any(|&key| table.contains_key(key)) {
        return Ok((Vec::new(), 0));
    }
    present(table, "question")?;
    let given = present(table, "choices")?;
    let choices = given.as_array().filter(|choices| (2..=MAX_CHOICES).contains(&choices.len()));
    let choices = choices.ok_or_else(|| expected("choices", &format!("a list of 2 to {MAX_CHOICES} texts"), given))?;
    let choices = choices.iter().map(|choice| text("choices", choice)).collect::<Result<Vec<_>>>()?;
    let answer = required(table, "answer", Range::whole(1, choices.len() as u64))?;
    Ok((choices, answer as usize - 1))
}

fn challenge(table: &Table, lattice: &Lattice) -> Result<Challenge> {
    let keys = [
        "start_step",
        "road",
        "road_width_cells",
        "budget",
        "plant_price_m2",
        "rock_price_m3",
        "sand_price_m3",
        "max_closed_days",
    ];
    only_keys(table, &keys)?;
    let price = |key| required(table, key, Range::real(0.0, 1e9));
    let start_steps = Range::whole(0, MAX_UNSEEN_CELL_STEPS / lattice.cell_count() as u64);
    let start_step = table.get("start_step").map(|step| number("start_step", step, start_steps)).transpose()?;
    Ok(Challenge {
        start_step: start_step.unwrap_or(0.0) as u64,
        road: Road {
            ends: line("road", present(table, "road")?, lattice)?,
            width_cells: required(table, "road_width_cells", Range::real(1.0, 100.0))?,
        },
        budget: required(table, "budget", Range::real(1.0, 1e12))?,
        prices: Prices {
            plant_m2: price("plant_price_m2")?,
            rock_m3: price("rock_price_m3")?,
            sand_m3: price("sand_price_m3")?,
        },
        max_closed_days: required(table, "max_closed_days", Range::real(1e-6, 1e9))?,
    })
}

fn columns_and_rows(lattice: &Lattice) -> [Range; 2] {
    [lattice.width, lattice.height].map(|side| Range::real(0.0, side as f64 - 1.0))
}

fn line(key: &str, value: &Toml, lattice: &Lattice) -> Result<[[f64; 2]; 2]> {
    let malformed = || expected(key, "two different places, like [[0, 64], [200, 64]]", value);
    let Some([from @ Toml::Array(_), to]) = value.as_array().map(Vec::as_slice) else { return Err(malformed()) };
    let end = |end| numbers(key, end, columns_and_rows(lattice), "two places, each a column and a row");
    Some([end(from)?, end(to)?]).filter(|[from, to]| from != to).ok_or_else(malformed)
}

fn view(table: &Table, lattice: &Lattice) -> Result<View> {
    only_keys(table, &["wind_shadow", "overlay", "section", "beds_by_wind", "focus", "mark"])?;
    let flag =
        |key| table.get(key).map_or(Ok(false), |on| on.as_bool().ok_or_else(|| expected(key, "true or false", on)));
    let [columns, rows] = columns_and_rows(lattice);
    let place = |key, value| numbers(key, value, [columns, rows], "a column and a row, like [40, 64]");
    let overlay = table.get("overlay").map(|name| choice("overlay", name, LessonOverlay::ALL, LessonOverlay::NAMES));
    let focus = |value| {
        let across = Range::real(8.0, 20_000.0);
        numbers("focus", value, [columns, rows, across], "a column, a row and the cells across, like [40, 64, 200]")
    };
    Ok(View {
        overlay: overlay.transpose()?.or(flag("wind_shadow")?.then_some(LessonOverlay::WindShadow)),
        beds_by_wind: flag("beds_by_wind")?,
        section: table.get("section").map(|value| line("section", value, lattice)).transpose()?,
        focus: table.get("focus").map(focus).transpose()?,
        mark: table.get("mark").map(|value| place("mark", value)).transpose()?,
    })
}

fn numbers<const N: usize>(key: &str, value: &Toml, ranges: [Range; N], wanted: &str) -> Result<[f64; N]> {
    let given = value.as_array().filter(|given| given.len() == N).ok_or_else(|| expected(key, wanted, value))?;
    let mut numbers = [0.0; N];
    for index in 0..N {
        numbers[index] = number(key, &given[index], ranges[index])?;
    }
    Ok(numbers)
}

fn inner<T>(table: &Table, key: &str, read: impl FnOnce(&Table) -> Result<T>) -> Result<Option<T>> {
    let Some(value) = table.get(key) else { return Ok(None) };
    let inner = value.as_table().ok_or_else(|| expected(key, &format!("a table, [steps.{key}]"), value))?;
    read(inner).map(Some).map_err(|error| within(key, &error))
}

fn title(table: &Table) -> Result<String> {
    present(table, "title").and_then(|_| prose(table, "title"))
}

/// Reads text that is wrapped when shown: single line breaks become spaces, and blank lines separate paragraphs.
fn prose(table: &Table, key: &str) -> Result<String> {
    let written = table.get(key).map(|value| text(key, value)).transpose()?.unwrap_or_default();
    let lines: Vec<&str> = written.lines().map(str::trim).collect();
    let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    Ok(paragraphs.map(|lines| lines.join(" ")).join("\n\n"))
}
