//! Finding a table in the start of a file: its separator, its names and its first row of data.

use std::cmp::Reverse;

use super::cells::{is_data, is_figure};
use super::choose::position;
use super::header::Header;
use super::names::{Clarity, Meaning, Role};
use super::rows::{Row, Rows, Separator};
use super::unit::Scale;
use super::{HEAD_ROWS, Options, WindError, formats};

const MAX_COLUMNS: usize = 2000;
/// Rows of units and the like that may stand between the names and the data.
const MAX_SUBHEADS: usize = 8;
/// The rows below a header that are held against it.
const TRIAL_ROWS: usize = 20;
/// Bounds the work on a file that is all headers.
const MAX_NAMES_TRIED: usize = 2 * MAX_COLUMNS;
/// How far down a row may have numbers in it and yet hold names or units.
const TOP_ROWS: usize = 20;

/// The likeliest table in `text`: the one whose names speak most plainly of wind, and whose rows fit them.
pub(super) fn find(text: &str, options: &Options) -> Option<Header> {
    let declared = text.lines().next().and_then(|line| match line.trim_matches(['"', ' ']).as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark] => Some(Separator::Mark(*mark)),
        _ => None,
    });
    let mut best: Option<(Merit, Header)> = None;
    for separator in declared.into_iter().chain(Separator::ALL) {
        let rows = first_rows(text, separator);
        if let Some(header) = formats::without_names(&rows, separator) {
            return Some(header);
        }
        if let Some((merit, header)) = best_in(&rows, separator, options)
            && best.as_ref().is_none_or(|(best, _)| merit > *best)
        {
            best = Some((merit, header));
        }
    }
    best.map(|(_, header)| header)
}

/// What is wrong with a header that plainly speaks of wind, but has no table under it.
pub(super) fn fault(text: &str) -> Option<WindError> {
    Separator::ALL.into_iter().filter(|separator| separator.keeps_places()).find_map(|separator| {
        let rows = first_rows(text, separator);
        let mut allowance = Allowance(MAX_NAMES_TRIED);
        let at = rows.iter().take(TOP_ROWS).position(|row| allowance.speaks_of_wind(row))?;
        let Some(data) = rows[at + 1..].iter().position(|row| is_data(row.cells())) else {
            return (rows.len() <= at + 3).then_some(WindError::NoRows);
        };
        let (names, row) = (rows[at].len(), &rows[at + 1 + data]);
        let hint = if separator == Separator::Mark(b',') {
            "; decimal commas need quotes, or semicolons between cells"
        } else {
            ""
        };
        let fault = format!("it has {} cells under {names} names{hint}", row.filled_len());
        (data == 0 && row.filled_len() > names).then_some(WindError::Line { line: row.line, fault })
    })
}

fn first_rows(text: &str, separator: Separator) -> Vec<Row> {
    let mut reader = Rows::new(text.as_bytes(), separator);
    std::iter::from_fn(|| reader.next().ok()?.cloned()).take(HEAD_ROWS).collect()
}

/// How many more names may be read. Reading one is slow, so a file of little but words gets only so many tries.
pub(super) struct Allowance(pub usize);

impl Allowance {
    /// Whether `names` plainly give both parts of a wind. False once the allowance is spent.
    pub fn speaks_of_wind(&mut self, names: &Row) -> bool {
        let Some(left) = self.0.checked_sub(names.len().min(MAX_COLUMNS)) else { return false };
        self.0 = left;
        windiness(names, &Options::default()) >= 2 * Clarity::Named as u8
    }
}

/// Better in the order of its fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    windiness: u8,
    rows_fit_exactly: bool,
    /// Up to 3, which tells a table from a line or two of details about the station.
    unbroken_rows: usize,
    has_names: bool,
}

