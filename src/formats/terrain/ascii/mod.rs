//! ESRI ASCII grids.

mod error;
mod grid;
mod header;
mod tokens;

pub(crate) use self::error::AsciiError;
pub(super) use self::grid::{read, recognises};
