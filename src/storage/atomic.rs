//! Writing files so that a failure leaves any older file as it was.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::paths::folder_of;

/// Starts the name of each temporary file or folder that is made beside its destination.
pub(super) const TEMP_PREFIX: &str = ".barchan-";

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub(crate) struct WriteError {
    pub path: PathBuf,
    pub source: io::Error,
}

impl WriteError {
    pub(super) fn new(path: &Path, source: io::Error) -> Self {
        Self { path: path.to_owned(), source }
    }
}

/// Creates `folder` and checks that it is writable, so that a long run does not fail at its end.
pub(crate) fn prepare_folder(folder: &Path) -> Result<(), WriteError> {
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder).map(drop))
        .map_err(|source| WriteError::new(folder, source))
}

/// Writes a temporary file beside `path`, and then renames it. Returns what `write` returns.
pub(crate) fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<T>,
) -> Result<T, WriteError> {
    write_temp_file(path, write)
        .and_then(|(file, value)| Ok(file.persist(path).map(|_| value)?))
        .map_err(|source| WriteError::new(path, source))
}

/// As [`write_atomically`], but keeps a file that already exists, even one that another process has just created.
pub(crate) fn write_if_absent(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    match write_temp_file(path, write).and_then(|(file, ())| Ok(file.persist_noclobber(path)?)) {
        Err(source) if source.kind() != io::ErrorKind::AlreadyExists => Err(WriteError::new(path, source)),
        _ => Ok(()),
    }
}

fn write_temp_file<T>(
    destination: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<T>,
) -> io::Result<(NamedTempFile, T)> {
    // `create_new` gives the usual permissions. Those of `tempfile` would let only the owner read the result.
    let file =
        tempfile::Builder::new().prefix(TEMP_PREFIX).make_in(folder_of(destination), |path| File::create_new(path))?;
    let mut writer = BufWriter::new(file.as_file());
    let value = write(&mut writer)?;
    writer.into_inner()?.sync_all()?;
    Ok((file, value))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_write_leaves_the_older_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sand.npy");
        write_atomically(&path, |file| file.write_all(b"older")).unwrap();
        let failure =
            write_atomically(&path, |file| file.write_all(b"new").and::<()>(Err(io::ErrorKind::StorageFull.into())));
        assert!(failure.unwrap_err().to_string().contains("sand.npy"));
        assert_eq!(std::fs::read(&path).unwrap(), b"older");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
