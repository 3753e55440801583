//! How long the airflow over the paper's dune takes, on the viewer's grid and one thread.

use std::ops::ControlFlow;
use std::time::Instant;

use super::report::median;
use crate::airflow::{self, AirflowError, Profile, Resolution};

pub(super) const FIELD: &str = "paper's dune";
const REPEATS: usize = 3;

pub(super) fn seconds() -> Result<f64, AirflowError> {
    let time_once = |_| {
        let started = Instant::now();
        airflow::solve(&Profile::paper_dune(), Resolution::Viewer, &mut |_| ControlFlow::Continue(()))?;
        Ok(started.elapsed().as_secs_f64())
    };
    (0..REPEATS).map(time_once).collect::<Result<Vec<f64>, _>>().map(median)
}
