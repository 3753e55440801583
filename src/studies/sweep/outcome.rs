//! Doing one run, and the record that is stored of it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::analysis::{Snapshot, Tracker};
use crate::figures::relief;
use crate::figures::sun::Sun;
use crate::formats::picture::Picture;
use crate::formats::series::DEFAULT_INTERVAL_STEPS;
use crate::formats::summary;
use crate::scenario::Run;

/// The longer side of a run's picture.
const PICTURE_PIXELS: usize = 256;

#[derive(Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub(super) enum Outcome {
    Ok {
        /// Under the names of the table's columns.
        values: Map<String, Value>,
        /// The CRC-32 of each file that was read.
        inputs: BTreeMap<PathBuf, u32>,
        notices: Vec<String>,
    },
    Failed {
        error: String,
    },
}

impl Outcome {
    pub fn values(&self) -> Option<&Map<String, Value>> {
        match self {
            Self::Ok { values, .. } => Some(values),
            Self::Failed { .. } => None,
        }
    }

    pub fn error(&self) -> Option<&str> {
        match self {
            Self::Ok { .. } => None,
            Self::Failed { error } => Some(error),
        }
    }
}

/// Takes `run` to its end. It is measured at the same steps as by `barchan run`, and so has the same speeds and mergers.
pub(super) fn run_to_end(mut run: Run) -> (Map<String, Value>, Picture<'static>) {
    let (mut tracker, mut stepping_time) = (Tracker::default(), Duration::ZERO);
    loop {
        let (steps_into_interval, steps_left) =
            (run.simulation().steps_taken() % DEFAULT_INTERVAL_STEPS, run.steps_left());
        if steps_into_interval == 0 || steps_left == 0 {
            run.release_working_memory();
            let measured = tracker.measure(&Snapshot::of(run.simulation()));
            if steps_left == 0 {
                let picture = relief::picture(run.simulation(), Sun::default()).shrunk_to(PICTURE_PIXELS);
                return (summary::table_row(run.simulation(), stepping_time, &measured), picture);
            }
        }
        let started = Instant::now();
        run.advance(steps_left.min(DEFAULT_INTERVAL_STEPS - steps_into_interval));
        stepping_time += started.elapsed();
    }
}