fn best_in(rows: &[Row], separator: Separator, options: &Options) -> Option<(Merit, Header)> {
    // A row of units may have a 1 in it, for a pure number.
    let holds_units = |at: usize| {
        let pairs = rows[at].cells().zip(rows.get(at + 1).into_iter().flat_map(Row::cells));
        at < TOP_ROWS
            && pairs
                .take(MAX_COLUMNS)
                .any(|(cell, below)| !is_figure(cell) && is_figure(below) && Scale::spelled(cell).is_some())
    };
    let is_plain = |row: &Row| row.len() >= 2 && !row.is_comment();
    let holds_data: Vec<bool> =
        (0..rows.len()).map(|at| is_plain(&rows[at]) && is_data(rows[at].cells()) && !holds_units(at)).collect();
    let fit = |names: &Row, first: usize| {
        let below = || (first..rows.len()).filter(|&at| holds_data[at]).take(TRIAL_ROWS).map(|at| &rows[at]);
        let is_exact = |row: &Row| row.filled_len() <= names.len() && row.len() >= names.filled_len();
        let is_short = |row: &Row| separator.keeps_places() && row.len() < names.len();
        let rows_fit_exactly = 2 * below().filter(|row| is_exact(row)).count() > below().count();
        let unbroken_rows = (first..rows.len()).take(3).take_while(|&at| holds_data[at]).count();
        let merit = Merit { windiness: 0, rows_fit_exactly, unbroken_rows, has_names: false };
        ((2..=MAX_COLUMNS).contains(&names.len()) && below().any(|row| is_exact(row) || is_short(row))).then_some(merit)
    };
    let candidate = |at: usize| {
        let names = &rows[at];
        let first = (at + 1..rows.len()).take(MAX_SUBHEADS + 1).find(|&below| holds_data[below])?;
        let merit = fit(names, first)?;
        // A name may be a number, but most are not.
        let figures = names.cells().filter(|cell| is_figure(cell)).count();
        let is_repeated = || rows[..at].iter().any(|above| above.cells().eq(names.cells()));
        (names.filled_len() >= 2
            && (figures == 0 || (3 * figures < names.filled_len() && at < TOP_ROWS))
            && !is_repeated())
        .then(|| (Merit { windiness: windiness(names, options), has_names: true, ..merit }, first, at))
    };
    let named = (0..rows.len()).filter_map(candidate).scan(0, |tried, found| {
        *tried += rows[found.2].len();
        (*tried <= MAX_NAMES_TRIED).then_some(found)
    });
    // Of two rows that speak of wind the lower is the header; of two that do not, the lower is a row of units.
    let named =
        named.filter(|&(merit, _, at)| merit.windiness > 0 || !holds_data[at]).max_by_key(|&(merit, first, at)| {
            (merit, Reverse(first), if merit.windiness > 0 { at } else { rows.len() - at })
        });
    if let Some((merit, first, at)) = named {
        let names = rows[at].cells().map(|name| name.trim_start_matches(['#', ' ']).to_owned()).collect();
        let header = Header::new(separator, names, rows, at..first);
        return Some((merit, Header { windiness: merit.windiness, ..header }));
    }
    let first = holds_data.iter().position(|&is_data| is_data)?;
    Some((
        fit(&rows[first], first)?,
        Header::new(separator, vec![String::new(); rows[first].len()], rows, first..first),
    ))
}

/// How plainly `names` give a speed and a direction, or two components.
fn windiness(names: &Row, options: &Options) -> u8 {
    let names: Vec<&str> = names.cells().take(MAX_COLUMNS).collect();
    let meanings: Vec<Meaning> = names.iter().map(|name| Meaning::of(name)).collect();
    let clearest =
        |role| meanings.iter().filter_map(|meaning| meaning.clarity(role)).max().map_or(0, |clarity| clarity as u8);
    let pair = |first, second| match (clearest(first), clearest(second)) {
        (0, one) | (one, 0) => one / 2,
        (first, second) => first + second,
    };
    let given = [&options.speed_column, &options.direction_column].into_iter().flatten();
    let given = given.filter(|name| name.parse::<usize>().is_err() && position(&names, name).is_some()).count() as u8;
    let known = if formats::is_named_by(&names) { 6 } else { 0 };
    pair(Role::Speed, Role::Direction).max(pair(Role::East, Role::North)).max(known) + 4 * given
}
