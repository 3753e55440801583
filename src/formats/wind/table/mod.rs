//! Delimited text tables. [`find_header`] looks at the head of the file, and [`read`] then streams all of it.

mod body;
mod cell;
mod compass;
mod header;
mod header_search;
mod known_formats;
mod row_parser;
mod rows;
mod time_columns;

pub(super) use self::body::read;
pub(super) use self::header::Header;
pub(super) use self::header_search::{diagnose_header, find_header};
