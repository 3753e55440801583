//! A movie as numbered PNGs.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::encoder::Encoder;
use crate::formats::picture::Picture;

pub(super) struct PngSequence {
    temp_path: PathBuf,
    frames_written: u64,
}

/// `dunes.png` as `dunes-00001.png`.
fn numbered(path: &Path, number: u64) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:05}.png"));
    path.with_file_name(name)
}

impl PngSequence {
    pub fn new(temp_folder: &Path) -> Self {
        Self { temp_path: temp_folder.join("frame.png"), frames_written: 0 }
    }
}

impl Encoder for PngSequence {
    fn push(&mut self, frame: &Picture) -> io::Result<()> {
        let mut bytes = Vec::new();
        frame.encode_png(&mut bytes)?;
        self.frames_written += 1;
        fs::write(numbered(&self.temp_path, self.frames_written), bytes)
    }

    fn finish(self: Box<Self>, path: &Path) -> io::Result<PathBuf> {
        (1..=self.frames_written)
            .try_for_each(|number| fs::rename(numbered(&self.temp_path, number), numbered(path, number)))?;
        // Frames left over from a longer recording of the same name would play as part of this one.
        let stale = (self.frames_written + 1..).map(|number| numbered(path, number));
        stale.take_while(|frame| frame.is_file()).try_for_each(fs::remove_file)?;
        Ok(numbered(path, 1))
    }
}
