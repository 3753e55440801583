//! The plan in a sweep's folder, which reserves the folder for that sweep.

use std::io;
use std::path::Path;

use serde::Deserialize;

use super::error::{PlanFileError, SweepError};
use super::plan::{FORMAT, Plan, RUNS_FOLDER};
use super::report;
use crate::storage::{prepare_folder, text, write_if_absent};

const PLAN: &str = "sweep.json";
const MAX_PLAN_BYTES: u64 = 256 << 20;

/// Writes `plan` into the folder, unless a plan is there already. Of several shards that start at once, one wins.
pub(super) fn claim(folder: &Path, plan: &Plan) -> Result<(), SweepError> {
    // Checked before the plan is, because another shard writes its plan before any of these.
    let existing_output = report::FILES.into_iter().chain([RUNS_FOLDER]).find(|name| folder.join(name).exists());
    if folder.join(PLAN).exists() {
        return Ok(());
    }
    if let Some(found) = existing_output {
        return Err(SweepError::FolderInUse { folder: folder.to_owned(), found, missing: PLAN });
    }
    prepare_folder(folder)?;
    Ok(write_if_absent(&folder.join(PLAN), |file| Ok(serde_json::to_writer_pretty(file, plan)?))?)
}

pub(super) fn read_plan(folder: &Path) -> Result<Plan, SweepError> {
    let path = folder.join(PLAN);
    read_plan_file(&path).map_err(|source| match source {
        PlanFileError::Io(error) if error.kind() == io::ErrorKind::NotFound => SweepError::NoSweep(folder.to_owned()),
        source => SweepError::PlanFile { path, source },
    })
}

fn read_plan_file(path: &Path) -> Result<Plan, PlanFileError> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }

    let text = text::read(path, MAX_PLAN_BYTES)?;
    let Version { format } = serde_json::from_str(&text)?;
    if format > FORMAT {
        return Err(PlanFileError::NewerFormat { found: format, supported: FORMAT });
    }
    let plan: Plan = serde_json::from_str(&text)?;
    plan.check().map_err(|error| PlanFileError::Invalid(error.into()))?;
    Ok(plan)
}
