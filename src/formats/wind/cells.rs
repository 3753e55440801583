//! What one cell of a table holds.

use super::compass;
use super::stamp;
use super::tally::Fault;
use super::unit::Scale;
use super::words::{fold, is_among};

const MISSING: &str = "m mm na n/a n.a. nan null none nil missing nd n/d #n/a #nv inf -inf infinity";
const CALM: &str = "calm c cal clm calme calma calmo windstill windstille still stille cisza штиль";
const VARIABLE: &str = "vrb vr var variable variabel variabile variavel umlaufend wechselnd";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    /// With its unit of speed, if that is typed beside it.
    Number(f64, Option<Scale>),
    Calm,
    Unusable(Fault),
}

impl Cell {
    pub fn of(text: &str) -> Self {
        if let Some(value) = number(text) {
            return Self::Number(value, None);
        }
        if text.len() > 40 {
            return Self::Unusable(Fault::Unreadable);
        }
        let text = fold(text);
        // Accountants' negative numbers, which a spreadsheet may make of components.
        let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        if let Some(value) = bracketed.or(text.strip_suffix('-')).and_then(number) {
            return Self::Number(-value, None);
        }
        let (digits, rest) = text.split_at(text.find(|c: char| !"0123456789+-.,".contains(c)).unwrap_or(text.len()));
        match (number(digits), rest.trim_start()) {
            (Some(value), "" | "°" | "º" | "deg" | "degrees" | "°t") => Self::Number(value, None),
            // NOAA's mark for a suspect value.
            (Some(_), "s") => Self::Unusable(Fault::Suspect),
            (Some(value), unit) => {
                Scale::spelled(unit).map_or(Self::Unusable(Fault::Unreadable), |scale| Self::Number(value, Some(scale)))
            }
            _ if is_among(&text, CALM) => Self::Calm,
            _ if is_among(&text, VARIABLE) => Self::Unusable(Fault::Variable),
            _ if is_among(&text, MISSING) || !text.contains(char::is_alphanumeric) => Self::Unusable(Fault::Missing),
            _ => Self::Unusable(Fault::Unreadable),
        }
    }
}

/// A finite number, with a decimal point or comma.
pub(super) fn number(text: &str) -> Option<f64> {
    let value = match text {
        // The usual code for a missing value, after a spreadsheet has grouped its digits.
        "9,999" | "-9,999" => Ok(-9999.0),
        _ => text.parse().or_else(|error| if text.contains(',') { text.replace(',', ".").parse() } else { Err(error) }),
    };
    value.ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell is a number or a time, as no column's name is.
pub(super) fn is_figure(text: &str) -> bool {
    // Most names are spared the slow reading as a cell.
    let is_number = || !text.starts_with(char::is_alphabetic) && matches!(Cell::of(text), Cell::Number(..));
    text.contains(char::is_numeric)
        && (is_number() || stamp::parse(text).is_some() || stamp::time_of_day(text).is_some())
}

/// Whether a row holds observations, rather than names, units or notes.
pub(super) fn is_data<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_wordy_value = |text: &str| Cell::of(text) != Cell::Unusable(Fault::Unreadable) || compass::is_point(text);
    cells.clone().any(is_figure)
        || (cells.clone().all(is_wordy_value) && cells.any(|text| text.contains(char::is_alphabetic)))
}
