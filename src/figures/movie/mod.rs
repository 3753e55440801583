//! Moving pictures: a GIF, an MP4 or numbered PNGs, written a frame at a time.

mod animation;
mod daylight;
pub(crate) mod exposure;
mod ffmpeg;
mod palette;
mod stills;

use std::borrow::Cow;
use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::formats::picture::{Picture, Rgb};
use crate::storage::WriteError;
use crate::storage::folder_of;
use crate::storage::has_extension;

/// Browsers slow down a GIF that is any faster.
pub(crate) const FRAMES_PER_SECOND: RangeInclusive<u32> = 1..=50;
const MOST_SIDE_PIXELS: usize = 16_384;

#[derive(Debug, thiserror::Error)]
pub(crate) enum MovieError {
    /// What was asked for cannot be a movie.
    #[error("{0}")]
    Request(String),
    #[error("an MP4 needs ffmpeg, which is not on the PATH; install it, or record to a .gif or .png")]
    NoFfmpeg,
    #[error(transparent)]
    Write(#[from] WriteError),
}

/// One file format. It writes into a folder of drafts, and every frame that it gets has the same size.
trait Encoder: Send {
    fn push(&mut self, frame: &Picture) -> io::Result<()>;

    /// Completes the drafts, and moves them to `path`.
    fn finish(self: Box<Self>, path: &Path) -> io::Result<()>;
}

/// A recording under way. Nothing appears at its path until `finish`, and dropping it leaves nothing behind.
pub(crate) struct Movie {
    path: PathBuf,
    /// Stands before `drafts`, so that it lets go of its files before they are deleted.
    encoder: Box<dyn Encoder>,
    drafts: TempDir,
    size: Option<(usize, usize)>,
    has_failed: bool,
}

impl Movie {
    /// The extension chooses the format. `dunes.png` stands for `dunes-00001.png` and so on.
    pub fn create(path: &Path, frames_per_second: u32) -> Result<Self, MovieError> {
        if !FRAMES_PER_SECOND.contains(&frames_per_second) {
            let (least, most) = FRAMES_PER_SECOND.into_inner();
            return Err(MovieError::Request(format!(
                "a movie has {least} to {most} frames a second, not {frames_per_second}"
            )));
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let start: fn(&Path, u32) -> Box<dyn Encoder> = match extension.to_str() {
            Some("gif") => |drafts, rate| Box::new(animation::Gif::new(drafts, rate)),
            Some("png") => |drafts, _| Box::new(stills::Stills::new(drafts)),
            Some("mp4") if Self::can_write_mp4() => |drafts, rate| Box::new(ffmpeg::Mp4::new(drafts, rate)),
            Some("mp4") => return Err(MovieError::NoFfmpeg),
            _ => return Err(MovieError::Request(format!("{} must end in .gif, .mp4 or .png", path.display()))),
        };
        let drafts = drafts_beside(path).map_err(|source| WriteError { path: path.to_owned(), source })?;
        let encoder = start(drafts.path(), frames_per_second);
        Ok(Self { path: path.to_owned(), encoder, drafts, size: None, has_failed: false })
    }

    /// Whether ffmpeg is on the PATH. It starts no process, so it is cheap to ask.
    pub fn can_write_mp4() -> bool {
        ffmpeg::find().is_some()
    }

    /// Adds a frame of three bytes a pixel, from the top down. One of another size is fitted into the first one's.
    pub fn push(&mut self, width: usize, height: usize, rgb: &[u8]) -> Result<(), MovieError> {
        if ![width, height].iter().all(|side| (1..=MOST_SIDE_PIXELS).contains(side)) || rgb.len() != 3 * width * height
        {
            return Err(MovieError::Request(format!(
                "cannot record a frame of {width}×{height} pixels and {} bytes; its sides must be 1 to \
                 {MOST_SIDE_PIXELS} pixels, with three bytes to each pixel",
                rgb.len()
            )));
        }
        self.check_sound()?;
        let pixels: &[Rgb] = rgb.as_chunks().0;
        let size = *self.size.get_or_insert((width, height));
        let pushed = self.encoder.push(&Picture { width, height, pixels: Cow::Borrowed(pixels) }.fitted(size));
        self.has_failed = pushed.is_err();
        Ok(pushed.map_err(|source| WriteError { path: self.path.clone(), source })?)
    }

    /// Puts the movie in its place. Returns its file, or the first of its numbered ones.
    pub fn finish(self) -> Result<PathBuf, MovieError> {
        self.check_sound()?;
        let Self { path, encoder, drafts, size, .. } = self;
        if size.is_none() {
            return Err(MovieError::Request(format!("no frames were recorded for {}", path.display())));
        }
        encoder.finish(&path).map_err(|source| WriteError { path: path.clone(), source })?;
        drop(drafts);
        let is_numbered = has_extension(&path, "png");
        Ok(if is_numbered { stills::numbered(&path, 1) } else { path })
    }

    /// A movie that has lost part of a frame must not be passed off as whole.
    fn check_sound(&self) -> Result<(), WriteError> {
        if self.has_failed {
            return Err(WriteError { path: self.path.clone(), source: io::Error::other("an earlier frame failed") });
        }
        Ok(())
    }
}

/// Also proves that `path` can be written, so that a long recording does not fail at its end.
fn drafts_beside(path: &Path) -> io::Result<TempDir> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = std::path::absolute(folder_of(path))?;
    std::fs::create_dir_all(&folder)?;
    tempfile::Builder::new().prefix(".barchan-").tempdir_in(folder)
}

#[cfg(test)]
mod tests;
