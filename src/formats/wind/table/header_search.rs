//! Finds a table in the head of a file: its separator, its row of names and its first row of data.

use std::cmp::Reverse;

use super::cell::{is_data_row, is_number_or_time};
use super::header::Header;
use super::known_formats;
use super::rows::{Row, RowReader, Separator};
use crate::formats::wind::columns::find_by_name;
use crate::formats::wind::error::{LineProblem, WindError};
use crate::formats::wind::label::{ColumnLabel, ColumnRole, Confidence};
use crate::formats::wind::limits::MAX_HEAD_ROWS;
use crate::formats::wind::options::Options;
use crate::formats::wind::unit::SpeedScale;

const MAX_COLUMNS: usize = 2000;
/// Rows of units and the like that may stand between the names and the data.
const MAX_SUBHEADERS: usize = 8;
/// How many rows below a candidate header are checked against its width.
const WIDTH_CHECK_ROWS: usize = 20;
/// Parsing a name is slow, so this bounds the time spent on a file that is mostly words.
const MAX_NAMES_TRIED: usize = 2 * MAX_COLUMNS;
/// How far down to look for a row of names or units that contains numbers, or that has no usable table below it.
const TOP_ROWS: usize = 20;
/// Added to the score of a header for each column name in it that the user gave.
const GIVEN_NAME_SCORE: u8 = 4;

/// The header of the likeliest table in `text`: the one with the highest [`HeaderRank`] under any separator.
pub(crate) fn find_header(text: &str, options: &Options) -> Option<Header> {
    let declared = text.lines().next().and_then(|line| match line.trim_matches(['"', ' ']).as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(Separator::Delimiter(*delimiter)),
        _ => None,
    });
    let mut best: Option<(HeaderRank, Header)> = None;
    for separator in declared.into_iter().chain(Separator::ALL) {
        let rows = first_rows(text, separator);
        if let Some(header) = known_formats::implied_header(&rows, separator) {
            return Some(header);
        }
        if let Some((rank, header)) = best_header(&rows, separator, options)
            && best.as_ref().is_none_or(|(best, _)| rank > *best)
        {
            best = Some((rank, header));
        }
    }
    best.map(|(_, header)| header)
}

/// Looks for a row that names wind columns but has no usable table under it, and returns what is wrong.
pub(crate) fn diagnose_header(text: &str) -> Option<WindError> {
    Separator::ALL.into_iter().filter(|separator| separator.preserves_empty_cells()).find_map(|separator| {
        let rows = first_rows(text, separator);
        let mut budget = NameBudget(MAX_NAMES_TRIED);
        let at = rows.iter().take(TOP_ROWS).position(|row| budget.has_wind_names(row))?;
        let Some(rows_between) = rows[at + 1..].iter().position(|row| is_data_row(row.cells())) else {
            return (rows.len() <= at + 3).then_some(WindError::NoRows);
        };
        let (names, row) = (rows[at].len(), &rows[at + 1 + rows_between]);
        let is_comma_separated = separator == Separator::Delimiter(b',');
        let problem = LineProblem::TooManyCells { cells: row.filled_len(), names, is_comma_separated };
        (rows_between == 0 && row.filled_len() > names).then_some(WindError::Line { line: row.line, problem })
    })
}

fn first_rows(text: &str, separator: Separator) -> Vec<Row> {
    let mut reader = RowReader::new(text.as_bytes(), separator);
    std::iter::from_fn(|| reader.next().ok()?.cloned()).take(MAX_HEAD_ROWS).collect()
}

/// How many more column names may be parsed. Parsing one is slow.
pub(super) struct NameBudget(pub usize);

impl NameBudget {
    /// Whether `names` has both wind columns. False if too little of the budget is left to find out.
    pub fn has_wind_names(&mut self, names: &Row) -> bool {
        let Some(left) = self.0.checked_sub(names.len().min(MAX_COLUMNS)) else { return false };
        self.0 = left;
        wind_score(names, &Options::default()) >= 2 * Confidence::Named as u8
    }
}

/// Ranks candidate headers. An earlier field outweighs all later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeaderRank {
    wind_score: u8,
    rows_fit_exactly: bool,
    /// Consecutive rows of data, up to 3, to tell a table from a line or two about the station.
    consecutive_data_rows: usize,
    has_names: bool,
}

