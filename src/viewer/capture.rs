//! `--screenshot`: waits until the desert is ready and drawn, saves the window, and closes it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use bevy::prelude::*;
use bevy::render::render_resource::PipelineCache;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::render::{Render, RenderApp, RenderSystems};

use super::camera::Rig;
use super::desert::Desert;
use crate::formats::picture::Picture;
use crate::storage::write_atomically;

/// Frames in a row that must find everything ready, since drawing runs behind and panels take time to settle.
const SETTLING_FRAMES: u32 = 4;

#[derive(Resource)]
struct Capture {
    path: PathBuf,
    outcome: Sender<Result<(), String>>,
    /// A picture taken while a pipeline compiles would lack what that pipeline draws.
    is_compiling: Arc<AtomicBool>,
    ready_frames: u32,
}

/// The outcome arrives before the app exits.
pub(super) fn add(app: &mut App, path: PathBuf) -> Receiver<Result<(), String>> {
    let (outcome, receiver) = mpsc::channel();
    let is_compiling = Arc::new(AtomicBool::new(true));
    app.insert_resource(Capture { path, outcome, is_compiling: is_compiling.clone(), ready_frames: 0 })
        .add_systems(Last, capture_when_ready);
    let watch = move |pipelines: Res<PipelineCache>| {
        is_compiling.store(pipelines.waiting_pipelines().next().is_some(), Ordering::Relaxed)
    };
    app.sub_app_mut(RenderApp).add_systems(Render, watch.in_set(RenderSystems::Cleanup));
    receiver
}

fn capture_when_ready(
    mut capture: ResMut<Capture>,
    desert: NonSend<Desert>,
    rig: Res<Rig>,
    mut terrain: Single<&mut Visibility, With<Mesh3d>>,
    mut commands: Commands,
) {
    let is_measured = desert.measurements.first().is_some_and(|measured| measured.step == desert.step());
    let has_arrived = desert.status.as_ref().is_some_and(|status| status.promised_steps == 0);
    // Drawing the steps on the way would only slow them.
    terrain.set_if_neq(if has_arrived && is_measured { Visibility::Visible } else { Visibility::Hidden });
    let is_ready = has_arrived && is_measured && rig.is_at_rest() && !capture.is_compiling.load(Ordering::Relaxed);
    capture.ready_frames =
        if is_ready || capture.ready_frames >= SETTLING_FRAMES { capture.ready_frames.saturating_add(1) } else { 0 };
    if capture.ready_frames == SETTLING_FRAMES {
        commands.spawn(Screenshot::primary_window()).observe(
            |taken: On<ScreenshotCaptured>, capture: Res<Capture>, mut exit: MessageWriter<AppExit>| {
                let _ = capture.outcome.send(save(&taken.image, &capture.path));
                exit.write(AppExit::Success);
            },
        );
    }
}

pub(super) fn save(image: &Image, path: &Path) -> Result<(), String> {
    let picture =
        image.clone().try_into_dynamic().map_err(|error| format!("cannot read the window: {error}"))?.to_rgb8();
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let picture = Picture { width, height, pixels: picture.as_raw().as_chunks().0.into() };
    write_atomically(path, |file| picture.encode_png(file)).map_err(|error| error.to_string())
}
