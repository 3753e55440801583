//! Every combination of some values, run into a folder that any number of processes may share.
//!
//! The folder holds the [`Plan`], and a record and a picture for each run. All else is made from those.

mod axis;
mod figures;
mod folder;
mod grid;
mod labels;
mod outcome;
mod plan;
mod report;
mod table;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use self::outcome::Outcome;
use self::plan::Job;
pub(crate) use self::plan::Plan;
pub(crate) use self::report::PAGE;
use super::batch::{Records, Shard, in_parallel, isolated};
use crate::storage::WriteError;
use crate::storage::checksum;
use crate::storage::write_atomically;

const RUNS: &str = "runs";

#[derive(Debug, thiserror::Error)]
pub(crate) enum SweepError {
    /// The folder is not this sweep's.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Write(#[from] WriteError),
}

pub(crate) struct Sweep {
    folder: PathBuf,
    plan: Plan,
    records: Records,
    /// The CRC-32 of each file that runs read, as it is now.
    inputs: BTreeMap<PathBuf, u32>,
}

/// A run, and how it ended if it has.
struct Row<'a> {
    job: Job<'a>,
    outcome: Option<Outcome>,
}

/// How the runs of a share stand.
pub(crate) struct Standing {
    pub ok: usize,
    /// Each names its run and the cause.
    pub failures: Vec<String>,
    pub missing: usize,
    /// What was assumed in reading files, once each.
    pub notices: Vec<String>,
    /// Each type of field and its number of runs, the commonest first.
    pub types: Vec<(String, usize)>,
}

impl Sweep {
    /// Begins `plan` in `folder`, or takes it up again.
    pub fn begin(folder: &Path, plan: &Plan) -> Result<Self, SweepError> {
        folder::claim(folder, plan)?;
        Self::open(folder, Some(plan))
    }

    /// The sweep that is in `folder`, which must be `expected` if that is given.
    pub fn open(folder: &Path, expected: Option<&Plan>) -> Result<Self, SweepError> {
        let refuse = |why: &str| {
            SweepError::Refused(format!("{} holds a different sweep: {why}; choose another --out", folder.display()))
        };
        let plan = folder::read_plan(folder)?;
        if let Some(difference) = expected.and_then(|expected| plan.difference(expected)) {
            return Err(refuse(difference));
        }
        let files = plan.files(plan.axes.iter().flat_map(|axis| &axis.values)).into_iter().unique();
        let inputs = files.filter_map(|file| checksum(&file).ok().map(|sum| (file, sum))).collect();
        let sweep = Self { folder: folder.to_owned(), records: Records::create(&folder.join(RUNS))?, plan, inputs };
        match sweep.changed_input() {
            Some(file) => Err(refuse(&format!("{} has changed since it was read", file.display()))),
            None => Ok(sweep),
        }
    }

    fn changed_input(&self) -> Option<PathBuf> {
        let is_changed = |(file, sum): &(PathBuf, u32)| self.inputs.get(file).is_some_and(|now| now != sum);
        self.rows(Shard::WHOLE).take_while(|_| !self.inputs.is_empty()).find_map(|row| match row.outcome? {
            Outcome::Ok { inputs, .. } => inputs.into_iter().find(is_changed).map(|(file, _)| file),
            Outcome::Failed { .. } => None,
        })
    }

    /// Does each run of `shard` that has no result, and tells `on_end` how it went. It stops only if it cannot write.
    pub fn run(&self, shard: Shard, on_end: impl Fn(&str) + Sync) -> Result<(), WriteError> {
        let jobs: Vec<Job> = self.rows(shard).filter(|row| row.type_name().is_none()).map(|row| row.job).collect();
        let fault = std::sync::OnceLock::new();
        in_parallel(&jobs, |job| match fault.get().is_none().then(|| self.run_one(job)) {
            Some(Ok(ending)) => on_end(&format!("{}: {ending}", job.describe())),
            Some(Err(error)) => _ = fault.set(error),
            None => {}
        });
        fault.into_inner().map_or(Ok(()), Err)
    }

