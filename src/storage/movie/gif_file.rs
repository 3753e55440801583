//! A movie as a GIF file.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use super::encoder::Encoder;
use crate::formats::gif::GifWriter;
use crate::formats::picture::Picture;

pub(super) struct GifFile {
    temp_path: PathBuf,
    frames_per_second: u32,
    /// Created for the first frame, which gives the size.
    writer: Option<GifWriter<BufWriter<File>>>,
}

impl GifFile {
    pub fn new(temp_folder: &Path, frames_per_second: u32) -> Self {
        Self { temp_path: temp_folder.join("movie.gif"), frames_per_second, writer: None }
    }
}

impl Encoder for GifFile {
    fn push(&mut self, frame: &Picture) -> io::Result<()> {
        if let Some(writer) = &mut self.writer {
            return writer.push(frame);
        }
        let file = BufWriter::new(File::create(&self.temp_path)?);
        self.writer = Some(GifWriter::start(file, frame, self.frames_per_second)?);
        Ok(())
    }

    fn finish(self: Box<Self>, path: &Path) -> io::Result<PathBuf> {
        if let Some(writer) = self.writer {
            writer.finish()?.into_inner()?.sync_all()?;
        }
        fs::rename(&self.temp_path, path)?;
        Ok(path.to_owned())
    }
}
