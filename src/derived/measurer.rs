//! Measures a field from one snapshot after another.

use std::time::Duration;

use super::Throttle;
use crate::analysis::{Measurements, Snapshot, Tracker};
use crate::session::{ChangeKind, FieldSnapshot, Revision};

/// While the desert plays, measurements are at least this far apart. Speeds over fewer steps are mostly noise.
const MIN_STEPS_APART: u64 = 10;

#[derive(Default)]
pub(crate) struct Measurer {
    tracker: Tracker,
    /// The revision and the step of the last snapshot.
    last: Option<(Revision, u64)>,
}

impl Measurer {
    pub const THROTTLE: Throttle =
        Throttle { rest_per_work: 12, min_rest: Duration::from_millis(250), max_rest: Duration::from_secs(5) };

    pub fn is_due(&self, field: &FieldSnapshot, is_running: bool) -> bool {
        self.last.is_none_or(|(revision, step)| {
            field.revision.changed_at_least(ChangeKind::Jumped, revision)
                || field.step() >= step + MIN_STEPS_APART
                || (!is_running && field.revision != revision)
        })
    }

    /// Dunes are followed from one call to the next, until time jumps.
    pub fn measure(&mut self, field: &FieldSnapshot) -> Measurements {
        let last = self.last.replace((field.revision, field.step()));
        if last.is_some_and(|(revision, _)| field.revision.changed_at_least(ChangeKind::Jumped, revision)) {
            self.tracker = Tracker::default();
        }
        self.tracker.measure(&Snapshot::of(field.simulation()))
    }
}
