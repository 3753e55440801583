//! Testing claims one after another into a folder, so that a kill loses only the current claim.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Evidence, Finding};
use super::lab::Lab;
use super::results;
use crate::storage::WriteError;
use crate::studies::batch::{Records, isolated};

/// The folder of evidence so far. It is removed at the end, so that a finished study is not resumed.
const RECORDS_FOLDER: &str = "unfinished";

pub(crate) struct Study {
    folder: PathBuf,
    lab: Lab,
    records: Records,
    findings: Vec<Finding>,
    failures: Vec<String>,
}

#[derive(PartialEq)]
pub(crate) enum EvidenceSource {
    Experiment,
    /// Left by an interrupted study.
    Record,
}

#[derive(Serialize, Deserialize)]
struct Record {
    conditions: String,
    evidence: Evidence,
}

impl Study {
    pub fn start(folder: &Path, lab: Lab) -> Result<Self, WriteError> {
        let records = Records::create(&folder.join(RECORDS_FOLDER))?;
        Ok(Self { folder: folder.to_owned(), lab, records, findings: Vec::new(), failures: Vec::new() })
    }

    /// Adds a claim to the report. An experiment that fails is noted, and does not stop the study.
    pub fn test(&mut self, claim: &'static Claim) -> Result<EvidenceSource, WriteError> {
        let conditions = self.lab.conditions();
        let (evidence, source) = match self.records.get::<Record>(claim.id) {
            Some(record) if record.conditions == conditions => (record.evidence, EvidenceSource::Record),
            _ => match isolated(|| (claim.experiment)(&self.lab)) {
                Ok(evidence) => {
                    let record = Record { conditions, evidence };
                    self.records.put(claim.id, &record)?;
                    (record.evidence, EvidenceSource::Experiment)
                }
                Err(error) => {
                    self.failures.push(format!("{}: {error}", claim.id));
                    return Ok(EvidenceSource::Experiment);
                }
            },
        };
        self.findings.push(Finding { claim, evidence, size: self.lab.size });
        results::write(&self.folder, &self.findings).map(|()| source)
    }

    /// The findings, and a line for each experiment that failed.
    pub fn finish(self) -> (Vec<Finding>, Vec<String>) {
        self.records.discard(self.findings.iter().map(|finding| finding.claim.id));
        (self.findings, self.failures)
    }
}
