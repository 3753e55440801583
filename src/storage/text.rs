//! Text files on disk.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::formats::text;

/// Reads a text file of at most `limit_bytes`, with `\n` for every kind of line end.
pub(crate) fn read(path: &Path, limit_bytes: u64) -> io::Result<String> {
    text::read_from(File::open(path)?, limit_bytes)
}

/// As [`read`], for text that will be displayed: refuses a code page that would be decoded wrongly.
pub(crate) fn read_prose(path: &Path, limit_bytes: u64) -> io::Result<String> {
    text::read_prose_from(File::open(path)?, limit_bytes)
}
