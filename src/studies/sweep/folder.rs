//! Keeping a folder for one sweep alone.

use std::io;
use std::path::Path;

use serde::Deserialize;

use super::plan::{FORMAT, Plan};
use super::{RUNS, SweepError, report};
use crate::storage::prepare_folder;
use crate::storage::text;
use crate::storage::write_if_absent;

const PLAN: &str = "sweep.json";
const MAX_PLAN_BYTES: u64 = 256 << 20;

/// Gives the folder to `plan`, unless a plan is there already. Of several shares that start at once, one wins.
pub(super) fn claim(folder: &Path, plan: &Plan) -> Result<(), SweepError> {
    // Looked for before the plan, which another share writes before any of these.
    let in_the_way = report::FILES.into_iter().chain([RUNS]).find(|name| folder.join(name).exists());
    if folder.join(PLAN).exists() {
        return Ok(());
    }
    if let Some(name) = in_the_way {
        let folder = folder.display();
        return Err(SweepError::Refused(format!("{folder} holds {name}, but no {PLAN}; choose another --out")));
    }
    prepare_folder(folder)?;
    Ok(write_if_absent(&folder.join(PLAN), |file| Ok(serde_json::to_writer_pretty(file, plan)?))?)
}

pub(super) fn read_plan(folder: &Path) -> Result<Plan, SweepError> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }

    let path = folder.join(PLAN);
    let refuse = |cause: String| SweepError::Refused(format!("cannot use {}: {cause}", path.display()));
    let damaged = |error: serde_json::Error| refuse(format!("it is damaged: {error}"));
    let text = text::read(&path, MAX_PLAN_BYTES).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => SweepError::Refused(format!("there is no sweep in {}", folder.display())),
        _ => refuse(error.to_string()),
    })?;
    let Version { format } = serde_json::from_str(&text).map_err(damaged)?;
    if format > FORMAT {
        return Err(refuse(format!("a newer Barchan wrote it, in format {format}; this one reads {FORMAT}")));
    }
    let plan: Plan = serde_json::from_str(&text).map_err(damaged)?;
    plan.check().map_err(refuse)?;
    Ok(plan)
}
