//! Readers and writers of file formats. They work on bytes; `storage` connects them to paths.

pub(crate) mod airflow_csv;
pub(crate) mod export;
pub(crate) mod gif;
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

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs another crate's decoder, and turns a panic on a damaged file into an error.
fn guarded<T>(decode: impl FnOnce() -> T) -> Result<T, &'static str> {
    catch_unwind(AssertUnwindSafe(decode)).map_err(|_| "its structure makes no sense")
}
