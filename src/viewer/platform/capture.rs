//! `--screenshot`: takes the steps, waits until the desert is drawn, saves the window, and closes it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use bevy::image::IntoDynamicImageError;
use bevy::prelude::*;
use bevy::render::render_resource::PipelineCache;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::render::{Render, RenderApp, RenderSystems};

use crate::derived::SurfaceBuilder;
use crate::formats::picture::Picture;
use crate::panic::Panic;
use crate::session::{Command, Event};
use crate::storage::{WriteError, write_atomically};
use crate::viewer::fields::Fields;
use crate::viewer::scene::Rig;
use crate::viewer::schedule::FrameSet;
use crate::viewer::session::{SessionCommands, Snapshot};

/// Frames in a row that must find everything ready, since drawing runs behind and panels take time to settle.
const SETTLING_FRAMES: u32 = 4;

#[derive(Debug, thiserror::Error)]
pub(crate) enum CaptureError {
    #[error("cannot read the window: {0}")]
    Window(#[from] IntoDynamicImageError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("a fault in Barchan stopped the simulation: {0}")]
    Panicked(Panic),
    #[error("the window closed before its screenshot was taken")]
    Closed,
}

/// Outlives the app, to say how the screenshot went.
pub(super) struct Outcome(Receiver<Result<(), CaptureError>>);

impl Outcome {
    pub fn take(self) -> Result<(), CaptureError> {
        self.0.try_recv().unwrap_or(Err(CaptureError::Closed))
    }
}

#[derive(Resource)]
struct Capture {
    path: PathBuf,
    /// The step that the session has been asked to reach so far, and the one to show.
    requested_step: u64,
    last_step: u64,
    /// A picture taken while a pipeline compiles would lack what that pipeline draws.
    is_compiling: Arc<AtomicBool>,
    outcome: Sender<Result<(), CaptureError>>,
}

impl Capture {
    fn finish(&self, result: Result<(), CaptureError>, exit: &mut MessageWriter<AppExit>) {
        self.outcome.send(result).expect("the receiver outlives the app");
        exit.write(AppExit::Success);
    }
}

/// The last few steps are taken one by one and blended, as they are in a desert that is playing. Nothing is drawn before
/// them, which is quicker and makes the picture independent of timing.
pub(super) fn add(app: &mut App, path: PathBuf, steps: u64) -> Outcome {
    let first_step = app.world().resource::<Snapshot>().step();
    let unseen_steps = steps.saturating_sub(SurfaceBuilder::BLENDED_STEPS);
    let [requested_step, last_step] = [unseen_steps, steps].map(|steps| first_step.saturating_add(steps));
    app.world_mut().write_message(Command::RunSteps(unseen_steps));

    let (outcome, receiver) = mpsc::channel();
    let is_compiling = Arc::new(AtomicBool::new(true));
    let has_arrived = move |snapshot: Res<Snapshot>| snapshot.step() >= requested_step;
    app.insert_resource(Capture { path, requested_step, last_step, is_compiling: is_compiling.clone(), outcome })
        .configure_sets(Update, FrameSet::Derive.run_if(has_arrived))
        .add_systems(Last, (fail_on_panic, take_next_step, capture_when_ready).before(FrameSet::SendCommands));
    let watch_pipelines = move |pipelines: Res<PipelineCache>| {
        is_compiling.store(pipelines.waiting_pipelines().next().is_some(), Ordering::Relaxed)
    };
    app.sub_app_mut(RenderApp).add_systems(Render, watch_pipelines.in_set(RenderSystems::Cleanup));
    Outcome(receiver)
}

fn fail_on_panic(mut events: MessageReader<Event>, capture: Res<Capture>, mut exit: MessageWriter<AppExit>) {
    for event in events.read() {
        if let Event::Panicked(panic) = event {
            capture.finish(Err(CaptureError::Panicked(panic.clone())), &mut exit);
        }
    }
}

fn take_next_step(snapshot: Res<Snapshot>, fields: Fields, mut capture: ResMut<Capture>, mut session: SessionCommands) {
    if snapshot.step() == capture.requested_step && snapshot.step() < capture.last_step && fields.are_drawn(&snapshot) {
        capture.requested_step += 1;
        session.write(Command::RunSteps(1));
    }
}

fn capture_when_ready(
    capture: Res<Capture>,
    snapshot: Res<Snapshot>,
    fields: Fields,
    rig: Res<Rig>,
    mut ready_frames: Local<u32>,
    mut commands: Commands,
) {
    let is_ready = fields.measurements(0).is_some_and(|measured| measured.step == capture.last_step)
        && fields.are_drawn(&snapshot)
        && rig.is_at_rest()
        && !capture.is_compiling.load(Ordering::Relaxed);
    *ready_frames = if is_ready || *ready_frames >= SETTLING_FRAMES { ready_frames.saturating_add(1) } else { 0 };
    if *ready_frames == SETTLING_FRAMES {
        commands.spawn(Screenshot::primary_window()).observe(save_and_exit);
    }
}

fn save_and_exit(taken: On<ScreenshotCaptured>, capture: Res<Capture>, mut exit: MessageWriter<AppExit>) {
    capture.finish(save_png(taken.image.clone(), &capture.path), &mut exit);
}

pub(super) fn save_png(image: Image, path: &Path) -> Result<(), CaptureError> {
    let picture = image.try_into_dynamic()?.to_rgb8();
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let picture = Picture { width, height, pixels: picture.as_raw().as_chunks().0.into() };
    Ok(write_atomically(path, |file| picture.encode_png(file))?)
}
