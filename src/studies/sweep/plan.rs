//! Which runs a sweep has. It is kept in the sweep's folder, so a share needs nothing else to know its work.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::axis;
use crate::scenario::Run;
use crate::storage::name_of;
use crate::storage::scenario::{Assignment, OpenError, Origin};

pub(super) const FORMAT: u32 = 1;
pub(super) const MAX_RUNS: usize = 100_000;

#[derive(Serialize, Deserialize)]
pub(crate) struct Plan {
    format: u32,
    pub(super) title: String,
    origin: Origin,
    fixed: Vec<Assignment>,
    pub(super) axes: Vec<Axis>,
    pub(super) first_seed: u64,
    pub(super) seeds: usize,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Axis {
    pub key: String,
    pub values: Vec<Assignment>,
}

/// One run: a value from each axis, and a seed.
pub(super) struct Job<'a> {
    /// The seed changes fastest, then the last axis.
    pub index: usize,
    pub values: Vec<&'a Assignment>,
    pub seed: u64,
}

impl Plan {
    /// Refuses any value that is wrong by itself. Values that are wrong only together fail when they are run.
    pub fn new(scenario: &Path, fixed: &[String], varied: &[String], seeds: usize) -> Result<Self, String> {
        let (origin, mut start) = Origin::of(scenario).map_err(|error| error.to_string())?;
        let fixed = fixed.iter().map(|text| Assignment::apply(text, &mut start));
        let fixed: Vec<Assignment> = fixed.try_collect().map_err(|error| format!("--set: {error}"))?;
        let mut axes: Vec<Axis> = Vec::new();
        for argument in varied {
            let blame = |error: String| format!("--vary {argument}: {error}");
            let (key, values) = axis::parse(argument).map_err(blame)?;
            if key == "seed" {
                return Err(blame("seeds are varied by --seeds N, and --seed gives the first".into()));
            }
            if fixed.iter().map(Assignment::key).chain(axes.iter().map(|axis| axis.key.as_str())).contains(key) {
                return Err(blame(format!("{key} is already given")));
            }
            let mut scratch = start.clone();
            let values = values.iter().map(|value| Assignment::apply(&format!("{key}={value}"), &mut scratch));
            axes.push(Axis {
                key: key.into(),
                values: values.try_collect().map_err(|error| blame(error.to_string()))?,
            });
        }
        if seeds > 1 && origin.is_saved_field() {
            return Err("a saved field keeps its own seed, so --seeds must be 1".into());
        }
        let title = Some(start.title).filter(|title| !title.is_empty());
        let title = title.unwrap_or_else(|| name_of(scenario));
        let plan = Self { format: FORMAT, title, origin, fixed, axes, first_seed: start.settings.seed, seeds };
        plan.check()?;
        // A fault that no varied value is to blame for would fail every run.
        match plan.start_with(&[], plan.first_seed).err() {
            Some(error) if plan.start(&plan.job(0)).is_err_and(|first| first.to_string() == error.to_string()) => Err(error.to_string()),
            _ => Ok(plan),
        }
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let runs = self.axes.iter().map(|axis| axis.values.len() as f64).product::<f64>() * self.seeds as f64;
        if !(1.0..=MAX_RUNS as f64).contains(&runs) {
            return Err(format!("that is {runs} runs, and a sweep may have from 1 to {MAX_RUNS}"));
        }
        self.first_seed.checked_add(self.seeds as u64 - 1).map(drop).ok_or("the last seed is too large".into())
    }

    /// The first thing in which the two differ, in words.
    pub(super) fn difference(&self, other: &Self) -> Option<&'static str> {
        let differences = [
            (!self.origin.means_the_same(&other.origin), "its scenario differs"),
            (self.axes != other.axes, "its --vary values differ"),
            ((self.first_seed, self.seeds) != (other.first_seed, other.seeds), "its seeds differ"),
            (self.fixed != other.fixed, "its --set, --seed or --steps values differ"),
        ];
        differences.into_iter().find_map(|(differs, words)| differs.then_some(words))
    }

    pub fn run_count(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product::<usize>() * self.seeds
    }

    pub(super) fn jobs(&self) -> impl Iterator<Item = Job<'_>> {
        (0..self.run_count()).map(|index| self.job(index))
    }

    fn job(&self, index: usize) -> Job<'_> {
        let mut stride = self.run_count();
        let values = self.axes.iter().map(|axis| {
            stride /= axis.values.len();
            &axis.values[index / stride % axis.values.len()]
        });
        Job { index, values: values.collect(), seed: self.first_seed + (index % self.seeds) as u64 }
    }

    /// The run at its first step, and what was assumed in reading its files.
    pub(super) fn start(&self, job: &Job) -> Result<(Run, Vec<String>), OpenError> {
        self.start_with(&job.values, job.seed)
    }

    fn start_with(&self, values: &[&Assignment], seed: u64) -> Result<(Run, Vec<String>), OpenError> {
        self.origin.start(self.fixed.iter().chain(values.iter().copied()), seed)
    }

    /// The files that a run with these values may read.
    pub(super) fn files<'a>(&'a self, values: impl IntoIterator<Item = &'a Assignment>) -> Vec<PathBuf> {
        self.origin.files(self.fixed.iter().chain(values))
    }
}

impl Job<'_> {
    /// Of its files. Runs are numbered from 1.
    pub fn name(&self) -> String {
        format!("{:05}", self.index + 1)
    }

    /// `run 3 (sand.depth=2, seed=1)`
    pub fn describe(&self) -> String {
        let values = self.values.iter().map(|value| format!("{}={}", value.key(), value.label()));
        format!("run {} ({})", self.index + 1, values.chain([format!("seed={}", self.seed)]).join(", "))
    }
}
