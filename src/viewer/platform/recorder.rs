//! Pictures and films that are asked for in the window, written in the background.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::capture::{Capture, CaptureError, save_png};
use crate::storage::movie::Movie;
use crate::viewer::notices::Notices;
use crate::viewer::pictures::{Frame, Framing, Shutter};
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::Viewports;
use crate::viewer::schedule::FrameSet;

const FRAMES_PER_SECOND: u32 = 15;
/// A wider GIF is shrunk, to keep it small enough to share.
const MAX_GIF_WIDTH: u32 = 1280;
/// Frames that find this many still waiting to be written are dropped.
const MAX_QUEUED_FRAMES: usize = 4;
/// The menu that asked for a film has closed after this many frames.
const MENU_CLOSING_FRAMES: u32 = 3;

pub(super) fn plugin(app: &mut App) {
    let pictures = (take_still, film_frames).run_if(not(resource_exists::<Capture>));
    let systems = (pictures, finish_files.run_if(on_message::<AppExit>)).chain();
    app.init_resource::<Recorder>().add_systems(Last, systems.in_set(FrameSet::Finish));
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::viewer) enum FilmFormat {
    Gif,
    NumberedPngs,
    Mp4,
}

impl FilmFormat {
    pub fn is_available(self) -> bool {
        self != Self::Mp4 || Movie::can_write_mp4()
    }
}

struct Recording {
    format: FilmFormat,
    /// Fixed by the first frame, since a film has one size.
    framing: Option<Framing>,
    frames: SyncSender<Frame>,
    frames_to_wait: u32,
    started: Instant,
    next_frame: Instant,
}

#[derive(Resource, Default)]
pub(in crate::viewer) struct Recorder {
    wants_screenshot: bool,
    film: Option<Recording>,
}

impl Recorder {
    pub fn take_screenshot(&mut self) {
        self.wants_screenshot = true;
    }

    pub fn recording_time(&self) -> Option<Duration> {
        self.film.as_ref().map(|film| film.started.elapsed())
    }

    pub fn start(&mut self, format: FilmFormat, notices: &mut Notices) {
        let (frames, queue) = mpsc::sync_channel(MAX_QUEUED_FRAMES);
        notices.report_on(move || write_film(format, queue).map(|path| format!("Saved {}", path.display())));
        let (started, frames_to_wait) = (Instant::now(), MENU_CLOSING_FRAMES);
        self.film = Some(Recording { format, framing: None, frames, frames_to_wait, started, next_frame: started });
    }

    pub fn stop(&mut self) {
        self.film = None;
    }
}

/// Returns once the queue's sender has been dropped.
fn write_film(format: FilmFormat, queue: Receiver<Frame>) -> Result<PathBuf, CaptureError> {
    let path = match format {
        FilmFormat::Gif => unused_path("gif"),
        FilmFormat::NumberedPngs => unused_path("").join("frame.png"),
        FilmFormat::Mp4 => unused_path("mp4"),
    };
    let mut movie = Movie::create(&path, FRAMES_PER_SECOND)?;
    for frame in queue {
        let mut picture = frame.into_picture()?;
        // A whole factor keeps the panels' words legible.
        let divisor = if format == FilmFormat::Gif { picture.width.div_ceil(MAX_GIF_WIDTH as usize) } else { 1 };
        let side = picture.width.max(picture.height) / divisor;
        picture = picture.shrunk_to(side);
        movie.push(picture.width, picture.height, picture.pixels.as_flattened())?;
    }
    movie.finish()?;
    Ok(path)
}

/// The next free name in the user's folder of pictures, or else in the working folder.
fn unused_path(extension: &str) -> PathBuf {
    let pictures = directories::UserDirs::new().and_then(|folders| folders.picture_dir().map(Path::to_owned));
    let folder = pictures.filter(|folder| folder.is_dir()).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
    // Numbers only rise, since a file that is still being written does not exist under its name yet.
    static NEXT: AtomicU32 = AtomicU32::new(1);
    let next = || folder.join(format!("barchan-{:03}", NEXT.fetch_add(1, Ordering::Relaxed))).with_extension(extension);
    std::iter::repeat_with(next).find(|path| !path.exists()).unwrap_or_default()
}

/// Whatever is being written when the window closes is finished first.
fn finish_files(mut recorder: ResMut<Recorder>, mut notices: ResMut<Notices>) {
    recorder.stop();
    notices.wait_for_jobs();
}

fn take_still(
    mut recorder: ResMut<Recorder>,
    preferences: Res<Preferences>,
    viewports: Res<Viewports>,
    mut shutter: ResMut<Shutter>,
    mut notices: ResMut<Notices>,
) {
    if let Some(frame) = shutter.collect_still() {
        let path = unused_path("png");
        notices.report_on(move || save_png(frame, &path).map(|()| format!("Saved {}", path.display())));
    }
    if !shutter.is_taking_still() && std::mem::take(&mut recorder.wants_screenshot) {
        let framing = preferences.pictures.size.framing(&viewports);
        shutter.request_still(framing);
        // A picture of the window would show the notice.
        if framing != Framing::Window {
            notices.tell("Taking a picture…");
        }
    }
}

fn film_frames(
    mut recorder: ResMut<Recorder>,
    preferences: Res<Preferences>,
    viewports: Res<Viewports>,
    mut shutter: ResMut<Shutter>,
) {
    let frames = shutter.collect_film_frames();
    let Some(film) = &mut recorder.film else { return };
    film.frames_to_wait = film.frames_to_wait.saturating_sub(1);
    if film.frames_to_wait > 0 {
        return;
    }
    if Instant::now() >= film.next_frame {
        film.next_frame = (film.next_frame + Duration::from_secs(1) / FRAMES_PER_SECOND).max(Instant::now());
        let max_pixels = UVec2::new(if film.format == FilmFormat::Gif { MAX_GIF_WIDTH } else { u32::MAX }, u32::MAX);
        let chosen = preferences.pictures.size.framing(&viewports).within(max_pixels);
        shutter.request_film_frame(*film.framing.get_or_insert(chosen));
    }
    // A writer that has failed gives its own notice.
    if frames.into_iter().any(|frame| matches!(film.frames.try_send(frame), Err(mpsc::TrySendError::Disconnected(_)))) {
        recorder.stop();
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_given_out_once_even_before_its_file_exists() {
        assert_ne!(super::unused_path("gif"), super::unused_path("gif"));
    }
}
