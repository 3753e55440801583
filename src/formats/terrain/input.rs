//! What a terrain reader reads from.

use std::io::{BufRead, Seek};

/// Combines the two traits, so that a reader can take a `&mut dyn Input`.
pub(super) trait Input: BufRead + Seek {}

impl<T: BufRead + Seek> Input for T {}
