//! Finds the encoding and the format of a text file, and passes it to its reader.

use std::io::{self, Read};

use super::detect::check_is_text;
use super::error::{WindError, check_row_count};
use super::isd;
use super::limits::HEAD_BYTES;
use super::options::Options;
use super::record::WindRecord;
use super::table::{self, Header};
use crate::formats::text::{self, Decoded};

/// Reads `head` followed by `rest`. `min_lines` is a lower bound on the lines of the file, so that one with too many
/// can be refused before any row is parsed.
pub(super) fn read(head: &[u8], rest: impl Read, min_lines: u64, options: &Options) -> Result<WindRecord, WindError> {
    let mut best: Option<(Header, _)> = None;
    for encoding in text::encodings(head) {
        let decoded = io::read_to_string(Decoded::new(head, encoding))?;
        check_is_text(head, &decoded)?;
        let is_truncated = head.len() as u64 == HEAD_BYTES;
        let whole_lines =
            if is_truncated { decoded.rsplit_once('\n').map_or("", |(lines, _)| lines) } else { &decoded };
        if isd::recognises(whole_lines) {
            check_row_count(min_lines)?;
            return isd::read(Decoded::new(head.chain(rest), encoding), options);
        }
        // Legacy code pages differ only in letters, so if one finds no table, none will.
        let Some(header) = table::find_header(whole_lines, options) else { break };
        if best.as_ref().is_none_or(|(best, _)| header.wind_score > best.wind_score) {
            best = Some((header, encoding));
        }
    }
    let has_no_wind_names =
        best.as_ref().is_none_or(|(header, _)| header.wind_score == 0) && options.speed_column.is_none();
    if has_no_wind_names && let Some(error) = table::diagnose_header(&String::from_utf8_lossy(head)) {
        return Err(error);
    }
    let (header, encoding) = best.ok_or(WindError::NoTable)?;
    check_row_count(min_lines.saturating_sub(header.rows_above_data as u64))?;
    table::read(Decoded::new(head.chain(rest), encoding), header, options)
}
