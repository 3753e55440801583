//! What each movie format implements.

use std::io;
use std::path::{Path, PathBuf};

use crate::formats::picture::Picture;

/// Writes into a temporary folder until it is finished. Every frame that it is given has the same size.
pub(super) trait Encoder: Send {
    fn push(&mut self, frame: &Picture) -> io::Result<()>;

    /// Completes the movie and moves it to `path`. Returns its file, or the first of its files.
    fn finish(self: Box<Self>, path: &Path) -> io::Result<PathBuf>;
}
