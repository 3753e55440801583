//! The rows and cells of a table whose separator is not known.

use super::columns;
use super::numbers::{Length, unit_m};

/// An earlier one wins a tie. A space stands for any run of blanks.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
/// The separator is chosen on this many rows.
const SAMPLE_ROWS: usize = 200;
/// What surveys and GIS programs write for a height that they lack.
const MISSING: [&str; 9] = ["", "-", "na", "n/a", "#n/a", "nan", "null", "none", "nodata"];
const MISSING_NUMBER: f64 = -9999.0;
const INVISIBLE: [char; 4] = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}'];

pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    pub is_comment: bool,
}

impl Row {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }

    pub fn numeric_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&index| !self.is_comment && Length::parse(self.cell(index)).is_some())
    }

    pub fn is_data(&self) -> bool {
        self.numeric_columns().nth(1).is_some()
    }

    pub fn filled_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// Whether the cell is empty, or holds a marker for a missing value.
    pub fn is_missing(&self, index: usize) -> bool {
        match Length::parse(self.cell(index)) {
            Some(length) => ['.', ','].into_iter().any(|mark| length.value(mark) == Some(MISSING_NUMBER)),
            None => MISSING.iter().any(|word| word.eq_ignore_ascii_case(self.cell(index))),
        }
    }
}

pub(super) fn parse(text: &str) -> Vec<Row> {
    split(text, separator(text)).collect()
}

/// The separator that makes the most rows of numbers, with the fewest other cells in them.
fn separator(text: &str) -> u8 {
    let score = |&separator: &u8| {
        let data: Vec<Row> =
            split(text, separator).filter(|row| !row.is_comment).take(SAMPLE_ROWS).filter(Row::is_data).collect();
        let leftovers: usize = data.iter().map(|row| row.filled_cells() - row.numeric_columns().count()).sum();
        (std::cmp::Reverse(data.len()), leftovers)
    };
    SEPARATORS.into_iter().min_by_key(score).unwrap_or(b',')
}

/// The rows that are not blank. Each line is read alone, so that a stray quote in a title cannot swallow the table.
fn split(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).delimiter(separator).buffer_capacity(256);
    let rows = text.lines().zip(1..).map(move |(content, line)| {
        let is_comment = is_comment(content);
        let bare = if is_comment { content.trim_start().trim_start_matches(['#', '%']) } else { content };
        let cells: Vec<&str>;
        let record;
        if bare.contains('"') {
            record = builder.from_reader(bare.as_bytes()).into_records().flatten().next().unwrap_or_default();
            cells = record.iter().collect();
        } else if separator == b' ' {
            cells = bare.split([' ', '\t']).collect();
        } else {
            cells = bare.split(char::from(separator)).collect();
        }
        let cells =
            cells.into_iter().map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || INVISIBLE.contains(&c)));
        let cells = cells.filter(|cell| separator != b' ' || !cell.is_empty()).map(str::to_owned).collect();
        Row { line, cells: if separator == b' ' { attach_units(cells) } else { cells }, is_comment }
    });
    rows.filter(|row| row.filled_cells() > 0)
}

/// A spreadsheet's errors, like `#DIV/0!` and `#N/A`, start with `#` and are not comments.
fn is_comment(line: &str) -> bool {
    let word = line.trim_start().split(SEPARATORS.map(char::from)).next().unwrap_or_default();
    word.starts_with(['#', '%']) && !word.ends_with(['!', '?']) && !matches!(word, "#N/A" | "#NV")
}

/// In a table separated by blanks, `height (ft)`, `height in ft` and `12 ft` are still one cell each.
fn attach_units(words: Vec<String>) -> Vec<String> {
    if columns::is_row_of_units(&words) && words.iter().all(|word| Length::parse(word).is_none()) {
        return words;
    }
    let is_unit = |word: &str| word.starts_with(['(', '[']) || unit_m(word).is_some();
    words.chunk_by(|_, next| is_unit(next)).map(|cell| cell.join(" ")).collect()
}
