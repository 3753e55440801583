//! The window: Bevy draws the desert, and egui draws the controls.

mod availability;
mod block;
mod camera;
mod capture;
mod clock;
mod desert;
mod icon;
mod job;
mod mesh;
mod notices;
mod overlay;
mod preferences;
mod recorder;
mod recovery;
mod samples;
mod terrain;
mod ui;

use std::path::PathBuf;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::WindowResolution;

use self::availability::Adapter;
use crate::live::Opening;

/// The code that Bevy exits with.
const CTRL_C: u8 = 130;

pub(crate) struct Launch {
    pub opening: Opening,
    /// What was assumed in reading it.
    pub notices: Vec<String>,
    /// A lesson to begin with.
    pub lesson: Option<PathBuf>,
    /// Steps to take at full speed first.
    pub steps: u64,
    /// Where to save the window after those steps, before closing it.
    pub screenshot: Option<PathBuf>,
    /// In logical pixels.
    pub window_size: (u32, u32),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ViewerError {
    /// Says what is missing and what supplies it.
    #[error("{0}")]
    Unavailable(String),
    #[error("{0}")]
    Failed(String),
}

/// How much drawing the graphics adapter can afford.
#[derive(Resource, Clone, Copy, PartialEq)]
enum Quality {
    Full,
    /// For one picture from an adapter that draws on the processor: a coarser mesh.
    Still,
    /// For moving pictures from such an adapter: coarser still, and no antialiasing.
    Light,
}

/// Opens the window, and returns when it closes.
pub(crate) fn open(launch: Launch) -> Result<(), ViewerError> {
    let adapter = availability::check().map_err(ViewerError::Unavailable)?;
    let mut desert = desert::Desert::start(launch.opening, launch.steps, launch.screenshot.is_none())
        .map_err(|error| ViewerError::Failed(format!("cannot start the simulation's thread: {error}")))?;
    if !launch.notices.is_empty() && launch.screenshot.is_none() {
        desert.notices.tell(launch.notices.join("\n"));
    }
    let window = Window {
        title: "Barchan".into(),
        // By this a desktop matches the window to its entry.
        name: Some("barchan".into()),
        resolution: WindowResolution::new(launch.window_size.0, launch.window_size.1),
        ..default()
    };
    let plugins = DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }).set(LogPlugin {
        level: Level::ERROR,
        filter: String::new(),
        ..default()
    });

    let mut app = App::new();
    availability::connecting(|| app.add_plugins(plugins)).map_err(ViewerError::Unavailable)?;
    let quality = match (adapter, &launch.screenshot) {
        (Adapter::GraphicsCard, _) => Quality::Full,
        (Adapter::Processor, Some(_)) => Quality::Still,
        (Adapter::Processor, None) => Quality::Light,
    };
    app.insert_resource(quality).insert_non_send(desert);
    app.add_plugins((clock::plugin, camera::plugin, terrain::plugin, recorder::plugin, icon::plugin, ui::plugin));
    // A screenshot from the command line looks the same for every user, and leaves nothing behind.
    let folders = directories::ProjectDirs::from("", "", "Barchan").filter(|_| launch.screenshot.is_none());
    preferences::add(&mut app, folders.as_ref().map(|folders| folders.config_dir()));
    if let Some(field) = folders.and_then(|folders| recovery::add(&mut app, &folders.data_local_dir().join("recovery")))
    {
        ui::offer_recovered(&mut app, field);
    }
    launch.lesson.into_iter().for_each(|lesson| ui::open_file(&mut app, lesson));
    let outcome = launch.screenshot.map(|path| capture::add(&mut app, path));
    match (app.run(), outcome.map(|outcome| outcome.try_recv())) {
        (_, Some(Ok(Err(message)))) => Err(ViewerError::Failed(message)),
        (AppExit::Error(code), _) if code.get() == CTRL_C => Err(ViewerError::Failed("interrupted".into())),
        (AppExit::Error(_), _) => Err(ViewerError::Failed("the window closed after a graphics error".into())),
        (_, Some(Err(_))) => Err(ViewerError::Failed("the window closed before its screenshot was taken".into())),
        _ => Ok(()),
    }
}
