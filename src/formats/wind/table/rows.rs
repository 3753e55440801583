//! Splits a stream of text into rows of cells.

use std::io::{self, Read, Take};

use csv::StringRecord;

use super::cell::is_number_or_time;
use crate::formats::wind::error::{LineProblem, WindError};
use crate::formats::wind::limits::{MAX_ROW_BYTES, MAX_TEXT_BYTES};
use crate::formats::wind::time::parse_time_of_day;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Delimiter(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// The same, but not between a date and its time.
    SpacesOutsideTimes,
    /// Two spaces or more, so that a name may have several words.
    WideSpaces,
}

impl Separator {
    /// In order of preference: the characters least likely to occur within a cell come first.
    pub const ALL: [Self; 7] = [
        Self::Delimiter(b'\t'),
        Self::Delimiter(b';'),
        Self::Delimiter(b'|'),
        Self::Delimiter(b','),
        Self::Spaces,
        Self::SpacesOutsideTimes,
        Self::WideSpaces,
    ];

    pub fn name(self) -> String {
        match self {
            Self::Delimiter(b'\t') => "tabs".to_owned(),
            Self::Delimiter(b';') => "semicolons".to_owned(),
            Self::Delimiter(b',') => "commas".to_owned(),
            Self::Delimiter(delimiter) => format!("{:?}", char::from(delimiter)),
            _ => "spaces".to_owned(),
        }
    }

    /// Whether empty cells are preserved, so that a short row can only be missing its last cells.
    pub fn preserves_empty_cells(self) -> bool {
        matches!(self, Self::Delimiter(_))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    record: StringRecord,
    pub line: u64,
}

impl Row {
    /// Empty past the end of the row.
    pub fn cell(&self, at: usize) -> &str {
        self.record.get(at).map_or("", trimmed)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|at| self.cell(at))
    }

    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// The length without empty cells at the end.
    pub fn filled_len(&self) -> usize {
        (0..self.len()).rfind(|&at| !self.cell(at).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_comment(&self) -> bool {
        // A spreadsheet's errors, and its cells that were too narrow, also begin with #.
        let is_error =
            |rest: &str| rest.ends_with(['!', '?']) || rest.starts_with("##") || matches!(rest, "N/A" | "NV");
        self.cell(0).strip_prefix('#').is_some_and(|rest| !is_error(rest) || rest.contains(' '))
    }
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '"' | '\'' | '\0' | '\u{1a}' | '\u{feff}')
    })
}

pub(super) struct RowReader<R> {
    reader: csv::Reader<Take<R>>,
    separator: Separator,
    row: Row,
    /// The current line split at every space, for the separators made of spaces.
    pieces: StringRecord,
}

impl<R: Read> RowReader<R> {
    pub fn new(text: R, separator: Separator) -> Self {
        let delimiter = if let Separator::Delimiter(delimiter) = separator { delimiter } else { b' ' };
        let reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.take(0));
        Self { reader, separator, row: Row::default(), pieces: StringRecord::new() }
    }

    /// The next row that is not blank.
    pub fn next(&mut self) -> Result<Option<&Row>, WindError> {
        loop {
            let first_line = self.reader.position().line();
            let fail = |problem| Err(WindError::Line { line: first_line, problem });
            // Limits each row, so that an endless one cannot exhaust memory.
            self.reader.get_mut().set_limit(MAX_ROW_BYTES);
            let record = if self.separator.preserves_empty_cells() { &mut self.row.record } else { &mut self.pieces };
            if !self.reader.read_record(record).map_err(io::Error::from)? {
                return if self.reader.get_ref().limit() == 0 {
                    fail(LineProblem::TooManyBlankLines)
                } else {
                    Ok(None)
                };
            }
            if self.reader.get_ref().limit() == 0 {
                return fail(LineProblem::RowTooLong);
            }
            let end = self.reader.position();
            if end.byte() > MAX_TEXT_BYTES {
                return Err(WindError::TooLarge { limit_bytes: MAX_TEXT_BYTES });
            }
            self.row.line = first_line.max(end.line() - 1);
            if end.line() > first_line + 1 && record.iter().any(|cell| contains_data_rows(cell, self.separator)) {
                return fail(LineProblem::UnclosedQuote);
            }
            match self.separator {
                // A spreadsheet that took each line for one cell has saved it in quotes.
                Separator::Delimiter(delimiter) if self.row.len() == 1 => {
                    self.row.record = self.row.record[0].split(char::from(delimiter)).collect()
                }
                Separator::Delimiter(_) => {}
                spaces => join_pieces(&self.pieces, spaces, &mut self.row.record),
            }
            if self.row.cells().any(|cell| !cell.is_empty()) {
                return Ok(Some(&self.row));
            }
        }
    }
}

/// Whether a multi-line cell contains rows of numbers, which means that a quotation mark was left open.
fn contains_data_rows(cell: &str, separator: Separator) -> bool {
    let delimiter = if let Separator::Delimiter(delimiter) = separator { char::from(delimiter) } else { ' ' };
    let is_row = |line: &&str| line.contains(delimiter) && line.split(delimiter).any(is_number_or_time);
    cell.lines().skip(1).filter(is_row).nth(usize::from(delimiter == ' ')).is_some()
}

/// Regroups `pieces`, which were split at every space, into cells.
fn join_pieces(pieces: &StringRecord, separator: Separator, cells: &mut StringRecord) {
    cells.clear();
    let (mut cell, mut follows_wide_space) = (String::new(), false);
    for piece in pieces.iter().flat_map(|piece| piece.split(char::is_whitespace)) {
        if piece.is_empty() {
            follows_wide_space = true;
            continue;
        }
        let is_in_brackets = cell.contains(['(', '[']) && !cell.contains([')', ']']) && cell.len() < 100;
        let is_time = || parse_time_of_day(piece).is_some() || matches!(piece, "AM" | "PM");
        let continues = match separator {
            _ if cell == "#" || is_in_brackets || piece.starts_with(['(', '[']) => true,
            Separator::SpacesOutsideTimes => is_time(),
            Separator::WideSpaces => !follows_wide_space,
            _ => false,
        };
        if continues && !cell.is_empty() {
            cell.push(' ');
        } else if !cell.is_empty() {
            cells.push_field(&cell);
            cell.clear();
        }
        cell.push_str(piece);
        follows_wide_space = false;
    }
    cells.push_field(&cell);
}
