//! `--screenshot` and `--film`: takes the steps, waits until the desert is drawn, saves the picture, and in the end closes
//! the window. The scene is drawn only for the pictures, and nothing in them depends on how long that takes.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use bevy::platform::cell::SyncCell;
use bevy::prelude::*;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::EguiPrimaryContextPass;
use indicatif::ProgressBar;

use super::FileReader;
use crate::derived::SurfaceBuilder;
use crate::panic::Panic;
use crate::session::{Command, Event};
use crate::storage::movie::{Movie, MovieError};
use crate::storage::{WriteError, write_atomically};
use crate::viewer::fields::Fields;
use crate::viewer::pictures::{Frame, FrameError, Framing, Shutter, field_rects};
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::{Rig, Viewports};
use crate::viewer::schedule::{FrameSet, UiSet};
use crate::viewer::session::{SessionCommands, SessionDriver, Snapshot};

/// Between frames, which leaves the processor to the simulation. It is longer while many steps remain.
const SHORT_PAUSE: Duration = Duration::from_millis(5);
const LONG_PAUSE: Duration = Duration::from_millis(250);
const MANY_STEPS: u64 = 100;
/// A lesson that has been read has asked for its own desert within this many frames.
const OPENING_FRAMES: u32 = 3;

/// What to save before the window closes.
pub(crate) enum Output {
    Screenshot(PathBuf),
    Film(Box<Film>),
}

