//! Opening files that must be finite and seekable.

use std::fs::File;
use std::io;
use std::path::Path;

/// `None` for a folder, a pipe or a device. That is checked first, because opening a pipe with no writer blocks.
pub(super) fn open_regular_file(path: &Path) -> io::Result<Option<File>> {
    path.metadata()?.is_file().then(|| File::open(path)).transpose()
}

/// The CRC-32 of a regular file.
pub(crate) fn checksum(path: &Path) -> io::Result<u32> {
    let mut reader = flate2::CrcReader::new(open_regular_file(path)?.ok_or(io::ErrorKind::InvalidInput)?);
    io::copy(&mut reader, &mut io::sink())?;
    Ok(reader.crc().sum())
}
