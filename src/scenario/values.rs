//! Converts TOML values to typed ones, with errors that say what was expected.

use toml::{Table, Value as Toml};

use crate::sim::SettingsError;
use crate::sim::parameters::{Range, nearest, not_a_choice};

pub(crate) type Result<T> = std::result::Result<T, SettingsError>;

/// The error for a value of the wrong type or shape.
pub(crate) fn expected(key: &str, wanted: &str, found: &Toml) -> SettingsError {
    SettingsError::new(key, format!("{key} must be {wanted}, not {found}"))
}

pub(crate) fn text(key: &str, value: &Toml) -> Result<String> {
    value.as_str().map(str::to_owned).ok_or_else(|| expected(key, "text in quotes", value))
}

pub(crate) fn number(key: &str, value: &Toml, range: Range) -> Result<f64> {
    let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
    range.check(key, number.ok_or_else(|| expected(key, "a number", value))?)
}

/// Reads an array of tables. An error from one of them gets the item's index in its key and message.
pub(crate) fn list<T>(key: &str, value: &Toml, read: impl Fn(&Table) -> Result<T>) -> Result<Vec<T>> {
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

/// Refuses any key that is not in `allowed`.
pub(crate) fn only_keys(table: &Table, allowed: &[&str]) -> Result<()> {
    match table.keys().find(|key| !allowed.contains(&key.as_str())) {
        Some(key) => {
            let nearest = nearest(key, allowed.iter().copied());
            Err(SettingsError::new(key, format!("unknown key `{key}`; the nearest is `{nearest}`")))
        }
        None => Ok(()),
    }
}

/// The number at `key`, which must be present.
pub(crate) fn required(table: &Table, key: &str, range: Range) -> Result<f64> {
    number(key, present(table, key)?, range)
}

/// The value at `key`, or an error if it is missing.
pub(crate) fn present<'a>(table: &'a Table, key: &str) -> Result<&'a Toml> {
    table.get(key).ok_or_else(|| SettingsError::new(key, format!("`{key}` is missing")))
}

/// The item of `all` whose entry in `names` is `value`.
pub(crate) fn choice<T: Copy>(key: &str, value: &Toml, all: &[T], names: &[&str]) -> Result<T> {
    let name = text(key, value)?;
    names
        .iter()
        .position(|choice| *choice == name)
        .map(|index| all[index])
        .ok_or_else(|| not_a_choice(key, &name, names))
}

/// Prefixes an error's key with the name of the table that it arose in.
pub(crate) fn within(table: &str, error: &SettingsError) -> SettingsError {
    SettingsError::new(&format!("{table}.{}", error.key()), error.to_string())
}
