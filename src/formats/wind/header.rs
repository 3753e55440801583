//! The top of a table, and the columns that it describes.

use itertools::Itertools;

use super::cells::{Cell, is_data};
use super::choose::{Column, Content};
use super::compass;
use super::names::{Meaning, Role};
use super::rows::{Row, Separator};
use super::tally::Fault;

use super::words::shown;

/// The values by which a column's content is judged.
const TRIAL_CELLS: usize = 20;

pub(super) struct Header {
    pub separator: Separator,
    /// As in the file, so that two may be the same.
    pub names: Vec<String>,
    /// The rows above the names.
    pub preamble: Vec<Row>,
    /// The rows between the names and the data.
    pub subheads: Vec<Row>,
    /// The first rows of data.
    pub sample: Vec<Row>,
    /// Blank lines are not rows.
    pub rows_above_data: usize,
    /// How plainly the names speak of wind; 0 if they do not.
    pub windiness: u8,
}

impl Header {
    /// `head` is where the names and the rows under them stand in `rows`.
    pub fn new(separator: Separator, names: Vec<String>, rows: &[Row], head: std::ops::Range<usize>) -> Self {
        Self {
            separator,
            names,
            preamble: rows[..head.start].to_vec(),
            subheads: rows[head.clone()].iter().skip(1).cloned().collect(),
            sample: rows[head.end..].iter().filter(|row| !row.is_comment()).cloned().collect(),
            rows_above_data: head.end,
            windiness: 0,
        }
    }

    /// The first cells of a column.
    pub fn cells(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.cell(at))
    }

    pub fn columns(&self) -> Vec<Column> {
        let repeats = |names: &[String]| {
            let counts = names.iter().counts();
            names.iter().map(|name| counts[name] > 1).collect::<Vec<bool>>()
        };
        let above = self.preamble.last().filter(|row| row.len() > 1 && !is_data(row.cells()));
        // A name that stands twice, such as "Speed", takes the heading above it: "Wind" or "Gust".
        let grouped = self.names.iter().zip(repeats(&self.names)).enumerate().map(|(at, (name, is_repeated))| {
            let heading = above.and_then(|row| (0..=at).rev().map(|at| row.cell(at)).find(|cell| !cell.is_empty()));
            shown(&format!("{} {name}", heading.filter(|_| is_repeated && !name.is_empty()).unwrap_or_default()))
        });
        let names: Vec<String> = grouped.collect();
        let subheads = || self.subheads.iter().filter(|row| row.len() > 1 && row.filled_len() <= names.len());
        let column = |(at, (name, is_repeated)): (usize, (&String, bool))| {
            // Units may stand above the names too, but so may a title with a comma in it.
            let is = |text: &str, role| Meaning::of(text).clarity(role).is_some();
            let unit_above = above.filter(|row| row.filled_len() == names.len()).map(|row| row.cell(at));
            let unit_above = unit_above.filter(|cell| is(cell, Role::Speed) && !is(name, Role::Direction));
            let label: Vec<&str> =
                [name.as_str()].into_iter().chain(unit_above).chain(subheads().map(|row| row.cell(at))).collect();
            let name = match name.as_str() {
                "" => format!("column {}", at + 1),
                _ if is_repeated => format!("{name} (column {})", at + 1),
                _ => name.clone(),
            };
            Column { name, meaning: Meaning::of(&label.join(" ")), content: self.content(at) }
        };
        names.iter().zip(repeats(&names)).enumerate().map(column).collect()
    }

    fn content(&self, at: usize) -> Content {
        let kind = |text: &str| match Cell::of(text) {
            Cell::Number(..) => Some(Content::Numbers),
            Cell::Unusable(Fault::Unreadable) if compass::is_point(text) => Some(Content::CompassWords),
            Cell::Unusable(Fault::Unreadable) => Some(Content::Other),
            _ => None,
        };
        let kinds: Vec<Content> = self.cells(at).filter_map(kind).take(TRIAL_CELLS).collect();
        let count = |kind: &Content| kinds.iter().filter(|&other| other == kind).count();
        [Content::Other, Content::CompassWords, Content::Numbers]
            .into_iter()
            .max_by_key(count)
            .filter(|_| !kinds.is_empty())
            .unwrap_or(Content::Nothing)
    }
}
