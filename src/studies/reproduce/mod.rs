//! The papers' experiments, run again and held against what the papers report.
//!
//! A paper is one list of [`Claim`]s. Each claim's experiment starts from that paper's presets, runs them in the
//! [`Lab`], and returns [`Evidence`]: checks, whose tolerances stand in the code beside them, and figures.

mod airflow;
mod bishop;
mod check;
mod collision;
mod figure;
mod lab;
mod measures;
mod momiji;
mod nishimori;
mod numbers;
mod page;
mod results;
mod ridge;
mod study;
mod tanaka;
#[cfg(test)]
mod tests;
mod werner;

use std::io;

use serde::{Deserialize, Serialize};

use self::check::{Check, Verdict};
use self::figure::Figure;
pub(crate) use self::lab::{Lab, Size};
pub(crate) use self::results::{PAGE, summary};
pub(crate) use self::study::{Found, Study};
use crate::analysis::SnapshotError;
use crate::scenario::ScenarioError;
use crate::sim::SettingsError;
use crate::sim::parameters::nearest;

/// In the order of the table.
const PAPERS: &[&[Claim]] =
    &[werner::CLAIMS, momiji::CLAIMS, bishop::CLAIMS, nishimori::CLAIMS, airflow::CLAIMS, tanaka::CLAIMS];

/// Something that a paper reports, and the experiment that tests it.
pub(crate) struct Claim {
    pub id: &'static str,
    /// Author, year and figure.
    source: &'static str,
    statement: &'static str,
    experiment: fn(&Lab) -> Result<Evidence>,
}

/// What an experiment found.
#[derive(Serialize, Deserialize)]
struct Evidence {
    /// The lattice, steps and seeds that were run: see [`lab::setup`].
    setup: String,
    checks: Vec<Check>,
    figures: Vec<Figure>,
}

/// A claim, tested.
pub(crate) struct Finding {
    claim: &'static Claim,
    evidence: Evidence,
    size: Size,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExperimentError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error(transparent)]
    Snapshot(#[from] SnapshotError),
    #[error(transparent)]
    Airflow(#[from] crate::airflow::AirflowError),
    #[error("cannot draw a figure: {0}")]
    Figure(#[from] io::Error),
}

type Result<T, E = ExperimentError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[error("there is no claim `{id}`; the nearest is `{nearest}` (of {all})")]
pub(crate) struct UnknownClaim {
    id: String,
    nearest: String,
    all: String,
}

/// The claims called `ids`, in either case, once each and in the order given. No ids means all.
pub(crate) fn select(ids: &[String]) -> Result<Vec<&'static Claim>, UnknownClaim> {
    let all = || PAPERS.iter().copied().flatten();
    let mut chosen: Vec<&Claim> = if ids.is_empty() { all().collect() } else { Vec::new() };
    for id in ids {
        let claim = all().find(|claim| claim.id.eq_ignore_ascii_case(id)).ok_or_else(|| {
            let known: Vec<String> = all().map(|claim| claim.id.to_lowercase()).collect();
            let nearest = nearest(id, known.iter().map(String::as_str)).to_uppercase();
            UnknownClaim { id: id.clone(), nearest, all: known.join(", ").to_uppercase() }
        })?;
        if chosen.iter().all(|earlier| earlier.id != claim.id) {
            chosen.push(claim);
        }
    }
    Ok(chosen)
}

impl Finding {
    fn verdict(&self) -> Verdict {
        Verdict::of(&self.evidence.checks, self.size)
    }
}
