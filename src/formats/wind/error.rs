//! Why a wind record cannot be used, and what to ask its owner.

use std::io;

use itertools::Itertools;

use super::{HEAD_ROWS, MAX_ROWS, SpeedUnit};
use crate::analysis::drift::{KNOT_M_S, THRESHOLD_KNOTS};

/// What the user can settle in [`super::Options`] before the file is read again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Unit,
    /// With the columns to choose from.
    SpeedColumn(Vec<String>),
    DirectionColumn(Vec<String>),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum WindError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("{doubt}")]
    Unsettled { doubt: String, question: Question },
    #[error("it is {0}")]
    OtherKind(&'static str),
    #[error("its first {HEAD_ROWS} lines hold no table with rows of wind speed and direction")]
    NoTable,
    #[error("it has a header but no rows")]
    NoRows,
    #[error("none of its rows holds a usable wind ({0})")]
    NoWind(String),
    #[error("it has more rows than the limit of {} million", MAX_ROWS / 1_000_000)]
    TooManyRows,
    #[error("it is larger than the limit of {} MiB", .0 >> 20)]
    TooLarge(u64),
    #[error("line {line}: {fault}")]
    Line { line: u64, fault: String },
    #[error("{0}")]
    Unsuitable(String),
    #[error("it is a NetCDF file that is cut off, damaged or of a kind that cannot be read ({0})")]
    NetCdf(String),
    #[error(
        "this record moves no sand: its wind never passes {THRESHOLD_KNOTS} knots ({:.1} m/s)",
        THRESHOLD_KNOTS * KNOT_M_S
    )]
    MovesNoSand,
}

impl WindError {
    /// Words to add to the message, given what the user calls the unit, the speed column and the direction column.
    pub fn remedy(&self, [verb, preposition]: [&str; 2], [unit, speed_column, direction_column]: [&str; 3]) -> String {
        const SHOWN: usize = 20;
        let (setting, names) = match self.question() {
            None => return String::new(),
            Some(Question::Unit) => (unit, SpeedUnit::ALL.map(|unit| unit.name().to_owned()).to_vec()),
            Some(Question::SpeedColumn(names)) => (speed_column, names),
            Some(Question::DirectionColumn(names)) => (direction_column, names),
        };
        let more = if names.len() > SHOWN { format!(" and {} more", names.len() - SHOWN) } else { String::new() };
        let names = names.iter().take(SHOWN).map(|name| format!("\"{name}\"")).join(", ");
        format!("; {verb} {setting} {preposition} one of {names}{more}")
    }

    /// What would let the file be read, if an answer would.
    pub(crate) fn question(&self) -> Option<Question> {
        match self {
            Self::Unsettled { question, .. } => Some(question.clone()),
            _ => None,
        }
    }
}
