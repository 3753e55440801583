//! Files on disk: opening what users name, and writing so that a failure loses nothing.

mod names;
pub(crate) mod scenario;
pub(crate) mod terrain;
pub(crate) mod text;
pub(crate) mod wind;

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub(crate) use self::names::{folder_of, has_extension, is_bare_word, name_of};

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub(crate) struct WriteError {
    pub path: PathBuf,
    pub source: io::Error,
}

/// Makes `folder` and proves that it takes files, so that a long run does not fail at its end.
pub(crate) fn prepare_folder(folder: &Path) -> Result<(), WriteError> {
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder).map(drop))
        .map_err(|source| WriteError { path: folder.to_owned(), source })
}

/// Writes beside `path` and then renames, so that a failure leaves any older file whole.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    let written = draft(path, write).and_then(|draft| Ok(draft.persist(path)?));
    written.map(drop).map_err(|source| WriteError { path: path.to_owned(), source })
}

/// As [`write_atomically`], but a file that is there already, or that gets there first, is left as it is.
pub(crate) fn write_if_absent(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    match draft(path, write).and_then(|draft| Ok(draft.persist_noclobber(path)?)) {
        Err(source) if source.kind() != io::ErrorKind::AlreadyExists => {
            Err(WriteError { path: path.to_owned(), source })
        }
        _ => Ok(()),
    }
}

fn draft(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> io::Result<NamedTempFile> {
    // Made by hand, since a temporary file's own permissions would keep other users out.
    let draft = tempfile::Builder::new().prefix(".barchan-").make_in(folder_of(path), |path| File::create_new(path))?;
    let mut writer = BufWriter::new(draft.as_file());
    write(&mut writer)?;
    writer.into_inner()?.sync_all()?;
    Ok(draft)
}

/// The CRC-32 of a regular file. A pipe or a device might never end.
pub(crate) fn checksum(path: &Path) -> io::Result<u32> {
    if !path.metadata()?.is_file() {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    let mut reader = flate2::CrcReader::new(File::open(path)?);
    io::copy(&mut reader, &mut io::sink())?;
    Ok(reader.crc().sum())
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
            write_atomically(&path, |file| file.write_all(b"new").and(Err(io::ErrorKind::StorageFull.into())));
        assert!(failure.unwrap_err().to_string().contains("sand.npy"));
        assert_eq!(std::fs::read(&path).unwrap(), b"older");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