    fn run_one(&self, job: &Job) -> Result<String, WriteError> {
        let outcome = match isolated(|| self.plan.start(job).map(|(run, notices)| (outcome::finish(run), notices))) {
            Ok(((values, picture), notices)) => {
                // Before the record, whose presence says that the run is whole.
                write_atomically(&self.folder.join(picture_path(job)), |file| picture.encode_png(file))?;
                let files = self.plan.files(job.values.iter().copied()).into_iter();
                let inputs = files.filter_map(|file| self.inputs.get(&file).map(|&sum| (file, sum))).collect();
                Outcome::Ok { values, inputs, notices }
            }
            Err(error) => Outcome::Failed { error },
        };
        self.records.put(&job.name(), &outcome)?;
        Ok(outcome.values().and_then(|values| values.get("type")?.as_str()).unwrap_or("failed").to_owned())
    }

    /// Writes the table, the figures and the page, from the runs that there are.
    pub fn collect(&self) -> Result<(), WriteError> {
        report::write(&self.folder, &self.plan, &self.rows(Shard::WHOLE).collect_vec())
    }

    pub fn standing(&self, shard: Shard) -> Standing {
        Standing::of(&self.rows(shard).collect_vec())
    }

    fn rows(&self, shard: Shard) -> impl Iterator<Item = Row<'_>> {
        self.plan.jobs().filter(move |job| shard.holds(job.index)).map(|job| {
            let is_whole =
                |outcome: &Outcome| outcome.error().is_some() || self.folder.join(picture_path(&job)).is_file();
            Row { outcome: self.records.get(&job.name()).filter(is_whole), job }
        })
    }
}

/// Within the sweep's folder, and with the separator that a web page uses.
fn picture_path(job: &Job) -> String {
    format!("{RUNS}/{}.png", job.name())
}

impl Row<'_> {
    fn value(&self, column: &str) -> Option<&serde_json::Value> {
        self.outcome.as_ref()?.values()?.get(column)
    }

    /// `None` if the run has no result.
    fn type_name(&self) -> Option<&str> {
        self.value("type")?.as_str()
    }

    fn error(&self) -> Option<&str> {
        self.outcome.as_ref()?.error()
    }

    fn status(&self) -> &'static str {
        match (self.type_name(), self.error()) {
            (Some(_), _) => "ok",
            (None, Some(_)) => "failed",
            (None, None) => "missing",
        }
    }
}

impl Standing {
    fn of(rows: &[Row]) -> Self {
        let with_status = |status| rows.iter().filter(|row| row.status() == status).count();
        let notices = rows.iter().flat_map(|row| match &row.outcome {
            Some(Outcome::Ok { notices, .. }) => notices.as_slice(),
            _ => &[],
        });
        let types = rows.iter().filter_map(Row::type_name).counts().into_iter();
        Self {
            ok: with_status("ok"),
            failures: rows.iter().filter_map(|row| Some(format!("{}: {}", row.job.describe(), row.error()?))).collect(),
            missing: with_status("missing"),
            notices: notices.unique().cloned().collect(),
            types: (types.sorted_by_key(|&(name, count)| (std::cmp::Reverse(count), name)))
                .map(|(name, count)| (name.to_owned(), count))
                .collect(),
        }
    }

    /// The runs without a result, which the next try will do.
    pub fn left(&self) -> usize {
        self.failures.len() + self.missing
    }

    /// `12 runs: 7 barchan, 4 transverse, 1 failed`
    pub fn tally(&self) -> String {
        let types = self.types.iter().map(|(name, count)| (name.as_str(), *count));
        let all = types.chain([("failed", self.failures.len()), ("missing", self.missing)]);
        let parts = all.filter(|&(_, count)| count > 0).map(|(name, count)| format!("{count} {name}")).join(", ");
        match self.ok + self.left() {
            0 => "No runs".to_owned(),
            1 => format!("1 run: {parts}"),
            runs => format!("{runs} runs: {parts}"),
        }
    }
}
