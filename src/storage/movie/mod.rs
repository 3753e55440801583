//! Movies on disk: a GIF, an MP4 or numbered PNGs, written a frame at a time.

mod encoder;
mod ffmpeg;
mod gif_file;
mod png_sequence;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use self::encoder::Encoder;
use super::atomic::{TEMP_PREFIX, WriteError};
use super::paths::folder_of;
use crate::formats::picture::Picture;

/// Browsers slow down a GIF that is any faster.
const MAX_FRAMES_PER_SECOND: u32 = 50;
const MAX_SIDE_PIXELS: usize = 16_384;

#[derive(Debug, thiserror::Error)]
pub(crate) enum MovieError {
    #[error("a movie has 1 to {MAX_FRAMES_PER_SECOND} frames a second, not {0}")]
    FrameRate(u32),
    #[error("{} must end in .gif, .mp4 or .png", .0.display())]
    UnknownExtension(PathBuf),
    #[error(
        "cannot record a frame of {width}×{height} pixels and {bytes} bytes; its sides must be 1 to \
         {MAX_SIDE_PIXELS} pixels, with three bytes to each pixel"
    )]
    FrameSize { width: usize, height: usize, bytes: usize },
    #[error("no frames were recorded for {}", .0.display())]
    NoFrames(PathBuf),
    #[error("an MP4 needs ffmpeg, which is not on the PATH; install it, or record to a .gif or .png")]
    NoFfmpeg,
    #[error(transparent)]
    Write(#[from] WriteError),
}

/// A recording in progress. Nothing appears at its path until `finish`, and dropping it leaves nothing behind.
pub(crate) struct Movie {
    path: PathBuf,
    /// Declared before `temp_folder`, so that it is dropped, and closes its files, before they are deleted.
    encoder: Box<dyn Encoder>,
    temp_folder: TempDir,
    /// That of the first frame.
    size: Option<(usize, usize)>,
    has_failed: bool,
}

impl Movie {
    /// The extension chooses the format. `dunes.png` stands for `dunes-00001.png` and so on.
    pub fn create(path: &Path, frames_per_second: u32) -> Result<Self, MovieError> {
        if !(1..=MAX_FRAMES_PER_SECOND).contains(&frames_per_second) {
            return Err(MovieError::FrameRate(frames_per_second));
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let new_encoder: fn(&Path, u32) -> Box<dyn Encoder> = match extension.to_str() {
            Some("gif") => |folder, rate| Box::new(gif_file::GifFile::new(folder, rate)),
            Some("png") => |folder, _| Box::new(png_sequence::PngSequence::new(folder)),
            Some("mp4") if Self::can_write_mp4() => |folder, rate| Box::new(ffmpeg::Mp4::new(folder, rate)),
            Some("mp4") => return Err(MovieError::NoFfmpeg),
            _ => return Err(MovieError::UnknownExtension(path.to_owned())),
        };
        let temp_folder = temp_folder_beside(path).map_err(|source| WriteError::new(path, source))?;
        let encoder = new_encoder(temp_folder.path(), frames_per_second);
        Ok(Self { path: path.to_owned(), encoder, temp_folder, size: None, has_failed: false })
    }

    /// Whether ffmpeg is on the PATH. It starts no process, so it is cheap to ask.
    pub fn can_write_mp4() -> bool {
        ffmpeg::find().is_some()
    }

    /// Adds a frame of three bytes a pixel, from the top down. It is letterboxed to the size of the first frame.
    pub fn push(&mut self, width: usize, height: usize, rgb: &[u8]) -> Result<(), MovieError> {
        if ![width, height].iter().all(|side| (1..=MAX_SIDE_PIXELS).contains(side)) || rgb.len() != 3 * width * height {
            return Err(MovieError::FrameSize { width, height, bytes: rgb.len() });
        }
        self.check_no_earlier_failure()?;
        let size = *self.size.get_or_insert((width, height));
        let frame = Picture { width, height, pixels: Cow::Borrowed(rgb.as_chunks().0) }.letterboxed(size);
        let pushed = self.encoder.push(&frame);
        self.has_failed = pushed.is_err();
        Ok(pushed.map_err(|source| WriteError::new(&self.path, source))?)
    }

    /// Moves the movie to its path. Returns its file, or the first of its numbered files.
    pub fn finish(self) -> Result<PathBuf, MovieError> {
        self.check_no_earlier_failure()?;
        if self.size.is_none() {
            return Err(MovieError::NoFrames(self.path));
        }
        let first_file = self.encoder.finish(&self.path).map_err(|source| WriteError::new(&self.path, source))?;
        drop(self.temp_folder);
        Ok(first_file)
    }

    /// A failed write may have left part of a frame in the file.
    fn check_no_earlier_failure(&self) -> Result<(), WriteError> {
        if self.has_failed {
            return Err(WriteError::new(&self.path, io::Error::other("an earlier frame failed")));
        }
        Ok(())
    }
}

/// Also checks that `path` can be written, so that a long recording does not fail at its end.
fn temp_folder_beside(path: &Path) -> io::Result<TempDir> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = std::path::absolute(folder_of(path))?;
    std::fs::create_dir_all(&folder)?;
    tempfile::Builder::new().prefix(TEMP_PREFIX).tempdir_in(folder)
}
