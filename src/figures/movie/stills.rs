//! A movie as numbered PNGs.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::Encoder;
use crate::formats::picture::Picture;

pub(super) struct Stills {
    draft: PathBuf,
    count: u64,
}

/// `dunes.png` as `dunes-00001.png`.
pub(super) fn numbered(path: &Path, number: u64) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:05}.png"));
    path.with_file_name(name)
}

impl Stills {
    pub fn new(drafts: &Path) -> Self {
        Self { draft: drafts.join("frame.png"), count: 0 }
    }
}

impl Encoder for Stills {
    fn push(&mut self, frame: &Picture) -> io::Result<()> {
        let mut bytes = Vec::new();
        frame.encode_png(&mut bytes)?;
        self.count += 1;
        fs::write(numbered(&self.draft, self.count), bytes)
    }

    fn finish(self: Box<Self>, path: &Path) -> io::Result<()> {
        (1..=self.count).try_for_each(|number| fs::rename(numbered(&self.draft, number), numbered(path, number)))?;
        // The tail of a longer recording of the same name would play as part of this one.
        let stale = (self.count + 1..).map(|number| numbered(path, number));
        stale.take_while(|frame| frame.is_file()).try_for_each(fs::remove_file)
    }
}
