//! One row of a sweep's results.

use super::outcome::Outcome;
use super::plan::Job;

/// A run, and its outcome if it has ended.
pub(super) struct Row<'a> {
    pub job: Job<'a>,
    pub outcome: Option<Outcome>,
}

impl Row<'_> {
    pub fn value(&self, column: &str) -> Option<&serde_json::Value> {
        self.outcome.as_ref()?.values()?.get(column)
    }

    /// `None` if the run has no result.
    pub fn type_name(&self) -> Option<&str> {
        self.value("type")?.as_str()
    }

    pub fn error(&self) -> Option<&str> {
        self.outcome.as_ref()?.error()
    }

    pub fn status(&self) -> &'static str {
        match (self.type_name(), self.error()) {
            (Some(_), _) => "ok",
            (None, Some(_)) => "failed",
            (None, None) => "missing",
        }
    }
}
