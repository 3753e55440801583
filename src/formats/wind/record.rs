//! A wind record that has been read, and the account of how.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::WindError;
use super::choose::{Choice, Column, STANDARD_HEIGHT_M};
use super::order::Order;
use super::tally::{Count, LeftOut};
use super::unit::Scale;
use crate::analysis::Drift;
use crate::analysis::drift::{self, Observation};
use crate::sim::Season;

/// How the unit of speed is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnitSource {
    Stated,
    Customary,
    Given { instead_of: Option<Scale> },
}

/// Where in a file the winds were found.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Origin {
    pub format: String,
    /// What each of the two columns gives, and its name.
    pub columns: [(&'static str, String); 2],
    pub scale: Scale,
    pub unit_source: UnitSource,
    /// Anything else that the user should know.
    pub notes: Vec<String>,
}

impl Origin {
    pub(super) fn new(
        format: String,
        columns: &[Column],
        choice: Choice,
        (scale, unit_source): (Scale, UnitSource),
    ) -> Self {
        let [first, second] = choice.columns().map(|at| &columns[at]);
        let is_polar = matches!(choice, Choice::Polar { .. });
        let roles = if is_polar { ["speed", "direction"] } else { ["east", "north"] };
        let mut notes = Vec::new();
        if let Some(height_m) = first.meaning.height_m.filter(|&height_m| height_m != STANDARD_HEIGHT_M) {
            let height_m = (height_m * 10.0).round() / 10.0;
            notes.push(format!("the wind is at {height_m} m, and is not corrected to {STANDARD_HEIGHT_M} m"));
        }
        if is_polar && second.meaning.is_towards {
            notes.push("the file gives where the wind blows to, so its directions were turned about".to_owned());
        }
        if let Some(degrees) = second.meaning.degrees_per_unit.filter(|_| is_polar) {
            notes.push(format!("each unit of direction is {degrees:.1}°"));
        }
        let columns = [(roles[0], first.name.clone()), (roles[1], second.name.clone())];
        Self { format, columns, scale, unit_source, notes }
    }

    pub fn describe_columns(&self) -> String {
        self.columns.each_ref().map(|(role, name)| format!("{role} from \"{name}\"")).join(", ")
    }

    fn describe_unit(&self) -> String {
        let source = match self.unit_source {
            UnitSource::Stated => "as the file states".to_owned(),
            UnitSource::Customary => "as is usual in this format; the file does not state it".to_owned(),
            UnitSource::Given { instead_of: None } => "as you gave".to_owned(),
            UnitSource::Given { instead_of: Some(own) } => {
                format!("as you gave, in place of the file's {}", own.name())
            }
        };
        format!("{}, {source}", self.scale.name())
    }
}

/// The usable winds of a file, oldest first. There is at least one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WindRecord {
    pub(super) observations: Vec<Observation>,
    pub(crate) origin: Origin,
    pub(crate) left_out: BTreeMap<LeftOut, Count>,
    pub(super) order: Order,
    /// The first and last days.
    pub(super) period: Option<[Date; 2]>,
}

impl WindRecord {
    /// Plain lines that say what was read, and what was left out and why.
    pub(crate) fn account(&self) -> Vec<String> {
        let (origin, used, left_out) = (&self.origin, self.observations.len() as u64, self.rows_left_out());
        let calms = self.observations.iter().filter(|wind| wind.speed_knots == 0.0).count();
        let mut lines = vec![
            format!("Format: {}", origin.format),
            format!("Columns: {}", origin.describe_columns()),
            format!("Unit: {}", origin.describe_unit()),
            format!("Rows: {used} used of {}, with {calms} calm; {left_out} left out", used + left_out),
        ];
        lines.extend(self.reasons().map(|reason| format!("Left out: {reason}")));
        lines.extend(self.period.map(|[first, last]| format!("Period: {first} to {last}")));
        lines.push(format!("Order: {}", self.order.describe()));
        lines.extend(origin.notes.iter().map(|note| format!("Note: {note}")));
        if used >= 100 && calms < 50 && self.observations.iter().all(|wind| wind.from_deg <= 36.0) {
            lines.push(
                "Note: no direction is above 36°; if they are in tens of degrees or radians, say so in the header"
                    .into(),
            );
        }
        lines
    }

    /// The roses and the drift potential. It goes through every row, so keep the result.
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

    pub(super) fn reasons(&self) -> impl Iterator<Item = String> {
        self.left_out.iter().map(|(reason, count)| {
            let (rows, first) = if count.rows == 1 { ("row", "") } else { ("rows", "first at ") };
            let place = count.first_line.map(|line| format!(" ({first}line {line})")).unwrap_or_default();
            format!("{} {rows}, {}{place}", count.rows, reason.describe())
        })
    }
}
