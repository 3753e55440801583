//! One varied key, from `--vary KEY=A,B,C` or `--vary KEY=FROM:TO:COUNT`.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use toml::Value as Toml;

use super::error::{AxisError, MAX_RUNS};
use crate::scenario::Scenario;
use crate::storage::scenario::Assignment;

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Axis {
    pub key: String,
    pub values: Vec<Assignment>,
}

impl Axis {
    /// Checks each value by applying it to a copy of `scenario`. The key must not be one of `used_keys`.
    pub fn parse(argument: &str, scenario: &Scenario, used_keys: &[&str]) -> Result<Self, AxisError> {
        let (key, values) = split(argument)?;
        if key == "seed" {
            return Err(AxisError::VariesSeed);
        }
        if used_keys.contains(&key) {
            return Err(AxisError::RepeatedKey(key.to_owned()));
        }
        let mut scratch = scenario.clone();
        let values = values.iter().map(|value| Assignment::apply(&format!("{key}={value}"), &mut scratch));
        Ok(Self { key: key.to_owned(), values: values.try_collect()? })
    }
}

/// A key, and each of its values as `--set` would take it.
fn split(argument: &str) -> Result<(&str, Vec<String>), AxisError> {
    let (key, values) = argument.split_once('=').ok_or(AxisError::NoEqualsSign)?;
    let values = if is_range(values) { range(values)? } else { list(values)? };
    match values.iter().duplicates().next() {
        Some(value) => Err(AxisError::RepeatedValue(value.clone())),
        None => Ok((key.trim(), values)),
    }
}

/// A Windows path has a colon too, but no number before it.
fn is_range(values: &str) -> bool {
    values.split_once(':').is_some_and(|(from, _)| from.trim().parse::<f64>().is_ok())
}

fn range(text: &str) -> Result<Vec<String>, AxisError> {
    let end = |text: &str| text.parse::<f64>().ok().filter(|number| number.is_finite());
    let parts = text.split(':').map(str::trim).collect_tuple();
    let Some((from, to, count)) = parts.and_then(|(from, to, count)| Some((end(from)?, end(to)?, count))) else {
        return Err(AxisError::MalformedRange);
    };
    let counts = if from == to { 1 } else { 2 }..=MAX_RUNS;
    let Some(count) = count.parse::<usize>().ok().filter(|count| counts.contains(count)) else {
        return Err(AxisError::InvalidCount(count.to_owned()));
    };
    // Rounded to twelve significant digits of the larger end, so that a third of the way from 0.1 to 0.7 is 0.3.
    let decimals = (11.0 - from.abs().max(to.abs()).log10().floor()).clamp(0.0, 30.0) as usize;
    let value = |index: usize| {
        let exact = from + (to - from) * index as f64 / (count - 1).max(1) as f64;
        (format!("{exact:.decimals$}").parse().unwrap_or(exact) + 0.0_f64).to_string()
    };
    Ok((0..count).map(value).collect())
}

fn list(text: &str) -> Result<Vec<String>, AxisError> {
    // TOML knows which commas are within quotes or brackets.
    if text.trim_start().starts_with(['[', '{', '"', '\'']) {
        return match format!("[{text}]").parse() {
            Ok(Toml::Array(values)) => Ok(values.iter().map(Toml::to_string).collect()),
            _ => Err(AxisError::MalformedList),
        };
    }
    let values = text.split(',').map(|value| Some(value.trim().to_owned()).filter(|value| !value.is_empty()));
    values.collect::<Option<_>>().ok_or(AxisError::EmptyValue)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn values(text: &str) -> Vec<String> {
        split(&format!("key={text}")).unwrap().1
    }

    #[test]
    fn ranges_have_both_ends_and_round_values() {
        assert_eq!(values("0.1:0.7:4"), ["0.1", "0.3", "0.5", "0.7"]);
        assert_eq!(values("0.3 : -0.1 : 5"), ["0.3", "0.2", "0.1", "0", "-0.1"]);
        assert_eq!(values("64:256:4"), ["64", "128", "192", "256"]);
        assert_eq!(values("0:0:1"), ["0"]);
    }

    #[test]
    fn commas_within_quotes_and_brackets_do_not_separate_values() {
        assert_eq!(values("flat, patchy"), ["flat", "patchy"]);
        assert_eq!(values(r"C:\a.csv,D:\b.csv"), [r"C:\a.csv", r"D:\b.csv"]);
        assert_eq!(values("'a,b.csv','c.csv'"), ["\"a,b.csv\"", "\"c.csv\""]);
        assert_eq!(values("[],[{from_deg=1,steps=2}]"), ["[]", "[{ from_deg = 1, steps = 2 }]"]);
    }

    #[test]
    fn each_mistake_is_named() {
        let mistakes = [
            ("key", "KEY=A,B,C"),
            ("key=", "empty"),
            ("key=1,,2", "empty"),
            ("key=1,2,1", "twice"),
            ("key=1:5", "three numbers"),
            ("key=1:inf:3", "three numbers"),
            ("key=1:5:0.5", "how many values"),
            ("key=1:5:1", "how many values"),
            ("key=1:5:99999999999", "how many values"),
            ("key=[1,2", "brackets"),
        ];
        for (argument, words) in mistakes {
            assert!(split(argument).unwrap_err().to_string().contains(words), "{argument}");
        }
    }

    #[test]
    fn any_range_has_its_count_of_even_steps() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..300 {
            let scale = 10.0_f64.powi(random.random_range(-6..6));
            let (from, to) = (random.random_range(-scale..0.0), random.random_range(0.0..scale));
            let count = random.random_range(2..30);
            let found = values(&format!("{from}:{to}:{count}"));
            assert_eq!(found.len(), count);
            for (index, value) in found.iter().enumerate() {
                let wanted = from + index as f64 * (to - from) / (count - 1) as f64;
                assert!((value.parse::<f64>().unwrap() - wanted).abs() < 1e-10 * scale, "{from}:{to}:{count}");
            }
        }
    }
}
