//! Saved fields on disk.

use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use super::atomic::{WriteError, write_atomically};
use super::open::open_regular_file;
use super::paths::has_extension;
use crate::analysis::FieldStrata;
use crate::formats::saved::{self, DecodeError, OtherFormat};
use crate::scenario::Run;

#[derive(Debug, thiserror::Error)]
#[error("cannot open {}: {source}", path.display())]
pub(crate) struct ReadError {
    path: PathBuf,
    source: DecodeError,
}

/// Whether the file at `path` has the signature or the extension of a saved field. A pipe is left unread.
pub(crate) fn recognises(path: &Path) -> bool {
    let mut start = [0; saved::SIGNATURE.len()];
    let was_read = open_regular_file(path).ok().flatten().is_some_and(|mut file| file.read_exact(&mut start).is_ok());
    (was_read && start == saved::SIGNATURE) || has_extension(path, saved::EXTENSION)
}

/// Saves `run`. A failure leaves any older file as it was.
pub(crate) fn write(path: &Path, run: &Run) -> Result<(), WriteError> {
    write_with_strata(path, run, &FieldStrata::default())
}

pub(crate) fn write_with_strata(path: &Path, run: &Run, strata: &FieldStrata) -> Result<(), WriteError> {
    write_atomically(path, |file| saved::encode(file, run, strata))
}

pub(crate) fn read(path: &Path) -> Result<Run, ReadError> {
    read_with_strata(path).map(|(run, _)| run)
}

pub(crate) fn read_with_strata(path: &Path) -> Result<(Run, FieldStrata), ReadError> {
    let decode = || saved::decode(BufReader::new(open_regular_file(path)?.ok_or(OtherFormat::NotRegularFile)?));
    decode().map_err(|source| ReadError { path: path.to_owned(), source })
}
