//! Running a sweep's plan in its folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use itertools::Itertools;

use super::error::{Difference, SweepError};
use super::outcome::{self, Outcome};
use super::plan::{Job, Plan, RUNS_FOLDER};
use super::progress::Progress;
use super::row::Row;
use super::{folder, report};
use crate::storage::{WriteError, checksum, write_atomically};
use crate::studies::batch::{Records, Shard, in_parallel, isolated};

pub(crate) struct Sweep {
    folder: PathBuf,
    plan: Plan,
    records: Records,
    /// The CRC-32 of each file that runs read, as it is now.
    inputs: BTreeMap<PathBuf, u32>,
}

impl Sweep {
    /// Starts `plan` in `folder`, or resumes it.
    pub fn start(folder: &Path, plan: &Plan) -> Result<Self, SweepError> {
        folder::claim(folder, plan)?;
        Self::open(folder, Some(plan))
    }

    /// The sweep that is in `folder`, which must be `expected` if that is given.
    pub fn open(folder: &Path, expected: Option<&Plan>) -> Result<Self, SweepError> {
        let refuse = |difference| SweepError::DifferentSweep { folder: folder.to_owned(), difference };
        let plan = folder::read_plan(folder)?;
        if let Some(difference) = expected.and_then(|expected| plan.difference(expected)) {
            return Err(refuse(difference));
        }
        let files = plan.files(plan.axes.iter().flat_map(|axis| &axis.values)).into_iter().unique();
        let inputs = files.filter_map(|file| checksum(&file).ok().map(|sum| (file, sum))).collect();
        let sweep =
            Self { folder: folder.to_owned(), records: Records::create(&folder.join(RUNS_FOLDER))?, plan, inputs };
        match sweep.changed_input() {
            Some(file) => Err(refuse(Difference::ChangedInput(file))),
            None => Ok(sweep),
        }
    }

    /// A file whose checksum differs from the one that a finished run recorded.
    fn changed_input(&self) -> Option<PathBuf> {
        let is_changed = |(file, sum): &(PathBuf, u32)| self.inputs.get(file).is_some_and(|now| now != sum);
        self.rows(Shard::WHOLE).take_while(|_| !self.inputs.is_empty()).find_map(|row| match row.outcome? {
            Outcome::Ok { inputs, .. } => inputs.into_iter().find(is_changed).map(|(file, _)| file),
            Outcome::Failed { .. } => None,
        })
    }

    /// Does each run of `shard` that has no result, and gives `on_end` a line about it. Only a write error stops it.
    pub fn run(&self, shard: Shard, on_end: impl Fn(&str) + Sync) -> Result<(), WriteError> {
        let jobs: Vec<Job> = self.rows(shard).filter(|row| row.type_name().is_none()).map(|row| row.job).collect();
        let write_error = OnceLock::new();
        in_parallel(&jobs, |job| match write_error.get().is_none().then(|| self.run_one(job)) {
            Some(Ok(result)) => on_end(&format!("{}: {result}", job.describe())),
            Some(Err(error)) => _ = write_error.set(error),
            None => {}
        });
        write_error.into_inner().map_or(Ok(()), Err)
    }

    /// Returns the type of the final field, or `failed`.
    fn run_one(&self, job: &Job) -> Result<String, WriteError> {
        let outcome = match isolated(|| self.plan.start(job).map(|(run, notices)| (outcome::run_to_end(run), notices)))
        {
            Ok(((values, picture), notices)) => {
                // Written before the record, which marks the run as complete.
                write_atomically(&self.folder.join(job.picture_path()), |file| picture.encode_png(file))?;
                let files = self.plan.files(job.values.iter().copied()).into_iter();
                let inputs = files.filter_map(|file| self.inputs.get(&file).map(|&sum| (file, sum))).collect();
                Outcome::Ok { values, inputs, notices }
            }
            Err(error) => Outcome::Failed { error: error.to_string() },
        };
        self.records.put(&job.file_stem(), &outcome)?;
        Ok(outcome.values().and_then(|values| values.get("type")?.as_str()).unwrap_or("failed").to_owned())
    }

    /// Writes the table, the figures and the page, from the runs that there are.
    pub fn collect(&self) -> Result<(), WriteError> {
        report::write(&self.folder, &self.plan, &self.rows(Shard::WHOLE).collect_vec())
    }

    pub fn progress(&self, shard: Shard) -> Progress {
        Progress::of(&self.rows(shard).collect_vec())
    }

    fn rows(&self, shard: Shard) -> impl Iterator<Item = Row<'_>> {
        self.plan.jobs().filter(move |job| shard.contains(job.index)).map(|job| {
            let is_complete =
                |outcome: &Outcome| outcome.error().is_some() || self.folder.join(job.picture_path()).is_file();
            Row { outcome: self.records.get(&job.file_stem()).filter(is_complete), job }
        })
    }
}
