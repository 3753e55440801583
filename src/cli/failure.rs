//! How a command fails.

use std::fmt::Display;

use crate::scenario::ScenarioError;
use crate::storage::WriteError;

/// The message for the user, classified by the exit status that goes with it.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    /// Exit status 2.
    #[error("{0}")]
    BadInput(String),
    /// Exit status 1.
    #[error("{0}")]
    Other(String),
}

impl Failure {
    pub fn bad_input(error: impl Display) -> Self {
        Self::BadInput(error.to_string())
    }

    pub fn other(error: impl Display) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<ScenarioError> for Failure {
    fn from(error: ScenarioError) -> Self {
        Self::bad_input(error)
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::other(error)
    }
}
