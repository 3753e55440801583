//! Screenshots and films of the window, written on other threads.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::ExitSystems;

use super::capture;
use super::desert::Desert;
use super::job::Job;
use super::notices::Notices;
use crate::figures::movie::Movie;

const FRAMES_PER_SECOND: u32 = 15;
/// A GIF of a wider window is shrunk by a whole factor, to keep it small enough to share.
const WIDEST_GIF: u32 = 1280;
/// Frames that find this many still waiting to be written are dropped.
const MOST_WAITING_FRAMES: usize = 4;
/// The menu that asked for a picture has closed after this many frames.
const FRAMES_TO_CLEAR: u32 = 3;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Recorder>().add_systems(Last, (shoot, finish_files.after(ExitSystems)));
}

struct Film {
    frames: SyncSender<Image>,
    started: Instant,
    next_frame: Instant,
}

#[derive(Resource, Default)]
pub(super) struct Recorder {
    wants_screenshot: bool,
    frames_to_wait: u32,
    film: Option<Film>,
}

impl Recorder {
    pub fn take_screenshot(&mut self) {
        (self.wants_screenshot, self.frames_to_wait) = (true, FRAMES_TO_CLEAR);
    }

    pub fn recording_time(&self) -> Option<Duration> {
        self.film.as_ref().map(|film| film.started.elapsed())
    }

    /// `extension` picks the format.
    pub fn start(&mut self, extension: &'static str, notices: &mut Notices) {
        let (frames, inbox) = mpsc::sync_channel::<Image>(MOST_WAITING_FRAMES);
        notices.announce(Job::spawn(move || {
            // Numbered pictures get a folder of their own.
            let path = if extension == "png" { unused_path("").join("frame.png") } else { unused_path(extension) };
            let mut movie = Movie::create(&path, FRAMES_PER_SECOND).map_err(|error| error.to_string())?;
            for image in inbox {
                let mut picture =
                    image.try_into_dynamic().map_err(|error| format!("cannot read the window: {error}"))?;
                let shrinking = if extension == "gif" { picture.width().div_ceil(WIDEST_GIF) } else { 1 };
                if shrinking > 1 {
                    picture =
                        picture.thumbnail_exact(picture.width() / shrinking, (picture.height() / shrinking).max(1));
                }
                let (width, height) = (picture.width() as usize, picture.height() as usize);
                movie.push(width, height, picture.to_rgb8().as_raw()).map_err(|error| error.to_string())?;
            }
            movie.finish().map_err(|error| error.to_string())?;
            Ok(format!("Saved {}", path.display()))
        }));
        self.film = Some(Film { frames, started: Instant::now(), next_frame: Instant::now() });
        self.frames_to_wait = FRAMES_TO_CLEAR;
    }

    pub fn stop(&mut self) {
        self.film = None;
    }
}

/// The next free name in the user's folder of pictures, or else in the working folder.
fn unused_path(extension: &str) -> PathBuf {
    let pictures = directories::UserDirs::new().and_then(|folders| folders.picture_dir().map(Path::to_owned));
    let folder = pictures.filter(|folder| folder.is_dir()).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
    // Numbers only rise, since a file that is still being written does not hold its name yet.
    static NEXT: AtomicU32 = AtomicU32::new(1);
    let next = || folder.join(format!("barchan-{:03}", NEXT.fetch_add(1, Ordering::Relaxed))).with_extension(extension);
    std::iter::repeat_with(next).find(|path| !path.exists()).unwrap_or_default()
}

/// Whatever is being written when the window closes is finished first.
fn finish_files(exits: MessageReader<AppExit>, mut recorder: ResMut<Recorder>, mut desert: NonSendMut<Desert>) {
    if !exits.is_empty() {
        recorder.stop();
        desert.notices.wait_for_chores();
    }
}

fn shoot(mut recorder: ResMut<Recorder>, mut commands: Commands) {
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

fn save_screenshot(taken: On<ScreenshotCaptured>, mut desert: NonSendMut<Desert>) {
    let image = taken.image.clone();
    desert.notices.announce(Job::spawn(move || {
        let path = unused_path("png");
        capture::save(&image, &path).map(|()| format!("Saved {}", path.display()))
    }));
}

fn add_to_film(taken: On<ScreenshotCaptured>, mut recorder: ResMut<Recorder>) {
    // A film whose writer has failed has said why already.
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
