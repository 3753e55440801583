//! What a paper claims, and what testing it finds.

use serde::{Deserialize, Serialize};

use super::check::{Check, Verdict};
use super::error::Result;
use super::figure::Figure;
use super::lab::{Lab, Size};

/// Something that a paper reports, and the experiment that tests it.
pub(crate) struct Claim {
    pub id: &'static str,
    /// Author, year and figure.
    pub(super) source: &'static str,
    pub(super) statement: &'static str,
    pub(super) experiment: fn(&Lab) -> Result<Evidence>,
}

/// What an experiment found.
#[derive(Serialize, Deserialize)]
pub(super) struct Evidence {
    /// The lattice, steps and seeds that were run: see [`describe_setup`](super::lab::describe_setup).
    pub(super) setup: String,
    pub(super) checks: Vec<Check>,
    pub(super) figures: Vec<Figure>,
}

/// A claim, and the evidence from testing it.
pub(crate) struct Finding {
    pub(super) claim: &'static Claim,
    pub(super) evidence: Evidence,
    pub(super) size: Size,
}

impl Finding {
    pub(super) fn verdict(&self) -> Verdict {
        Verdict::of(&self.evidence.checks, self.size)
    }
}

/// How many claims have each verdict: `Verdicts: agrees 20, differs 3`.
pub(super) fn verdict_counts(findings: &[Finding]) -> String {
    let counts = [Verdict::Agrees, Verdict::Differs, Verdict::NeedsFullSize].into_iter().filter_map(|verdict| {
        let count = findings.iter().filter(|finding| finding.verdict() == verdict).count();
        (count > 0).then(|| format!("{} {count}", verdict.name()))
    });
    format!("Verdicts: {}", counts.collect::<Vec<_>>().join(", "))
}