fn best_header(rows: &[Row], separator: Separator, options: &Options) -> Option<(HeaderRank, Header)> {
    // A row of units may contain a 1, for a dimensionless column, and so look like data.
    let holds_units = |at: usize| {
        let pairs = rows[at].cells().zip(rows.get(at + 1).into_iter().flat_map(Row::cells));
        at < TOP_ROWS
            && pairs.take(MAX_COLUMNS).any(|(cell, below)| {
                !is_number_or_time(cell) && is_number_or_time(below) && SpeedScale::parse(cell).is_some()
            })
    };
    let is_table_row = |row: &Row| row.len() >= 2 && !row.is_comment();
    let holds_data: Vec<bool> = (0..rows.len())
        .map(|at| is_table_row(&rows[at]) && is_data_row(rows[at].cells()) && !holds_units(at))
        .collect();
    let rank_by_shape = |names: &Row, first_data_row: usize| {
        let below =
            || (first_data_row..rows.len()).filter(|&at| holds_data[at]).take(WIDTH_CHECK_ROWS).map(|at| &rows[at]);
        let is_exact = |row: &Row| row.filled_len() <= names.len() && row.len() >= names.filled_len();
        let is_short = |row: &Row| separator.preserves_empty_cells() && row.len() < names.len();
        let rows_fit_exactly = 2 * below().filter(|row| is_exact(row)).count() > below().count();
        let consecutive_data_rows = (first_data_row..rows.len()).take(3).take_while(|&at| holds_data[at]).count();
        let rank = HeaderRank { wind_score: 0, rows_fit_exactly, consecutive_data_rows, has_names: false };
        ((2..=MAX_COLUMNS).contains(&names.len()) && below().any(|row| is_exact(row) || is_short(row))).then_some(rank)
    };
    let candidate = |at: usize| {
        let names = &rows[at];
        let first_data_row = (at + 1..rows.len()).take(MAX_SUBHEADERS + 1).find(|&below| holds_data[below])?;
        let rank = rank_by_shape(names, first_data_row)?;
        // A name may be a number, but most are not.
        let numeric_cells = names.cells().filter(|cell| is_number_or_time(cell)).count();
        let is_repeated = || rows[..at].iter().any(|above| above.cells().eq(names.cells()));
        (names.filled_len() >= 2
            && (numeric_cells == 0 || (3 * numeric_cells < names.filled_len() && at < TOP_ROWS))
            && !is_repeated())
        .then(|| (HeaderRank { wind_score: wind_score(names, options), has_names: true, ..rank }, first_data_row, at))
    };
    let named = (0..rows.len()).filter_map(candidate).scan(0, |tried, found @ (_, _, at)| {
        *tried += rows[at].len();
        (*tried <= MAX_NAMES_TRIED).then_some(found)
    });
    // In a tie, take the lower row if it has wind names. Otherwise take the upper: the lower is likely to be units.
    let named = named.filter(|&(rank, _, at)| rank.wind_score > 0 || !holds_data[at]).max_by_key(
        |&(rank, first_data_row, at)| {
            (rank, Reverse(first_data_row), if rank.wind_score > 0 { at } else { rows.len() - at })
        },
    );
    if let Some((rank, first_data_row, at)) = named {
        let names = rows[at].cells().map(|name| name.trim_start_matches(['#', ' ']).to_owned()).collect();
        let header = Header::new(separator, names, rows, at..first_data_row);
        return Some((rank, Header { wind_score: rank.wind_score, ..header }));
    }
    let first_data_row = holds_data.iter().position(|&is_data| is_data)?;
    Some((
        rank_by_shape(&rows[first_data_row], first_data_row)?,
        Header::new(separator, vec![String::new(); rows[first_data_row].len()], rows, first_data_row..first_data_row),
    ))
}

/// Scores how strongly `names` suggest a speed and a direction, or two components. 0 if they do not.
fn wind_score(names: &Row, options: &Options) -> u8 {
    let names: Vec<&str> = names.cells().take(MAX_COLUMNS).collect();
    let labels: Vec<ColumnLabel> = names.iter().map(|name| ColumnLabel::parse(name)).collect();
    let best_confidence =
        |role| labels.iter().filter_map(|label| label.confidence(role)).max().map_or(0, |confidence| confidence as u8);
    let pair = |first, second| match (best_confidence(first), best_confidence(second)) {
        (0, one) | (one, 0) => one / 2,
        (first, second) => first + second,
    };
    let given = [&options.speed_column, &options.direction_column].into_iter().flatten();
    let given =
        given.filter(|name| name.parse::<usize>().is_err() && find_by_name(&names, name).is_some()).count() as u8;
    let known = if known_formats::matches_names(&names) { 2 * Confidence::NamedAsWind as u8 } else { 0 };
    pair(ColumnRole::Speed, ColumnRole::Direction).max(pair(ColumnRole::East, ColumnRole::North)).max(known)
        + GIVEN_NAME_SCORE * given
}
