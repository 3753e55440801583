//! Opening the zip of a saved field, and its entries.

use std::io::{self, Read, Seek, SeekFrom};

use zip::ZipArchive;
use zip::read::ZipFile;

use super::error::{Damage, DecodeError, OtherFormat};
use super::layout::STATE_ENTRY;

/// The first bytes of any zip.
pub(crate) const SIGNATURE: [u8; 4] = *b"PK\x03\x04";
/// The end-of-central-directory record, with which a complete zip closes.
const END_RECORD_SIGNATURE: &[u8] = b"PK\x05\x06";
const END_RECORD_BYTES: usize = 22;
/// Where the first entry's name starts. The name tells a truncated saved field from any other truncated zip.
const FIRST_NAME_OFFSET: usize = 30;
/// How much of each end of the file is examined to explain a failure.
const PEEK_BYTES: u64 = 1024;

/// Tells a truncated saved field from a damaged one, and both from other files.
pub(super) fn open<R: Read + Seek>(mut input: R, file_bytes: u64) -> Result<ZipArchive<R>, DecodeError> {
    let (head, tail) = (peek(&mut input, 0)?, peek(&mut input, file_bytes.saturating_sub(PEEK_BYTES))?);
    let starts_as_zip = head.iter().zip(SIGNATURE).all(|(&found, wanted)| found == wanted);
    let first_name = head.iter().skip(FIRST_NAME_OFFSET);
    let starts_with_state = first_name.zip(STATE_ENTRY.bytes()).all(|(&found, wanted)| found == wanted);
    let has_end_record = tail.windows(END_RECORD_BYTES).any(|record| record.starts_with(END_RECORD_SIGNATURE));
    let zip = ZipArchive::new(input).map_err(|error| match (starts_as_zip, has_end_record) {
        (true, false) if starts_with_state => DecodeError::Truncated { file_bytes },
        (false, false) => OtherFormat::NotZip.into(),
        _ => Damage::ZipDirectory(error).into(),
    })?;
    if !starts_with_state && zip.index_for_name(STATE_ENTRY).is_none() {
        return Err(OtherFormat::NoState.into());
    }
    Ok(zip)
}

fn peek(input: &mut (impl Read + Seek), offset: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.seek(SeekFrom::Start(offset))?;
    input.take(PEEK_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn entry<'a, R: Read + Seek>(zip: &'a mut ZipArchive<R>, name: &str) -> Result<ZipFile<'a, R>, Damage> {
    let index = zip.index_for_name(name).ok_or_else(|| Damage::MissingEntry { name: name.to_owned() })?;
    zip.by_index(index).map_err(|source| Damage::EntryHeader { name: name.to_owned(), source })
}

pub(super) fn text_entry(
    zip: &mut ZipArchive<impl Read + Seek>,
    name: &'static str,
    limit_bytes: u64,
) -> Result<String, Damage> {
    let (mut input, mut bytes) = (entry(zip, name)?.take(limit_bytes + 1), Vec::new());
    input.read_to_end(&mut bytes).map_err(|source| Damage::EntryContent { name: name.to_owned(), source })?;
    if bytes.len() as u64 > limit_bytes {
        return Err(Damage::TextTooLarge { name, limit_bytes });
    }
    String::from_utf8(bytes).map_err(|_| Damage::NotUtf8 { name })
}