pub(crate) struct Film {
    pub movie: Movie,
    pub frames: u64,
    pub steps_per_frame: u64,
    /// Counts the frames.
    pub progress: ProgressBar,
    pub is_interrupted: Box<dyn Fn() -> bool + Send>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum CaptureError {
    #[error(transparent)]
    Frame(#[from] FrameError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    Movie(#[from] MovieError),
    #[error("a fault in Barchan stopped the simulation: {0}")]
    Panicked(Panic),
    #[error("the window closed too soon, so nothing was saved")]
    Closed,
    #[error("interrupted, so nothing was saved")]
    Interrupted,
}

/// Outlives the app, to say how it went.
pub(super) struct Outcome(Receiver<Result<(), CaptureError>>);

impl Outcome {
    pub fn take(self) -> Result<(), CaptureError> {
        self.0.try_recv().unwrap_or(Err(CaptureError::Closed))
    }
}

#[derive(Resource)]
pub(super) struct Capture {
    /// `None` once it has been saved, or has failed.
    output: SyncCell<Option<Output>>,
    framing: Framing,
    /// The step that the session has been asked to reach so far, and the one that the next picture shows. Both are
    /// out of reach until the desert is open.
    requested_step: u64,
    picture_step: u64,
    /// Those before the first picture, until they are asked for.
    first_steps: Option<u64>,
    outcome: Sender<Result<(), CaptureError>>,
}

impl Capture {
    /// Sets the next picture `steps` later, and returns the command that starts towards it.
    ///
    /// The last few steps are taken one by one and blended, as they are in a desert that is playing. Nothing is derived
    /// from those before them, which is quicker and makes the picture independent of timing.
    fn move_on(&mut self, steps: u64) -> Command {
        let unseen_steps = steps.saturating_sub(SurfaceBuilder::BLENDED_STEPS);
        [self.requested_step, self.picture_step] =
            [unseen_steps, steps].map(|steps| self.picture_step.saturating_add(steps));
        Command::RunSteps(unseen_steps)
    }

    /// Returns the command that starts towards the next picture, if there is to be one.
    fn save(&mut self, frame: Frame) -> Result<Option<Command>, CaptureError> {
        let mut film = match self.output.get().take() {
            Some(Output::Film(film)) => film,
            Some(Output::Screenshot(path)) => return save_png(frame, &path).map(|()| None),
            None => return Ok(None),
        };
        let picture = frame.into_picture()?;
        film.movie.push(picture.width, picture.height, picture.pixels.as_flattened())?;
        film.progress.inc(1);
        if film.progress.position() >= film.frames {
            film.movie.finish()?;
            return Ok(None);
        }
        let command = self.move_on(film.steps_per_frame);
        *self.output.get() = Some(Output::Film(film));
        Ok(Some(command))
    }

    /// Dropping an unfinished film deletes its frames.
    fn finish(&mut self, result: Result<(), CaptureError>, exit: &mut MessageWriter<AppExit>) {
        *self.output.get() = None;
        self.outcome.send(result).expect("the receiver outlives the app");
        exit.write(AppExit::Success);
    }
}

/// The first picture is taken after `steps`.
pub(super) fn add(app: &mut App, output: Output, framing: Framing, steps: u64) -> Outcome {
    let (outcome, receiver) = mpsc::channel();
    let fields = app.world().resource::<Snapshot>().fields.len();
    let capture = Capture {
        output: SyncCell::new(Some(output)),
        framing,
        requested_step: u64::MAX,
        picture_step: u64::MAX,
        first_steps: Some(steps),
        outcome,
    };
    app.world_mut().resource_mut::<Shutter>().draws_only_pictures = true;
    if let Framing::Scene(size) = framing {
        // The camera frames the desert for the picture, whatever size the window has been given.
        app.insert_resource(Viewports(field_rects(size, fields)))
            .configure_sets(EguiPrimaryContextPass, UiSet::Scene.run_if(|| false));
    }

    let has_arrived = |snapshot: Res<Snapshot>, capture: Res<Capture>| snapshot.step() >= capture.requested_step;
    let systems = (begin_steps, stop_on_failure, save_picture, take_next_step, request_picture, pace_frames).chain();
    app.insert_resource(capture)
        .configure_sets(Update, FrameSet::Derive.run_if(has_arrived))
        .configure_sets(EguiPrimaryContextPass, UiSet::Shortcuts.run_if(|| false))
        .add_systems(Last, systems.before(FrameSet::SendCommands));
    Outcome(receiver)
}

/// Steps are counted from the desert that a lesson opens, if there is one.
fn begin_steps(
    reader: Res<FileReader>,
    driver: Res<SessionDriver>,
    snapshot: Res<Snapshot>,
    mut idle_frames: Local<u32>,
    mut capture: ResMut<Capture>,
    mut session: SessionCommands,
) {
    *idle_frames = if reader.is_reading() || !driver.is_idle() { 0 } else { idle_frames.saturating_add(1) };
    if let Some(steps) = capture.first_steps.take_if(|_| *idle_frames >= OPENING_FRAMES) {
        capture.picture_step = snapshot.step();
        session.write(capture.move_on(steps));
    }
}

fn stop_on_failure(
    mut events: MessageReader<Event>,
    shutter: Res<Shutter>,
    mut capture: ResMut<Capture>,
    mut exit: MessageWriter<AppExit>,
) {
    for event in events.read() {
        if let Event::Panicked(panic) = event {
            capture.finish(Err(CaptureError::Panicked(panic.clone())), &mut exit);
        }
    }
    // Exiting while a picture is on its way back can crash the graphics driver.
    let is_interrupted = matches!(capture.output.get(), Some(Output::Film(film)) if (film.is_interrupted)());
    if is_interrupted && !shutter.is_taking_still() {
        capture.finish(Err(CaptureError::Interrupted), &mut exit);
    }
}

fn save_picture(
    mut shutter: ResMut<Shutter>,
    mut capture: ResMut<Capture>,
    mut session: SessionCommands,
    mut exit: MessageWriter<AppExit>,
) {
    let Some(frame) = shutter.collect_still() else { return };
    match capture.save(frame) {
        Ok(Some(command)) => _ = session.write(command),
        last => capture.finish(last.map(drop), &mut exit),
    }
}

fn take_next_step(snapshot: Res<Snapshot>, fields: Fields, mut capture: ResMut<Capture>, mut session: SessionCommands) {
    let step = snapshot.step();
    if step == capture.requested_step && step < capture.picture_step && fields.are_drawn(&snapshot) {
        capture.requested_step += 1;
        session.write(Command::RunSteps(1));
    }
}

fn request_picture(
    mut capture: ResMut<Capture>,
    snapshot: Res<Snapshot>,
    fields: Fields,
    rig: Res<Rig>,
    preferences: Res<Preferences>,
    mut shutter: ResMut<Shutter>,
) {
    // Only the panels and the desert's title depend on measurements.
    let is_measured = !(capture.framing == Framing::Window || preferences.pictures.shows_title())
        || fields.measurements(0).is_some_and(|measured| measured.step == snapshot.step());
    let is_ready = snapshot.step() >= capture.picture_step && fields.are_drawn(&snapshot) && rig.is_at_rest();
    if is_ready && is_measured && capture.output.get().is_some() {
        shutter.request_still(capture.framing);
    }
}

fn pace_frames(snapshot: Res<Snapshot>, mut settings: ResMut<WinitSettings>) {
    let mode =
        UpdateMode::reactive_low_power(if snapshot.required_steps > MANY_STEPS { LONG_PAUSE } else { SHORT_PAUSE });
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
}

pub(super) fn save_png(frame: Frame, path: &Path) -> Result<(), CaptureError> {
    let picture = frame.into_picture()?;
    Ok(write_atomically(path, |file| picture.encode_png(file))?)
}
