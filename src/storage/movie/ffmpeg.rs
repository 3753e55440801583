//! A movie as MP4, by piping its frames to ffmpeg.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::encoder::Encoder;
use crate::formats::picture::Picture;

/// A pixel format that nearly every player supports, with the colour space tagged so that players need not guess it.
const OUTPUT_OPTIONS: &str = "-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709 \
    -color_primaries bt709 -color_trc iec61966-2-1 -qscale:v 2 -movflags +faststart -f mp4";
#[cfg(windows)]
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;

/// The ffmpeg program on the PATH.
pub(super) fn find() -> Option<PathBuf> {
    let name = format!("ffmpeg{}", std::env::consts::EXE_SUFFIX);
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders)
        .filter(|folder| !folder.as_os_str().is_empty())
        .map(|folder| folder.join(&name))
        .find(|program| program.is_file())
}

pub(super) struct Mp4 {
    temp_path: PathBuf,
    /// A file, because ffmpeg would stall on a pipe that nobody was reading.
    log: PathBuf,
    frames_per_second: u32,
    /// Started by the first frame, which gives the size.
    ffmpeg: Option<Child>,
}

impl Mp4 {
    pub fn new(temp_folder: &Path, frames_per_second: u32) -> Self {
        Self {
            temp_path: temp_folder.join("movie.mp4"),
            log: temp_folder.join("ffmpeg.log"),
            frames_per_second,
            ffmpeg: None,
        }
    }

    fn start(&self, width: usize, height: usize) -> io::Result<Child> {
        // Without the prefix, ffmpeg takes some file names for network addresses or options.
        let mut target = OsString::from("file:");
        target.push(&self.temp_path);
        let mut command = Command::new(find().ok_or_else(|| io::Error::other("ffmpeg is no longer on the PATH"))?);
        command
            .args("-loglevel error -f rawvideo -pixel_format rgb24".split(' '))
            .args(["-video_size", &format!("{width}x{height}"), "-framerate", &self.frames_per_second.to_string()])
            .args(["-i", "pipe:0"])
            .args(OUTPUT_OPTIONS.split_whitespace())
            .arg(target)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(File::create(&self.log)?);
        // In a process group of its own, ffmpeg does not receive Ctrl-C, so the movie can still be finished.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NEW_PROCESS_GROUP);
        command.spawn().map_err(|error| io::Error::other(format!("cannot start ffmpeg: {error}")))
    }

    /// Ends ffmpeg's input and waits for it. An error quotes the start of its log.
    fn wait(&mut self) -> io::Result<()> {
        let Some(mut ffmpeg) = self.ffmpeg.take() else { return Ok(()) };
        let status = ffmpeg.wait()?;
        if status.success() {
            return Ok(());
        }
        let log = String::from_utf8_lossy(&fs::read(&self.log)?).into_owned();
        let cause: Vec<&str> = log.lines().filter(|line| !line.is_empty()).take(3).collect();
        Err(io::Error::other(format!("ffmpeg failed ({status}): {}", cause.join("; "))))
    }
}

impl Encoder for Mp4 {
    fn push(&mut self, frame: &Picture) -> io::Result<()> {
        // yuv420p needs even sides, so an odd side repeats its last row or column.
        let [width, height] = [frame.width, frame.height].map(|side| side.next_multiple_of(2));
        let mut pixels = Vec::with_capacity(width * height);
        for row in (0..height).map(|row| frame.row(row.min(frame.height - 1))) {
            pixels.extend_from_slice(row);
            pixels.extend(row.last().filter(|_| width > frame.width));
        }
        if self.ffmpeg.is_none() {
            self.ffmpeg = Some(self.start(width, height)?);
        }
        let input = self.ffmpeg.as_mut().and_then(|ffmpeg| ffmpeg.stdin.as_mut());
        match input.map(|input| input.write_all(pixels.as_flattened())) {
            Some(Ok(())) => Ok(()),
            _ => self.wait().and(Err(io::Error::other("ffmpeg stopped before the last frame"))),
        }
    }

    fn finish(mut self: Box<Self>, path: &Path) -> io::Result<PathBuf> {
        self.wait()?;
        if !self.temp_path.is_file() {
            return Err(io::Error::other("ffmpeg wrote nothing"));
        }
        fs::rename(&self.temp_path, path)?;
        Ok(path.to_owned())
    }
}

impl Drop for Mp4 {
    fn drop(&mut self) {
        if let Some(ffmpeg) = &mut self.ffmpeg {
            // The movie is being thrown away, so how ffmpeg ends is of no interest.
            let _ = ffmpeg.kill().and_then(|()| ffmpeg.wait());
        }
    }
}
