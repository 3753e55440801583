//! A table's header, and the columns that it describes.

use itertools::Itertools;

use super::cell::{Cell, is_data_row};
use super::compass::is_compass_point;
use super::rows::{Row, Separator};
use crate::formats::wind::columns::{Column, ColumnContent};
use crate::formats::wind::label::{ColumnLabel, ColumnRole};
use crate::formats::wind::left_out::NoValue;
use crate::formats::wind::words::printable;

/// How many cells are examined to classify a column's content.
const CONTENT_CHECK_CELLS: usize = 20;

pub(crate) struct Header {
    pub(super) separator: Separator,
    /// As in the file, so there may be duplicates.
    pub(super) names: Vec<String>,
    /// The rows above the names.
    pub(super) preamble: Vec<Row>,
    /// The rows between the names and the data.
    pub(super) subheaders: Vec<Row>,
    /// The first rows of data.
    pub(super) sample: Vec<Row>,
    /// Not counting blank lines.
    pub rows_above_data: usize,
    /// How strongly the names suggest wind columns; 0 if they do not.
    pub wind_score: u8,
}

impl Header {
    /// `header_rows` is the range in `rows` from the names up to the first row of data.
    pub(super) fn new(
        separator: Separator,
        names: Vec<String>,
        rows: &[Row],
        header_rows: std::ops::Range<usize>,
    ) -> Self {
        Self {
            separator,
            names,
            preamble: rows[..header_rows.start].to_vec(),
            subheaders: rows[header_rows.clone()].iter().skip(1).cloned().collect(),
            sample: rows[header_rows.end..].iter().filter(|row| !row.is_comment()).cloned().collect(),
            rows_above_data: header_rows.end,
            wind_score: 0,
        }
    }

    /// The cells of one column in the sample.
    pub(super) fn cells(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.cell(at))
    }

    pub(super) fn columns(&self) -> Vec<Column> {
        let flag_repeats = |names: &[String]| {
            let counts = names.iter().counts();
            names.iter().map(|name| counts[name] > 1).collect::<Vec<bool>>()
        };
        let above = self.preamble.last().filter(|row| row.len() > 1 && !is_data_row(row.cells()));
        // A repeated name, such as "Speed", is prefixed with the heading above it: "Wind" or "Gust".
        let grouped = self.names.iter().zip(flag_repeats(&self.names)).enumerate().map(|(at, (name, is_repeated))| {
            let heading = above.and_then(|row| (0..=at).rev().map(|at| row.cell(at)).find(|cell| !cell.is_empty()));
            printable(&format!("{} {name}", heading.filter(|_| is_repeated && !name.is_empty()).unwrap_or_default()))
        });
        let names: Vec<String> = grouped.collect();
        let subheaders = || self.subheaders.iter().filter(|row| row.len() > 1 && row.filled_len() <= names.len());
        let column = |(at, (name, is_repeated)): (usize, (&String, bool))| {
            // The row above the names may hold units, but it may also be a title with a comma in it.
            let has_role = |text: &str, role| ColumnLabel::parse(text).confidence(role).is_some();
            let unit_above = above.filter(|row| row.filled_len() == names.len()).map(|row| row.cell(at));
            let unit_above =
                unit_above.filter(|cell| has_role(cell, ColumnRole::Speed) && !has_role(name, ColumnRole::Direction));
            let label_parts: Vec<&str> =
                [name.as_str()].into_iter().chain(unit_above).chain(subheaders().map(|row| row.cell(at))).collect();
            let name = match name.as_str() {
                "" => format!("column {}", at + 1),
                _ if is_repeated => format!("{name} (column {})", at + 1),
                _ => name.clone(),
            };
            Column { name, label: ColumnLabel::parse(&label_parts.join(" ")), content: self.content(at) }
        };
        names.iter().zip(flag_repeats(&names)).enumerate().map(column).collect()
    }

    fn content(&self, at: usize) -> ColumnContent {
        let kind = |text: &str| match Cell::parse(text) {
            Cell::Number(..) => Some(ColumnContent::Numbers),
            Cell::Unusable(NoValue::Unreadable) if is_compass_point(text) => Some(ColumnContent::CompassWords),
            Cell::Unusable(NoValue::Unreadable) => Some(ColumnContent::Other),
            _ => None,
        };
        let kinds: Vec<ColumnContent> = self.cells(at).filter_map(kind).take(CONTENT_CHECK_CELLS).collect();
        let count = |kind: &ColumnContent| kinds.iter().filter(|&other| other == kind).count();
        [ColumnContent::Other, ColumnContent::CompassWords, ColumnContent::Numbers]
            .into_iter()
            .max_by_key(count)
            .filter(|_| !kinds.is_empty())
            .unwrap_or(ColumnContent::Empty)
    }
}
