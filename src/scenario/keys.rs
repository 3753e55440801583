//! What each key of a scenario means.

use toml::{Table, Value as Toml};

use super::{Change, Scenario};
use crate::sim::parameters::{BEARING, PARAMETERS, Parameter, Range, SEASON_STEPS, STRENGTH, nearest, unknown_key};
use crate::sim::{Edit, Season, SettingsError, Value};

/// The keys that are not in the table of parameters.
const OTHER_KEYS: &[&str] = &["base", "title", "about", "citation", "seed", "steps", "wind.seasons", "changes"];
const STEPS: Range = Range::whole(0, 1_000_000_000_000);

type Result<T> = std::result::Result<T, SettingsError>;

pub(super) fn set(scenario: &mut Scenario, key: &str, value: &Toml) -> Result<()> {
    match key {
        "title" => scenario.title = text(key, value)?,
        "about" => scenario.about = text(key, value)?,
        "citation" => scenario.citation = text(key, value)?,
        "steps" => scenario.steps = number(key, value, STEPS)? as u64,
        "seed" => scenario.settings.seed = seed(value)?,
        "wind.seasons" => scenario.settings.wind.seasons = list(key, value, season)?,
        "changes" => {
            scenario.changes = list(key, value, |table| changes(scenario, table))?.concat();
            scenario.changes.sort_by_key(|change| change.step);
        }
        "base" => return Err(SettingsError::new(key, "base can only be given in a scenario file".into())),
        _ if is_section(key) => {
            let table = value.as_table().ok_or_else(|| expected(key, &format!("a table, [{key}]"), value))?;
            table.iter().try_for_each(|(inner, value)| set(scenario, &format!("{key}.{inner}"), value))?;
        }
        _ => {
            let (parameter, value) = parameter_value(key, value)?;
            parameter.set(&mut scenario.settings, &value)?;
        }
    }
    Ok(())
}

fn sections() -> impl Iterator<Item = &'static str> {
    PARAMETERS.iter().filter_map(|parameter| Some(parameter.key.split_once('.')?.0))
}

fn is_section(key: &str) -> bool {
    sections().any(|section| section == key)
}

fn parameter_value(key: &str, value: &Toml) -> Result<(&'static Parameter, Value)> {
    let parameter = Parameter::named(key).map_err(|_| match value {
        Toml::Table(_) if !key.contains('.') => {
            SettingsError::new(key, format!("unknown table `[{key}]`; the nearest is `[{}]`", nearest(key, sections())))
        }
        _ => unknown_key(key, OTHER_KEYS),
    })?;
    let value = match value {
        Toml::Integer(number) => Value::Number(*number as f64),
        Toml::Float(number) => Value::Number(*number),
        Toml::String(name) => Value::Choice(name.clone()),
        other => return Err(parameter.wrong_type(&other.to_string())),
    };
    Ok((parameter, value))
}

fn expected(key: &str, wanted: &str, found: &Toml) -> SettingsError {
    SettingsError::new(key, format!("{key} must be {wanted}, not {found}"))
}

fn text(key: &str, value: &Toml) -> Result<String> {
    value.as_str().map(str::to_owned).ok_or_else(|| expected(key, "text in quotes", value))
}

fn number(key: &str, value: &Toml, range: Range) -> Result<f64> {
    let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
    range.check(key, number.ok_or_else(|| expected(key, "a number", value))?)
}

fn seed(value: &Toml) -> Result<u64> {
    match value {
        // Large seeds would lose digits on the way through a float.
        Toml::Integer(seed @ 0..) => Ok(seed.unsigned_abs()),
        _ => Ok(number("seed", value, Range::whole(0, 1 << 53))? as u64),
    }
}

/// Reads an array of tables. An error from one of them is given the key of its place in the array.
fn list<T>(key: &str, value: &Toml, read: impl Fn(&Table) -> Result<T>) -> Result<Vec<T>> {
    let wrong_shape = || expected(key, "a list of tables, like [{ … }, { … }]", value);
    let items = value.as_array().ok_or_else(wrong_shape)?.iter().enumerate();
    items
        .map(|(index, item)| {
            read(item.as_table().ok_or_else(wrong_shape)?).map_err(|error| {
                SettingsError::new(
                    &format!("{key}.{index}.{}", error.key()),
                    format!("{key}, item {}: {error}", index + 1),
                )
            })
        })
        .collect()
}

fn only_keys(table: &Table, allowed: &[&str]) -> Result<()> {
    match table.keys().find(|key| !allowed.contains(&key.as_str())) {
        Some(key) => {
            let nearest = nearest(key, allowed.iter().copied());
            Err(SettingsError::new(key, format!("unknown key `{key}`; the nearest is `{nearest}`")))
        }
        None => Ok(()),
    }
}

fn required(table: &Table, key: &str, range: Range) -> Result<f64> {
    number(key, table.get(key).ok_or_else(|| SettingsError::new(key, format!("`{key}` is missing")))?, range)
}

fn season(table: &Table) -> Result<Season> {
    only_keys(table, &["from_deg", "steps", "strength"])?;
    let mut season = Season::new(required(table, "from_deg", BEARING)?, required(table, "steps", SEASON_STEPS)? as u64);
    if let Some(strength) = table.get("strength") {
        season.strength = number("strength", strength, STRENGTH)?;
    }
    Ok(season)
}

fn changes(scenario: &Scenario, table: &Table) -> Result<Vec<Change>> {
    only_keys(table, &["step", "set", "plants"])?;
    let step = required(table, "step", STEPS)? as u64;
    let mut edits = Vec::new();
    if let Some(set) = table.get("set") {
        let set = set.as_table().ok_or_else(|| expected("set", "a table, like { sand.depth = 3 }", set))?;
        for (key, value) in set {
            collect_edits(scenario, key, value, &mut edits)
                .map_err(|error| SettingsError::new(&format!("set.{}", error.key()), error.to_string()))?;
        }
    }
    match table.get("plants") {
        None => {}
        Some(action) if action.as_str() == Some("sow") => edits.push(Edit::Sow),
        Some(action) if action.as_str() == Some("clear") => edits.push(Edit::ClearPlants),
        Some(other) => return Err(expected("plants", r#""sow" or "clear""#, other)),
    }
    Ok(edits.into_iter().map(|edit| Change { step, edit }).collect())
}

fn collect_edits(scenario: &Scenario, key: &str, value: &Toml, edits: &mut Vec<Edit>) -> Result<()> {
    if let Some(table) = value.as_table().filter(|_| is_section(key)) {
        return table
            .iter()
            .try_for_each(|(inner, value)| collect_edits(scenario, &format!("{key}.{inner}"), value, edits));
    }
    if OTHER_KEYS.contains(&key) {
        return Err(SettingsError::new(key, format!("{key} can only be set before the first step")));
    }
    let (parameter, value) = parameter_value(key, value)?;
    parameter.check_live()?;
    parameter.set(&mut scenario.settings.clone(), &value)?;
    edits.push(Edit::Set(key.to_owned(), value));
    Ok(())
}
