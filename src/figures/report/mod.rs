//! What `barchan analyse` prints, as text and as JSON.

mod field;
mod input;

pub(crate) use self::input::InputGrid;
