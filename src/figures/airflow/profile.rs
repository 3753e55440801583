//! A profile from a table of distance and height, however it was saved.

use std::path::Path;

use super::columns::{self, Column};
use super::numbers::{Length, decimal_mark};
use super::rows::{self, Row};
use crate::airflow::Profile;
use crate::formats::text;

const MAX_BYTES: u64 = 4 << 20;
const MAX_COLUMNS: usize = 200;

#[derive(Debug)]
pub(crate) struct Reading {
    pub profile: Profile,
    /// Whatever was left out or assumed, in sentences.
    pub notices: Vec<String>,
}

pub(crate) fn read(path: &Path) -> Result<Reading, String> {
    parse_text(&text::read(path, MAX_BYTES).map_err(|error| error.to_string())?)
}

/// As [`read`], from a file's bytes.
#[cfg(any(test, fuzzing))]
pub(crate) fn parse(bytes: &[u8]) -> Result<Reading, String> {
    parse_text(&text::decode(bytes).ok_or("it is not a text file")?)
}

fn parse_text(text: &str) -> Result<Reading, String> {
    let rows = rows::of(text);
    let first = rows.iter().position(Row::is_data).ok_or(if rows.is_empty() {
        "it is empty"
    } else {
        "no row has two numbers; a profile is a table of distance and height"
    })?;
    let numeric: Vec<usize> = rows[first].numeric_places().take(MAX_COLUMNS).collect();
    // A profile may begin where its heights are missing.
    let is_gap = |row: &&Row| row.numeric_places().count() == 1 && numeric.iter().any(|&place| row.lacks(place));
    let (preamble, body) = rows.split_at(first - rows[..first].iter().rev().take_while(is_gap).count());
    let mut notices = Vec::new();
    let headings = headings(preamble, &numeric)?;
    // An unquoted decimal comma among commas shows only as a number too many.
    let width = if numeric.len() > 2 && !headings.is_empty() {
        headings.len()
    } else {
        headings.len().max(rows[first].cells.len())
    };
    if let Some(row) = body.iter().find(|row| row.is_data() && row.numeric_places().any(|place| place >= width)) {
        return Err(format!("line {} has more numbers than the table has columns", row.line));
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
        let (line, [before_m, _], [distance_m, _]) = (lengths[before + 1].0, points_m[before], points_m[before + 1]);
        return Err(format!(
            "line {line}: the distance {distance_m} m follows {before_m} m; sort the rows by distance"
        ));
    }
    if is_descending {
        points_m.reverse();
    }
    Ok(Reading { profile: Profile::new(points_m).map_err(|error| error.to_string())?, notices })
}

/// The last row before the data that spans its columns, joined with a row of units if it has one.
fn headings(preamble: &[Row], numeric: &[usize]) -> Result<Vec<String>, String> {
    let is_rule = |row: &Row| !row.cells.iter().any(|cell| cell.contains(char::is_alphanumeric));
    let mut candidates = preamble.iter().rev().filter(|row| row.filled_cells() >= 2 && !is_rule(row));
    let Some(last) = candidates.next() else { return Ok(Vec::new()) };
    if last.numeric_places().any(|place| numeric.contains(&place))
        && let Some(&place) = numeric.iter().find(|&&place| Length::parse(last.cell(place)).is_none())
    {
        return Err(not_a_number(last, place));
    }
    Ok(match candidates.next() {
        Some(names) if columns::is_row_of_units(&last.cells) => {
            names.cells.iter().enumerate().map(|(place, name)| format!("{name} {}", last.cell(place))).collect()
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
) -> Result<Vec<(usize, [Length; 2])>, String> {
    // What follows the last distance is a footer.
    let end = body
        .iter()
        .rposition(|row| {
            row.cell(distance.place).starts_with(|c: char| c.is_ascii_digit())
                || row.numeric_places().any(|place| place == distance.place)
        })
        .map_or(0, |last| last + 1);
    let is_repeated_heading = |row: &Row| preamble.iter().rev().take(3).any(|heading| heading.cells == row.cells);
    let (mut lengths, mut left_out) = (Vec::new(), Vec::new());
    for (place, row) in body.iter().enumerate().filter(|(_, row)| !row.is_comment && !is_repeated_heading(row)) {
        if place >= end || row.lacks(height.place) && Length::parse(row.cell(distance.place)).is_some() {
            left_out.push(row.line);
            continue;
        }
        let length =
            |column: &Column| Length::parse(row.cell(column.place)).ok_or_else(|| not_a_number(row, column.place));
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

fn not_a_number(row: &Row, place: usize) -> String {
    format!("line {}: {:?} is not a number", row.line, row.cell(place).chars().take(40).collect::<String>())
}
