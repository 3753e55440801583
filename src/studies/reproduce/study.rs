//! Testing claims one after another into a folder, so that a kill loses only the claim in hand.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Claim, Evidence, Finding, Lab, results};
use crate::storage::WriteError;
use crate::studies::batch::{Records, isolated};

/// Removed at the end, so that running a whole study again does run it.
const UNFINISHED: &str = "unfinished";

pub(crate) struct Study {
    folder: PathBuf,
    lab: Lab,
    records: Records,
    findings: Vec<Finding>,
    failures: Vec<String>,
}

#[derive(PartialEq)]
pub(crate) enum Found {
    Now,
    /// By a study that was cut short.
    Earlier,
}

#[derive(Serialize, Deserialize)]
struct Record {
    conditions: String,
    evidence: Evidence,
}

impl Study {
    pub fn begin(folder: &Path, lab: Lab) -> Result<Self, WriteError> {
        let records = Records::create(&folder.join(UNFINISHED))?;
        Ok(Self { folder: folder.to_owned(), lab, records, findings: Vec::new(), failures: Vec::new() })
    }

    /// Adds a claim to the report. An experiment that fails is noted, and leaves the others to go on.
    pub fn test(&mut self, claim: &'static Claim) -> Result<Found, WriteError> {
        let conditions = self.lab.conditions();
        let (evidence, found) = match self.records.get::<Record>(claim.id) {
            Some(record) if record.conditions == conditions => (record.evidence, Found::Earlier),
            _ => match isolated(|| (claim.experiment)(&self.lab)) {
                Ok(evidence) => {
                    let record = Record { conditions, evidence };
                    self.records.put(claim.id, &record)?;
                    (record.evidence, Found::Now)
                }
                Err(error) => {
                    self.failures.push(format!("{}: {error}", claim.id));
                    return Ok(Found::Now);
                }
            },
        };
        self.findings.push(Finding { claim, evidence, size: self.lab.size });
        results::write(&self.folder, &self.findings).map(|()| found)
    }

    /// The findings, and a line for each experiment that failed.
    pub fn end(self) -> (Vec<Finding>, Vec<String>) {
        self.records.discard(self.findings.iter().map(|finding| finding.claim.id));
        (self.findings, self.failures)
    }
}
