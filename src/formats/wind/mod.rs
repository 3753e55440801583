//! Wind records, as stations, weather services and spreadsheets write them. `docs/wind-records.md` is the manual.
//!
//! A file is recognised by its first bytes and then streamed. Each reader (`table`, `isd`, `netcdf`) puts its rows
//! through one `Tally`, which decides what is a wind, a calm or a code.

mod cells;
mod choose;
mod clock;
mod compass;
mod error;
mod formats;
mod header;
mod isd;
mod layout;
mod names;
mod netcdf;
mod order;
pub(crate) mod record;
mod rows;
mod search;
mod stamp;
mod table;
mod tally;
mod unit;
pub(crate) mod words;

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

pub(crate) use error::{Question, WindError};
pub(crate) use record::WindRecord;
pub(crate) use unit::SpeedUnit;

use crate::formats::text::{self, Decoded};

const MAX_ROWS: u64 = 10_000_000;
const MAX_TEXT_BYTES: u64 = 8 << 30;
/// NetCDF from a stream has to be held whole. A file on disk has no such limit.
const MAX_PIPED_NETCDF_BYTES: u64 = 256 << 20;
/// The start of a file, by which it is recognised.
const HEAD_BYTES: u64 = 256 << 10;
/// The rows of that start that are searched for a header.
const HEAD_ROWS: usize = 1000;

/// What the user has settled. Each wins over what the file says.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub unit: Option<SpeedUnit>,
    /// A name, or a number from 1.
    pub speed_column: Option<String>,
    /// A name, or a number from 1.
    pub direction_column: Option<String>,
}

/// Reads the record at `path`. An error does not name the path.
pub(crate) fn read(path: &Path, options: &Options) -> Result<WindRecord, WindError> {
    let mut file = File::open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return read_from(file, options);
    }
    let head = head_of(&mut file)?;
    if netcdf::begins(&head) {
        return netcdf::read(netcdf::Source::Path(path), options);
    }
    if metadata.len() > MAX_TEXT_BYTES {
        return Err(WindError::TooLarge(MAX_TEXT_BYTES));
    }
    let mut known_lines = 0;
    if metadata.len() > 2 * MAX_ROWS {
        known_lines = text::count_lines(head.chain(&mut file), MAX_ROWS + HEAD_ROWS as u64)?;
        file.seek(io::SeekFrom::Start(head.len() as u64))?;
    }
    read_text(&head, file, known_lines, options)
}

/// As [`read`], from a stream or a slice of bytes.
pub(crate) fn read_from(mut source: impl Read, options: &Options) -> Result<WindRecord, WindError> {
    let mut head = head_of(&mut source)?;
    if !netcdf::begins(&head) {
        return read_text(&head, source, 0, options);
    }
    source.take(MAX_PIPED_NETCDF_BYTES).read_to_end(&mut head)?;
    if head.len() as u64 > MAX_PIPED_NETCDF_BYTES {
        return Err(WindError::TooLarge(MAX_PIPED_NETCDF_BYTES));
    }
    netcdf::read(netcdf::Source::Bytes(head), options)
}

fn head_of(source: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// The file has at least `known_lines` lines, which lets one with too many be refused before any is read.
fn read_text(head: &[u8], rest: impl Read, known_lines: u64, options: &Options) -> Result<WindRecord, WindError> {
    let mut best: Option<(header::Header, _)> = None;
    for encoding in text::encodings(head) {
        let whole = io::read_to_string(Decoded::new(head, encoding))?;
        refuse_other_kinds(head, &whole)?;
        let is_cut = head.len() as u64 == HEAD_BYTES;
        let start = if is_cut { whole.rsplit_once('\n').map_or("", |(lines, _)| lines) } else { &whole };
        if isd::begins(start) {
            refuse_too_many(known_lines)?;
            return isd::read(Decoded::new(head.chain(rest), encoding), options);
        }
        // Another code page would change the words, but not make a table where there is none.
        let Some(header) = search::find(start, options) else { break };
        if best.as_ref().is_none_or(|(best, _)| header.windiness > best.windiness) {
            best = Some((header, encoding));
        }
    }
    let is_nameless = best.as_ref().is_none_or(|(header, _)| header.windiness == 0) && options.speed_column.is_none();
    if is_nameless && let Some(fault) = search::fault(&String::from_utf8_lossy(head)) {
        return Err(fault);
    }
    let (header, encoding) = best.ok_or(WindError::NoTable)?;
    refuse_too_many(known_lines.saturating_sub(header.rows_above_data as u64))?;
    table::read(Decoded::new(head.chain(rest), encoding), header, options)
}

fn refuse_too_many(rows: u64) -> Result<(), WindError> {
    if rows > MAX_ROWS { Err(WindError::TooManyRows) } else { Ok(()) }
}

fn refuse_other_kinds(head: &[u8], text: &str) -> Result<(), WindError> {
    let text = text.trim_end_matches(['\0', '\u{1a}']).trim_start();
    // A logger that loses power leaves a run of NULs in its text, but a binary file has control codes throughout.
    let is_code = |pair: &&[u8]| pair[0] < 9 && pair[0] != pair[1];
    let is_binary = text.as_bytes().windows(2).filter(is_code).count() > 2 + text.len() / 200;
    let starts = |start: &str| text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start));
    Err(WindError::OtherKind(match head {
        [b'P', b'K', 3, 4, ..] => "a zip archive or a workbook; unpack it, or save the sheet as CSV",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "a workbook; save the sheet as CSV",
        [0x1f, 0x8b, ..] => "compressed with gzip; unpack it first",
        _ if is_binary && starts("GRIB") => "GRIB; download it as NetCDF or CSV",
        _ if is_binary => "neither text nor NetCDF",
        _ if text.is_empty() => "empty",
        _ if starts("<!doctype") || starts("<html") || starts("<?xml") => "a web page or XML, not a table",
        _ if starts("{") || starts("[{") => "JSON; download it as CSV",
        _ => return Ok(()),
    }))
}

#[cfg(test)]
mod tests;
