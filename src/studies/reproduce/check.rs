//! One measured quantity against its tolerance, and the verdict that several give together.

use serde::{Deserialize, Deserializer, Serialize};

use super::lab::Size;
use super::numbers::{mean, rounded};
use crate::analysis::DuneType;

/// Ordered so that a claim's verdict is the maximum of its checks' verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Agrees,
    NeedsFullSize,
    Differs,
}

impl Verdict {
    /// A claim agrees only if it has checks and all of them agree.
    pub fn of(checks: &[Check], size: Size) -> Self {
        checks.iter().map(|check| check.verdict(size)).max().unwrap_or(Self::Differs)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::NeedsFullSize => "needs full size",
            Self::Differs => "differs",
        }
    }
}

/// Where the mean over the seeds must lie.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tolerance {
    /// Inclusive.
    Between(f64, f64),
    Above(f64),
    Below(f64),
}

impl Tolerance {
    /// Within `share` of `value`, either way.
    pub fn around(value: f64, share: f64) -> Self {
        Self::Between(value - share * value.abs(), value + share * value.abs())
    }

    fn allows(self, value: f64) -> bool {
        match self {
            Self::Between(min, max) => (min..=max).contains(&value),
            Self::Above(limit) => value > limit,
            Self::Below(limit) => value < limit,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Between(min, max) => format!("{} to {}", rounded(min), rounded(max)),
            Self::Above(limit) => format!("above {}", rounded(limit)),
            Self::Below(limit) => format!("below {}", rounded(limit)),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Check {
    /// The quantity, with its unit.
    pub what: String,
    pub paper: String,
    pub ours: String,
    pub tolerance: String,
    /// One for each seed, if the quantity is a number.
    #[serde(deserialize_with = "null_as_nan")]
    pub values: Vec<f64>,
    is_met: bool,
    needs_full_size: bool,
}

impl Check {
    /// A number from each seed. NaN stands for one that could not be measured, and fails the check.
    pub fn number(
        what: impl Into<String>,
        paper: impl Into<String>,
        tolerance: Tolerance,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        Self {
            what: what.into(),
            paper: paper.into(),
            ours: mean_and_range(&values),
            tolerance: tolerance.describe(),
            is_met: tolerance.allows(mean(&values)),
            values,
            needs_full_size: false,
        }
    }

    /// A named outcome from each seed. More than half must be among `allowed`.
    pub fn outcome<'a>(
        what: impl Into<String>,
        paper: impl Into<String>,
        allowed: &[&str],
        outcomes: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let mut outcomes: Vec<&str> = outcomes.into_iter().collect();
        outcomes.sort_unstable();
        let counts: Vec<String> = outcomes
            .chunk_by(|a, b| a == b)
            .map(|same| format!("{} in {} of {}", same[0], same.len(), outcomes.len()))
            .collect();
        Self {
            what: what.into(),
            paper: paper.into(),
            ours: if counts.is_empty() { NOT_RUN.to_owned() } else { counts.join(", ") },
            tolerance: format!("{} in most seeds", allowed.join(" or ")),
            values: Vec::new(),
            is_met: 2 * outcomes.iter().filter(|outcome| allowed.contains(outcome)).count() > outcomes.len(),
            needs_full_size: false,
        }
    }

    /// The type of each seed's field.
    pub fn dune_type(
        what: impl Into<String>,
        paper: impl Into<String>,
        allowed: &[DuneType],
        found: impl IntoIterator<Item = DuneType>,
    ) -> Self {
        let allowed: Vec<&str> = allowed.iter().map(|kind| kind.name()).collect();
        Self::outcome(what, paper, &allowed, found.into_iter().map(DuneType::name))
    }

    /// Marks a quantity that depends on the size of the lattice or the length of the run, so that a quick run
    /// reports it without judging it.
    pub fn judged_at_full_size(self) -> Self {
        Self { needs_full_size: true, ..self }
    }

    pub fn verdict(&self, size: Size) -> Verdict {
        match (self.needs_full_size && size == Size::Quick, self.is_met) {
            (true, _) => Verdict::NeedsFullSize,
            (false, true) => Verdict::Agrees,
            (false, false) => Verdict::Differs,
        }
    }
}

/// JSON has no NaN.
fn null_as_nan<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<f64>, D::Error> {
    Ok(Vec::<Option<f64>>::deserialize(source)?.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
}

const NOT_RUN: &str = "not run";

fn mean_and_range(values: &[f64]) -> String {
    let missing = values.iter().filter(|value| value.is_nan()).count();
    let (min, max) = values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| (low.min(v), high.max(v)));
    match values.len() {
        0 => NOT_RUN.to_owned(),
        count if missing > 0 => format!("not measurable in {missing} of {count}"),
        _ if min == max => rounded(min),
        _ => format!("{} ({} to {})", rounded(mean(values)), rounded(min), rounded(max)),
    }
}
