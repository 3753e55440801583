//! Why the benchmark fails.

use crate::scenario::ScenarioError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum BenchError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error(transparent)]
    Airflow(#[from] crate::airflow::AirflowError),
    #[error("cannot start threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("cannot start a thread: {0}")]
    Thread(#[from] std::io::Error),
}
