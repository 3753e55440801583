//! Parses TOML text and `KEY=VALUE` assignments, and finds the line of a key for error messages.

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::{Scenario, ScenarioError, keys};
use crate::sim::SettingsError;

/// Parses `text` and passes it to `read`. Prefixes any error with the line of its key.
pub(crate) fn read_toml<T>(text: &str, read: fn(&Table) -> Result<T, SettingsError>) -> Result<T, ScenarioError> {
    let table: Table = text.parse().map_err(|error| syntax_error(text, &error))?;
    read(&table).map_err(|error| match line_of(text, error.key()) {
        Some(line) => ScenarioError(format!("line {line}: {error}")),
        None => error.into(),
    })
}

pub(super) fn from_table(table: &Table) -> Result<Scenario, SettingsError> {
    let bad_base = |message: String| SettingsError::new("base", message);
    let mut scenario = match table.get("base") {
        None => Scenario::default(),
        Some(Value::String(name)) => Scenario::preset(name).map_err(|error| bad_base(format!("base: {error}")))?,
        Some(other) => return Err(bad_base(format!("base must be a preset's name, not {other}"))),
    };
    // Changes come last, since a brush is checked against the lattice.
    let others = table.iter().filter(|(key, _)| !["base", "changes"].contains(&key.as_str()));
    for (key, value) in others.chain(table.get_key_value("changes")) {
        keys::set(&mut scenario, key, value)?;
    }
    scenario.check()?;
    Ok(scenario)
}

pub(super) fn assign(scenario: &mut Scenario, assignment: &str) -> Result<(), ScenarioError> {
    let Some((key, text)) = assignment.split_once('=') else {
        return Err(ScenarioError(format!("`{assignment}` has no value; write it as KEY=VALUE, like sand.depth=3")));
    };
    let (key, text) = (key.trim(), text.trim());
    // A shell strips the quotes around a word, and TOML does not accept `.5`, so both need a fallback.
    let value = text.parse::<Value>().or_else(|error| match text.parse::<f64>() {
        Ok(number) => Ok(Value::Float(number)),
        Err(_) if text.starts_with(['[', '{']) => Err(ScenarioError(format!("{key}: {}", error.message()))),
        Err(_) => Ok(Value::String(text.to_owned())),
    })?;
    Ok(keys::set(scenario, key, &value)?)
}

fn syntax_error(text: &str, error: &toml::de::Error) -> ScenarioError {
    let line = line_number(text, error.span().map_or(0, |span| span.start));
    let quoted: String = text.lines().nth(line - 1).unwrap_or_default().trim().chars().take(100).collect();
    ScenarioError(format!("line {line}: not valid TOML: {}, in `{}`", error.message(), quoted.escape_debug()))
}

fn line_number(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// The line of a dotted key, or of its longest prefix that `text` contains. A number in the key indexes an array.
fn line_of(text: &str, key: &str) -> Option<usize> {
    let root = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
    let (mut value, mut offset) = (&root, None);
    for part in key.split('.') {
        let inner = part.parse::<usize>().ok().and_then(|index| value.get(index)).or_else(|| value.get(part));
        let Some(inner) = inner else { break };
        (value, offset) = (inner.get_ref(), Some(inner.span().start));
    }
    offset.map(|offset| line_number(text, offset))
}
