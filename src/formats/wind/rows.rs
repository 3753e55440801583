//! A stream of text as rows of cells.

use std::io::{self, Read, Take};

use csv::StringRecord;

use super::stamp::time_of_day;
use super::{MAX_TEXT_BYTES, WindError};

pub(super) const MAX_ROW_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// The same, but not between a date and its time.
    SpacesOutsideTimes,
    /// Two spaces or more, so that a name may have several words.
    Gaps,
}

impl Separator {
    /// Those that are least likely to be anything else come first.
    pub const ALL: [Self; 7] = [
        Self::Mark(b'\t'),
        Self::Mark(b';'),
        Self::Mark(b'|'),
        Self::Mark(b','),
        Self::Spaces,
        Self::SpacesOutsideTimes,
        Self::Gaps,
    ];

    pub fn name(self) -> String {
        match self {
            Self::Mark(b'\t') => "tabs".to_owned(),
            Self::Mark(b';') => "semicolons".to_owned(),
            Self::Mark(b',') => "commas".to_owned(),
            Self::Mark(mark) => format!("{:?}", char::from(mark)),
            _ => "spaces".to_owned(),
        }
    }

    /// Whether an empty cell keeps its place, so that a short row can only have lost its end.
    pub fn keeps_places(self) -> bool {
        matches!(self, Self::Mark(_))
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

pub(super) struct Rows<R> {
    reader: csv::Reader<Take<R>>,
    separator: Separator,
    row: Row,
    pieces: StringRecord,
}

impl<R: Read> Rows<R> {
    pub fn new(text: R, separator: Separator) -> Self {
        let delimiter = if let Separator::Mark(mark) = separator { mark } else { b' ' };
        let reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.take(0));
        Self { reader, separator, row: Row::default(), pieces: StringRecord::new() }
    }

    /// The next row that is not blank.
    pub fn next(&mut self) -> Result<Option<&Row>, WindError> {
        loop {
            let first_line = self.reader.position().line();
            let fail = |fault: &str| Err(WindError::Line { line: first_line, fault: fault.to_owned() });
            // A row gets only so many bytes, so that an endless one cannot fill the memory.
            self.reader.get_mut().set_limit(MAX_ROW_BYTES);
            let record = if self.separator.keeps_places() { &mut self.row.record } else { &mut self.pieces };
            if !self.reader.read_record(record).map_err(io::Error::from)? {
                return if self.reader.get_ref().limit() == 0 {
                    fail("blank lines go on for over 1 MiB")
                } else {
                    Ok(None)
                };
            }
            if self.reader.get_ref().limit() == 0 {
                return fail("a row is longer than the limit of 1 MiB, or a quotation mark is never closed");
            }
            let end = self.reader.position();
            if end.byte() > MAX_TEXT_BYTES {
                return Err(WindError::TooLarge(MAX_TEXT_BYTES));
            }
            self.row.line = first_line.max(end.line() - 1);
            if end.line() > first_line + 1 && record.iter().any(|cell| holds_rows(cell, self.separator)) {
                return fail("a quotation mark is not closed, and swallows the rows below it");
            }
            match self.separator {
                // A spreadsheet that took each line for one cell has saved it in quotes.
                Separator::Mark(mark) if self.row.len() == 1 => {
                    self.row.record = self.row.record[0].split(char::from(mark)).collect()
                }
                Separator::Mark(_) => {}
                spaces => join_pieces(&self.pieces, spaces, &mut self.row.record),
            }
            if self.row.cells().any(|cell| !cell.is_empty()) {
                return Ok(Some(&self.row));
            }
        }
    }
}

/// A quoted cell may have several lines, but not lines that are plainly rows of numbers.
fn holds_rows(cell: &str, separator: Separator) -> bool {
    let mark = if let Separator::Mark(mark) = separator { char::from(mark) } else { ' ' };
    let is_row = |line: &&str| line.contains(mark) && line.split(mark).any(super::cells::is_figure);
    cell.lines().skip(1).filter(is_row).nth(usize::from(mark == ' ')).is_some()
}

/// Makes cells of what stood between single spaces.
fn join_pieces(pieces: &StringRecord, separator: Separator, cells: &mut StringRecord) {
    cells.clear();
    let (mut cell, mut follows_gap) = (String::new(), false);
    for piece in pieces.iter().flat_map(|piece| piece.split(char::is_whitespace)) {
        if piece.is_empty() {
            follows_gap = true;
            continue;
        }
        let is_open = cell.contains(['(', '[']) && !cell.contains([')', ']']) && cell.len() < 100;
        let is_time = || time_of_day(piece).is_some() || matches!(piece, "AM" | "PM");
        let continues = match separator {
            _ if cell == "#" || is_open || piece.starts_with(['(', '[']) => true,
            Separator::SpacesOutsideTimes => is_time(),
            Separator::Gaps => !follows_gap,
            _ => false,
        };
        if continues && !cell.is_empty() {
            cell.push(' ');
        } else if !cell.is_empty() {
            cells.push_field(&cell);
            cell.clear();
        }
        cell.push_str(piece);
        follows_gap = false;
    }
    cells.push_field(&cell);
}
