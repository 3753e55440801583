//! Readers and writers of file formats, over bytes.

pub(crate) mod export;
pub(crate) mod npy;
pub(crate) mod picture;
pub(crate) mod saved;
pub(crate) mod terrain;
pub(crate) mod text;
pub(crate) mod wind;

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs another crate's decoder, whose slip on a damaged file must not close the window.
fn guarded<T>(decode: impl FnOnce() -> T) -> Result<T, &'static str> {
    catch_unwind(AssertUnwindSafe(decode)).map_err(|_| "its structure makes no sense")
}
