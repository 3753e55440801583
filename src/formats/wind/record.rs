//! A wind record, and the summary of how it was read.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::error::WindError;
use super::left_out::{LeftOutReason, LeftOutRows};
use super::order::RowOrder;
use super::provenance::Provenance;
use crate::analysis::Drift;
use crate::analysis::drift::{self, Observation};
use crate::sim::Season;

/// The usable winds of a file, oldest first. There is at least one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WindRecord {
    pub(super) observations: Vec<Observation>,
    pub(crate) provenance: Provenance,
    pub(crate) left_out: BTreeMap<LeftOutReason, LeftOutRows>,
    pub(super) order: RowOrder,
    /// The first and last days.
    pub(super) period: Option<[Date; 2]>,
}

impl WindRecord {
    /// Lines for the user that say what was read, and which rows were left out and why.
    pub(crate) fn account(&self) -> Vec<String> {
        let (provenance, used, left_out) = (&self.provenance, self.observations.len() as u64, self.rows_left_out());
        let calms = self.observations.iter().filter(|wind| wind.speed_knots == 0.0).count();
        let mut lines = vec![
            format!("Format: {}", provenance.format),
            format!("Columns: {}", provenance.describe_columns()),
            format!("Unit: {}", provenance.describe_unit()),
            format!("Rows: {used} used of {}, with {calms} calm; {left_out} left out", used + left_out),
        ];
        lines.extend(self.describe_left_out().map(|reason| format!("Left out: {reason}")));
        lines.extend(self.period.map(|[first, last]| format!("Period: {first} to {last}")));
        lines.push(format!("Order: {}", self.order.describe()));
        lines.extend(provenance.notes.iter().map(|note| format!("Note: {note}")));
        if used >= 100 && calms < 50 && self.observations.iter().all(|wind| wind.from_deg <= 36.0) {
            lines.push(
                "Note: no direction is above 36°; if they are in tens of degrees or radians, say so in the header"
                    .into(),
            );
        }
        lines
    }

    /// Computes the roses and the drift potential from every row. The result is not cached.
    pub(crate) fn drift(&self) -> Drift {
        Drift::of(&self.observations)
    }

    /// The record in time order, each wind for a number of steps in proportion to its drift potential. One pass lasts
    /// about a thousand steps.
    pub(crate) fn seasons(&self) -> Result<Vec<Season>, WindError> {
        Some(drift::seasons(&self.observations)).filter(|seasons| !seasons.is_empty()).ok_or(WindError::MovesNoSand)
    }

    pub(crate) fn rows_left_out(&self) -> u64 {
        self.left_out.values().map(|count| count.rows).sum()
    }

    /// One line for each reason that rows were left out.
    pub(super) fn describe_left_out(&self) -> impl Iterator<Item = String> {
        self.left_out.iter().map(|(reason, count)| {
            let (rows, first) = if count.rows == 1 { ("row", "") } else { ("rows", "first at ") };
            let location = count.first_line.map(|line| format!(" ({first}line {line})")).unwrap_or_default();
            format!("{} {rows}, {}{location}", count.rows, reason.describe())
        })
    }
}
