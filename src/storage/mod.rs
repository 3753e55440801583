//! Files on disk. This layer has the paths, and leaves the contents to `formats` and `figures`.

mod atomic;
pub(crate) mod export;
pub(crate) mod movie;
mod open;
mod paths;
pub(crate) mod profile;
pub(crate) mod run_folder;
pub(crate) mod saved;
pub(crate) mod scenario;
pub(crate) mod terrain;
pub(crate) mod text;
pub(crate) mod wind;

pub(crate) use self::atomic::{WriteError, prepare_folder, write_atomically, write_if_absent};
pub(crate) use self::open::checksum;
pub(crate) use self::paths::{folder_of, has_extension, is_bare_word, is_same_file, name_of};
