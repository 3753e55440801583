//! Short words for a sweep's values, to stand beside a figure.

use std::path::Path;

use itertools::Itertools;

use super::plan::{Axis, Plan};
use crate::analysis::Winds;
use crate::scenario::Scenario;
use crate::storage::scenario::Assignment;

/// The most letters that fit under a cell.
const LONGEST_LABEL: usize = 16;

/// One direction of a figure.
pub(super) struct Scale {
    pub title: String,
    pub labels: Vec<String>,
    /// What the labels stand for, where the values themselves were too long.
    pub key: Vec<String>,
}

impl Scale {
    /// By the first way of naming the values that tells them apart in few letters.
    pub fn of(axis: &Axis) -> Self {
        type Naming = fn(&Assignment) -> Option<String>;
        let namings: [(Naming, &str); 4] =
            [(constancy, ", as RDP/DP"), (few_digits, ""), (|value| Some(value.label()), ""), (file_name, "")];
        let is_short = |label: &String| label.chars().count() <= LONGEST_LABEL;
        for (name, aside) in namings {
            let labels = axis.values.iter().map(|value| name(value).filter(is_short)).collect::<Option<Vec<_>>>();
            if let Some(labels) = labels.filter(|labels| labels.iter().all_unique()) {
                return Self { title: format!("{}{aside}", axis.key), labels, key: Vec::new() };
            }
        }
        let labels = (1..=axis.values.len()).map(|number| format!("no. {number}")).collect_vec();
        let key =
            labels.iter().zip(&axis.values).map(|(label, value)| format!("{} {label}: {}", axis.key, value.label()));
        Self { title: axis.key.clone(), key: key.collect(), labels }
    }

    pub fn of_seeds(plan: &Plan) -> Self {
        let labels = (0..plan.seeds as u64).map(|later| (plan.first_seed + later).to_string()).collect();
        Self { title: "seed".into(), labels, key: Vec::new() }
    }
}

/// 1.333 for 1.33333333333.
fn few_digits(value: &Assignment) -> Option<String> {
    let number: f64 = value.label().parse().ok()?;
    Some(if number.fract() == 0.0 { number } else { format!("{number:.3e}").parse().ok()? }.to_string())
}

fn file_name(value: &Assignment) -> Option<String> {
    value.names_a_file().then(|| Some(Path::new(&value.label()).file_stem()?.display().to_string()))?
}

fn constancy(value: &Assignment) -> Option<String> {
    let scenario = (value.key() == "wind.seasons").then(|| Scenario::default().with([value.text()]).ok())??;
    Some(format!("{:.2}", Winds::of(&scenario.settings.wind, 0).constancy()))
}
