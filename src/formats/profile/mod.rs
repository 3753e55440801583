//! A profile for the airflow solver, from a table of distance and height in any common dialect of CSV.

mod columns;
mod error;
mod numbers;
mod rows;
#[cfg(test)]
mod tests;

use std::io::Read;

use self::columns::Column;
pub(crate) use self::error::ProfileError;
use self::numbers::{Length, decimal_mark};
use self::rows::Row;
use crate::airflow::Profile;
use crate::formats::text;

const MAX_BYTES: u64 = 4 << 20;
const MAX_COLUMNS: usize = 200;
/// How much of a bad cell an error quotes.
const MAX_QUOTED_CHARS: usize = 40;

#[derive(Debug)]
pub(crate) struct LoadedProfile {
    pub profile: Profile,
    /// Whatever was left out or assumed, in sentences.
    pub notices: Vec<String>,
}

pub(crate) fn decode(input: impl Read) -> Result<LoadedProfile, ProfileError> {
    let rows = rows::parse(&text::read_from(input, MAX_BYTES)?);
    if rows.is_empty() {
        return Err(ProfileError::Empty);
    }
    let first = rows.iter().position(Row::is_data).ok_or(ProfileError::NoData)?;
    let numeric: Vec<usize> = rows[first].numeric_columns().take(MAX_COLUMNS).collect();
    // Rows with a distance and no height may come before the first complete row.
    let is_gap = |row: &&Row| row.numeric_columns().count() == 1 && numeric.iter().any(|&index| row.is_missing(index));
    let (preamble, body) = rows.split_at(first - rows[..first].iter().rev().take_while(is_gap).count());
    let mut notices = Vec::new();
    let headings = headings(preamble, &numeric)?;
    // In a comma-separated table, the only sign of an unquoted decimal comma is an extra number in its row.
    let width = if numeric.len() > 2 && !headings.is_empty() {
        headings.len()
    } else {
        headings.len().max(rows[first].cells.len())
    };
    if let Some(row) = body.iter().find(|row| row.is_data() && row.numeric_columns().any(|index| index >= width)) {
        return Err(ProfileError::ExtraNumbers { line: row.line });
    }
    let columns = columns::choose(&headings, &numeric, &mut notices)?;
    let lengths = lengths(body, preamble, &columns, &mut notices)?;
    let decimal = decimal_mark(lengths.iter().flat_map(|(line, pair)| pair.iter().map(|length| (*line, length))))?;
    let metres = |length: &Length, column: &Column| {
        length.value(decimal).unwrap_or(f64::NAN) * length.unit_m.unwrap_or(column.unit_m)
    };
    let mut points_m: Vec<[f64; 2]> =
        lengths.iter().map(|(_, pair)| [0, 1].map(|part| metres(&pair[part], &columns[part]))).collect();
    let steps = || points_m.windows(2).map(|pair| pair[1][0] - pair[0][0]);
    let is_descending = steps().filter(|&step| step < 0.0).count() > steps().filter(|&step| step > 0.0).count();
    if let Some(before) = steps().position(|step| if is_descending { step > 0.0 } else { step < 0.0 }) {
        let (line, [previous_m, _], [distance_m, _]) = (lengths[before + 1].0, points_m[before], points_m[before + 1]);
        return Err(ProfileError::Unsorted { line, distance_m, previous_m });
    }
    if is_descending {
        points_m.reverse();
    }
    Ok(LoadedProfile { profile: Profile::new(points_m)?, notices })
}

/// The last row before the data that spans its columns, joined with a row of units if it has one.
fn headings(preamble: &[Row], numeric: &[usize]) -> Result<Vec<String>, ProfileError> {
    let is_divider = |row: &Row| !row.cells.iter().any(|cell| cell.contains(char::is_alphanumeric));
    let mut candidates = preamble.iter().rev().filter(|row| row.filled_cells() >= 2 && !is_divider(row));
    let Some(last) = candidates.next() else { return Ok(Vec::new()) };
    if last.numeric_columns().any(|index| numeric.contains(&index))
        && let Some(&index) = numeric.iter().find(|&&index| Length::parse(last.cell(index)).is_none())
    {
        return Err(not_a_number(last, index));
    }
    Ok(match candidates.next() {
        Some(names) if columns::is_row_of_units(&last.cells) => {
            names.cells.iter().enumerate().map(|(index, name)| format!("{name} {}", last.cell(index))).collect()
        }
        _ => last.cells.clone(),
    })
}

/// Each row's line number, distance and height.
fn lengths(
    body: &[Row],
    preamble: &[Row],
    [distance, height]: &[Column; 2],
    notices: &mut Vec<String>,
) -> Result<Vec<(usize, [Length; 2])>, ProfileError> {
    // What follows the last distance is a footer.
    let end = body
        .iter()
        .rposition(|row| {
            row.cell(distance.index).starts_with(|c: char| c.is_ascii_digit())
                || row.numeric_columns().any(|index| index == distance.index)
        })
        .map_or(0, |last| last + 1);
    let is_repeated_heading = |row: &Row| preamble.iter().rev().take(3).any(|heading| heading.cells == row.cells);
    let (mut lengths, mut left_out) = (Vec::new(), Vec::new());
    for (index, row) in body.iter().enumerate().filter(|(_, row)| !row.is_comment && !is_repeated_heading(row)) {
        if index >= end || row.is_missing(height.index) && Length::parse(row.cell(distance.index)).is_some() {
            left_out.push(row.line);
            continue;
        }
        let length =
            |column: &Column| Length::parse(row.cell(column.index)).ok_or_else(|| not_a_number(row, column.index));
        lengths.push((row.line, [length(distance)?, length(height)?]));
    }
    match left_out[..] {
        [] => {}
        [line] => notices.push(format!("Line {line} lacks a distance or a height, and was left out.")),
        [line, ..] => notices.push(format!(
            "{} lines lack a distance or a height, and were left out; the first is line {line}.",
            left_out.len()
        )),
    }
    Ok(lengths)
}

fn not_a_number(row: &Row, index: usize) -> ProfileError {
    ProfileError::NotANumber { line: row.line, cell: row.cell(index).chars().take(MAX_QUOTED_CHARS).collect() }
}
