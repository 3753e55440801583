//! Detects the kind of file from its first bytes.

use std::io::{self, Read};

use super::error::{UnsupportedFile, WindError};
use super::limits::HEAD_BYTES;

pub(super) enum Container {
    NetCdf,
    /// Anything else. [`check_is_text`] examines it once it is decoded.
    Text,
}

impl Container {
    pub fn of(head: &[u8]) -> Self {
        match head {
            [b'C', b'D', b'F', 1 | 2 | 5, ..] | [0x89, b'H', b'D', b'F', ..] => Self::NetCdf,
            _ => Self::Text,
        }
    }
}

pub(super) fn read_head(source: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// Refuses a file that cannot hold rows of text. `text` is `head` decoded.
pub(super) fn check_is_text(head: &[u8], text: &str) -> Result<(), WindError> {
    let text = text.trim_end_matches(['\0', '\u{1a}']).trim_start();
    // A logger that loses power leaves a run of NULs in its text, but a binary file has control codes throughout.
    let is_control_code = |pair: &&[u8]| pair[0] < 9 && pair[0] != pair[1];
    let is_binary = text.as_bytes().windows(2).filter(is_control_code).count() > 2 + text.len() / 200;
    let starts = |start: &str| text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start));
    Err(WindError::Unsupported(match head {
        [b'P', b'K', 3, 4, ..] => UnsupportedFile::Zip,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => UnsupportedFile::Workbook,
        [0x1f, 0x8b, ..] => UnsupportedFile::Gzip,
        _ if is_binary && starts("GRIB") => UnsupportedFile::Grib,
        _ if is_binary => UnsupportedFile::Binary,
        _ if text.is_empty() => UnsupportedFile::Empty,
        _ if starts("<!doctype") || starts("<html") || starts("<?xml") => UnsupportedFile::Markup,
        _ if starts("{") || starts("[{") => UnsupportedFile::Json,
        _ => return Ok(()),
    }))
}
