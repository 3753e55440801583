//! Screenshots and films of the window, written in the background.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use bevy::image::IntoDynamicImageError;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};

use super::capture::save_png;
use crate::storage::movie::{Movie, MovieError};
use crate::viewer::notices::Notices;
use crate::viewer::schedule::FrameSet;

const FRAMES_PER_SECOND: u32 = 15;
/// A GIF of a wider window is shrunk by a whole factor, to keep it small enough to share.
const MAX_GIF_WIDTH: u32 = 1280;
/// Frames that find this many still waiting to be written are dropped.
const MAX_QUEUED_FRAMES: usize = 4;
/// The menu that asked for a picture has closed after this many frames.
const MENU_CLOSING_FRAMES: u32 = 3;

pub(super) fn plugin(app: &mut App) {
    let systems = (capture_window, finish_files.run_if(on_message::<AppExit>));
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

#[derive(Debug, thiserror::Error)]
enum FilmError {
    #[error("cannot read the window: {0}")]
    Window(#[from] IntoDynamicImageError),
    #[error(transparent)]
    Movie(#[from] MovieError),
}

struct Film {
    frames: SyncSender<Image>,
    started: Instant,
    next_frame: Instant,
}

#[derive(Resource, Default)]
pub(in crate::viewer) struct Recorder {
    wants_screenshot: bool,
    frames_to_wait: u32,
    film: Option<Film>,
}

impl Recorder {
    pub fn take_screenshot(&mut self) {
        (self.wants_screenshot, self.frames_to_wait) = (true, MENU_CLOSING_FRAMES);
    }

    pub fn recording_time(&self) -> Option<Duration> {
        self.film.as_ref().map(|film| film.started.elapsed())
    }

    pub fn start(&mut self, format: FilmFormat, notices: &mut Notices) {
        let (frames, queue) = mpsc::sync_channel(MAX_QUEUED_FRAMES);
        notices.report_on(move || write_film(format, queue).map(|path| format!("Saved {}", path.display())));
        self.film = Some(Film { frames, started: Instant::now(), next_frame: Instant::now() });
        self.frames_to_wait = MENU_CLOSING_FRAMES;
    }

    pub fn stop(&mut self) {
        self.film = None;
    }
}

/// Returns once the queue's sender has been dropped.
fn write_film(format: FilmFormat, queue: Receiver<Image>) -> Result<PathBuf, FilmError> {
    let path = match format {
        FilmFormat::Gif => unused_path("gif"),
        FilmFormat::NumberedPngs => unused_path("").join("frame.png"),
        FilmFormat::Mp4 => unused_path("mp4"),
    };
    let mut movie = Movie::create(&path, FRAMES_PER_SECOND)?;
    for image in queue {
        let mut picture = image.try_into_dynamic()?;
        let divisor = if format == FilmFormat::Gif { picture.width().div_ceil(MAX_GIF_WIDTH) } else { 1 };
        if divisor > 1 {
            picture = picture.thumbnail_exact(picture.width() / divisor, (picture.height() / divisor).max(1));
        }
        movie.push(picture.width() as usize, picture.height() as usize, picture.to_rgb8().as_raw())?;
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

fn capture_window(mut recorder: ResMut<Recorder>, mut commands: Commands) {
    recorder.frames_to_wait = recorder.frames_to_wait.saturating_sub(1);
    if recorder.frames_to_wait > 0 {
        return;
    }
    // Bevy takes one screenshot of a window in a frame.
    if std::mem::take(&mut recorder.wants_screenshot) {
        commands.spawn(Screenshot::primary_window()).observe(save_screenshot);
    } else if let Some(film) = recorder.film.as_mut().filter(|film| Instant::now() >= film.next_frame) {
        film.next_frame = (film.next_frame + Duration::from_secs(1) / FRAMES_PER_SECOND).max(Instant::now());
        commands.spawn(Screenshot::primary_window()).observe(add_to_film);
    }
}

fn save_screenshot(taken: On<ScreenshotCaptured>, mut notices: ResMut<Notices>) {
    let (image, path) = (taken.image.clone(), unused_path("png"));
    notices.report_on(move || save_png(image, &path).map(|()| format!("Saved {}", path.display())));
}

fn add_to_film(taken: On<ScreenshotCaptured>, mut recorder: ResMut<Recorder>) {
    // A writer that has failed gives its own notice.
    if let Some(film) = &recorder.film
        && let Err(mpsc::TrySendError::Disconnected(_)) = film.frames.try_send(taken.image.clone())
    {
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
