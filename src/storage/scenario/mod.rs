//! Opening a preset, a scenario file or a saved field, with the wind record and terrain that it names.

mod error;
mod imports;
mod open;
mod origin;
#[cfg(test)]
mod tests;

pub(crate) use self::error::OpenError;
pub(crate) use self::open::{Opened, open, with_terrain};
pub(crate) use self::origin::{Assignment, Origin};
