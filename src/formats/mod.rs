//! Readers and writers of file formats. They work on bytes; `storage` connects them to paths.

pub(crate) mod airflow_csv;
pub(crate) mod export;
pub(crate) mod gif;
mod guard;
pub(crate) mod limits;
pub(crate) mod measurements;
pub(crate) mod npy;
pub(crate) mod picture;
pub(crate) mod profile;
pub(crate) mod saved;
pub(crate) mod series;
pub(crate) mod spreadsheet;
pub(crate) mod summary;
pub(crate) mod terrain;
pub(crate) mod text;
pub(crate) mod wind;
