//! Why an experiment fails.

use std::io;

use crate::analysis::SnapshotError;
use crate::scenario::ScenarioError;
use crate::sim::SettingsError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExperimentError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error(transparent)]
    Snapshot(#[from] SnapshotError),
    #[error(transparent)]
    Airflow(#[from] crate::airflow::AirflowError),
    #[error("cannot draw a figure: {0}")]
    Figure(#[from] io::Error),
}

pub(super) type Result<T, E = ExperimentError> = std::result::Result<T, E>;
