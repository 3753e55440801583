//! Starts the session's thread, opens the window, and says how it ended.

use std::path::PathBuf;

use bevy::app::Plugins;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::WindowResolution;
use bevy_egui::{EguiGlobalSettings, EguiPlugin};

use super::availability::{self, Adapter, Unavailable};
use super::capture::{self, CaptureError, Output};
use super::{DisplayFlags, FileReader, icon, modifiers, preference_file, recovery, window};
use crate::scenario::ScenarioError;
use crate::session::{Command, Event, Opening, Session, SessionThread};
use crate::viewer::notices::Notices;
use crate::viewer::pictures::Framing;
use crate::viewer::preferences::Preferences;
use crate::viewer::session::{Driver, SessionDriver, Snapshot};

/// The code that Bevy exits with.
const CTRL_C: u8 = 130;
/// For each of Bevy's pools of background work. A film or an airflow solve holds a thread for as long as it lasts.
const MIN_JOB_THREADS: usize = 4;
/// The window shows nothing while the scene alone is saved, so it is kept small.
const IDLE_WINDOW_SIZE: UVec2 = UVec2::new(320, 180);

pub(crate) struct Launch {
    pub opening: Opening,
    /// What was assumed in reading it.
    pub notices: Vec<String>,
    /// A lesson to begin with.
    pub lesson: Option<PathBuf>,
    /// Steps to take at full speed first.
    pub steps: u64,
    /// What to save after those steps, before closing the window.
    pub output: Option<Output>,
    /// In logical pixels, or in physical ones with `--no-panels`. `None` if the user has not chosen.
    pub window_size: Option<(u32, u32)>,
    pub flags: DisplayFlags,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ViewerError {
    #[error(transparent)]
    Unavailable(#[from] Unavailable),
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error("cannot start the simulation's thread: {0}")]
    Thread(std::io::Error),
    #[error(transparent)]
    Capture(#[from] CaptureError),
    #[error("interrupted")]
    Interrupted,
    #[error("the window closed after a graphics error")]
    Graphics,
}

impl Driver for SessionThread {
    fn send(&mut self, commands: Vec<Command>) {
        SessionThread::send(self, commands);
    }

    fn receive(&mut self) -> Vec<Event> {
        SessionThread::receive(self)
    }

    fn is_idle(&self) -> bool {
        SessionThread::is_idle(self)
    }
}

/// Runs `viewer` in a window until that closes.
pub(in crate::viewer) fn run<M>(launch: Launch, viewer: impl Plugins<M>) -> Result<(), ViewerError> {
    let is_software = availability::find_adapter()? == Adapter::Processor;
    let size = UVec2::from(launch.window_size.unwrap_or(window::DEFAULT_SIZE));
    let resolution = match (launch.flags.no_panels, &launch.output) {
        (false, _) => WindowResolution::from(size),
        (true, None) => WindowResolution::from(size).with_scale_factor_override(1.0),
        (true, Some(_)) => WindowResolution::from(IDLE_WINDOW_SIZE),
    };
    let mut app = App::new();
    if resolution.scale_factor_override().is_some() {
        // On opening a window Bevy multiplies its size by the desktop's scale factor, even if that is overridden.
        let restore = move |mut window: Single<&mut Window>| window.resolution.set_physical_resolution(size.x, size.y);
        app.add_systems(Startup, restore);
    }
    availability::catch_display_error(|| app.add_plugins(bevy_plugins(resolution)))?;

    let plays = !launch.opening.is_terrain_as_sand();
    let mut session = Session::new(launch.opening)?;
    app.insert_resource(Snapshot(session.snapshot()))
        .insert_resource(SessionDriver(Box::new(SessionThread::spawn(session).map_err(ViewerError::Thread)?)))
        .insert_resource(EguiGlobalSettings { auto_create_primary_context: false, ..default() })
        .add_plugins((EguiPlugin::default(), modifiers::plugin, icon::plugin))
        .add_plugins(viewer);
    if let Some(lesson) = launch.lesson {
        app.world_mut().resource_mut::<FileReader>().open(lesson);
    }
    // A picture from the command line looks the same for every user, and leaves nothing behind.
    let framing = if launch.flags.no_panels { Framing::Scene(size) } else { Framing::Window };
    let capture = launch.output.map(|output| capture::add(&mut app, output, framing, launch.steps));
    if capture.is_none() {
        app.add_plugins(window::plugin);
        if launch.window_size.is_none() && !launch.flags.no_panels {
            app.add_plugins(window::fit_default_size);
        }
        app.world_mut().write_message_batch([Command::SetPlaying(plays), Command::RunSteps(launch.steps)]);
        app.world_mut().resource_mut::<Notices>().tell_all(&launch.notices);
        if let Some(folders) = directories::ProjectDirs::from("", "", "Barchan") {
            preference_file::add(&mut app, folders.config_dir());
            recovery::add(&mut app, &folders.data_local_dir().join("recovery"));
        }
    }
    launch.flags.set_scene(app.world_mut(), is_software, capture.is_some());
    launch.flags.apply(&mut app.world_mut().resource_mut::<Preferences>());
    app.insert_resource(launch.flags);

    match app.run() {
        AppExit::Error(code) if code.get() == CTRL_C => Err(ViewerError::Interrupted),
        AppExit::Error(_) => Err(ViewerError::Graphics),
        AppExit::Success => Ok(capture.map_or(Ok(()), capture::Outcome::take)?),
    }
}

fn bevy_plugins(resolution: WindowResolution) -> impl PluginGroup {
    let window = Window {
        title: "Barchan".into(),
        // A desktop matches the window to its launcher by this.
        name: Some("barchan".into()),
        resolution,
        ..default()
    };
    let mut task_pool_options = TaskPoolOptions::default();
    task_pool_options.io.min_threads = MIN_JOB_THREADS;
    task_pool_options.async_compute.min_threads = MIN_JOB_THREADS;
    DefaultPlugins
        .set(TaskPoolPlugin { task_pool_options })
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        // Otherwise the ground would vanish for some frames whenever its shader is compiled with other choices.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .set(LogPlugin { level: Level::ERROR, filter: String::new(), ..default() })
}
