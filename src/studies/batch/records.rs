//! A folder with one JSON file for each finished job.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::storage::{WriteError, prepare_folder, write_atomically};

pub(crate) struct Records {
    folder: PathBuf,
}

impl Records {
    pub fn create(folder: &Path) -> Result<Self, WriteError> {
        prepare_folder(folder).map(|()| Self { folder: folder.to_owned() })
    }

    /// A record that cannot be read counts as absent, and its job is done again.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_slice(&std::fs::read(self.path(name)).ok()?).ok()
    }

    pub fn put(&self, name: &str, record: &impl Serialize) -> Result<(), WriteError> {
        write_atomically(&self.path(name), |file| Ok(serde_json::to_writer_pretty(file, record)?))
    }

    /// Removes these records, and the folder if it is then empty. Errors are ignored, since a leftover does no harm.
    pub fn discard(self, names: impl IntoIterator<Item = impl AsRef<str>>) {
        names.into_iter().for_each(|name| _ = std::fs::remove_file(self.path(name.as_ref())));
        let _ = std::fs::remove_dir(&self.folder);
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.json"))
    }
}
