//! Wind records on disk.

pub(crate) use crate::formats::wind::read;
