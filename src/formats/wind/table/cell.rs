//! Parses one cell of a table.

use super::compass::is_compass_point;
use crate::formats::wind::left_out::NoValue;
use crate::formats::wind::number::parse_number;
use crate::formats::wind::time::{parse_date_time, parse_time_of_day};
use crate::formats::wind::unit::SpeedScale;
use crate::formats::wind::words::{is_in_list, normalise};

const MISSING_WORDS: &str = "m mm na n/a n.a. nan null none nil missing nd n/d #n/a #nv inf -inf infinity";
const CALM_WORDS: &str = "calm c cal clm calme calma calmo windstill windstille still stille cisza штиль";
const VARIABLE_WORDS: &str = "vrb vr var variable variabel variabile variavel umlaufend wechselnd";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    /// With the unit of speed, if the cell includes one.
    Number(f64, Option<SpeedScale>),
    Calm,
    Unusable(NoValue),
}

impl Cell {
    pub fn parse(text: &str) -> Self {
        if let Some(value) = parse_number(text) {
            return Self::Number(value, None);
        }
        if text.len() > 40 {
            return Self::Unusable(NoValue::Unreadable);
        }
        let text = normalise(text);
        // Accounting style for negative numbers, which a spreadsheet may apply to components.
        let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        if let Some(value) = bracketed.or(text.strip_suffix('-')).and_then(parse_number) {
            return Self::Number(-value, None);
        }
        let (digits, rest) = text.split_at(text.find(|c: char| !"0123456789+-.,".contains(c)).unwrap_or(text.len()));
        match (parse_number(digits), rest.trim_start()) {
            (Some(value), "" | "°" | "º" | "deg" | "degrees" | "°t") => Self::Number(value, None),
            // NOAA's mark for a suspect value.
            (Some(_), "s") => Self::Unusable(NoValue::Suspect),
            (Some(value), unit) => SpeedScale::parse(unit)
                .map_or(Self::Unusable(NoValue::Unreadable), |scale| Self::Number(value, Some(scale))),
            _ if is_in_list(&text, CALM_WORDS) => Self::Calm,
            _ if is_in_list(&text, VARIABLE_WORDS) => Self::Unusable(NoValue::Variable),
            _ if is_in_list(&text, MISSING_WORDS) || !text.contains(char::is_alphanumeric) => {
                Self::Unusable(NoValue::Missing)
            }
            _ => Self::Unusable(NoValue::Unreadable),
        }
    }
}

/// Whether a cell is a number, a date or a time, and so unlikely to be a column's name.
pub(super) fn is_number_or_time(text: &str) -> bool {
    // Checking the first letter avoids the slow parse for most names.
    let is_number = || !text.starts_with(char::is_alphabetic) && matches!(Cell::parse(text), Cell::Number(..));
    text.contains(char::is_numeric)
        && (is_number() || parse_date_time(text).is_some() || parse_time_of_day(text).is_some())
}

/// Whether a row holds observations, rather than names, units or notes.
pub(super) fn is_data_row<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_value = |text: &str| Cell::parse(text) != Cell::Unusable(NoValue::Unreadable) || is_compass_point(text);
    cells.clone().any(is_number_or_time)
        || (cells.clone().all(is_value) && cells.any(|text| text.contains(char::is_alphabetic)))
}
