//! `barchan [SCENARIO]`

use std::path::{Path, PathBuf};

use super::common::Common;
use super::failure::Failure;
use super::output::{print, tell};
use super::run;
use crate::lessons::{self, Lesson};
use crate::storage::scenario::Opened;
use crate::storage::{folder_of, has_extension, prepare_folder, text};

const DEFAULT_PRESET: &str = "barchans";
const WINDOW_SIDES: std::ops::RangeInclusive<u32> = 64..=8192;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A preset's name, a .toml scenario or lesson, or a saved .barchan field [default: barchans]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    /// Steps to take at full speed first [default: none, or the scenario's with --screenshot]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Capture the window into this PNG file, then exit
    #[arg(long, value_name = "F.png", value_parser = png_path)]
    screenshot: Option<PathBuf>,
    /// The size of the window
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = window_size)]
    window: (u32, u32),
}

#[derive(Debug, thiserror::Error)]
enum InvalidValue {
    #[error("a screenshot is a PNG file, so its name must end in .png")]
    NotPng,
    #[error("give a width and a height from {} to {}, like 1920x1080", WINDOW_SIDES.start(), WINDOW_SIDES.end())]
    WindowSize,
}

fn png_path(text: &str) -> Result<PathBuf, InvalidValue> {
    has_extension(Path::new(text), "png").then(|| text.into()).ok_or(InvalidValue::NotPng)
}

fn window_size(text: &str) -> Result<(u32, u32), InvalidValue> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| WINDOW_SIDES.contains(side));
    let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or(InvalidValue::WindowSize)
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let is_lesson = |path: &&Path| text::read(path, lessons::MAX_BYTES).is_ok_and(|toml| Lesson::recognises(&toml));
    // A pipe can be read only once, so it is taken for a scenario.
    let lesson = arguments.scenario.as_deref().filter(|path| path.is_file()).filter(is_lesson);
    let scenario = arguments.scenario.as_deref().filter(|_| lesson.is_none());
    let opened = arguments.common.open(scenario.unwrap_or(Path::new(DEFAULT_PRESET)))?;
    if let Some(path) = &arguments.screenshot {
        prepare_folder(folder_of(path))?;
    }
    let Some(missing) = open_window(opened, lesson, arguments)? else { return Ok(()) };
    if std::env::args_os().len() > 1 {
        return Err(Failure::Other(format!("{missing}.\n`barchan run SCENARIO` needs no window.")));
    }
    tell(&format!("No window: {missing}.\nRunning `{DEFAULT_PRESET}` without one instead."));
    let folder = Path::new(run::DEFAULT_FOLDER);
    run::run_into(arguments.common.open(Path::new(DEFAULT_PRESET))?.run, folder)?;
    let picture = folder.join(run::PICTURE);
    print(&format!("The picture is at {}", std::path::absolute(&picture).unwrap_or(picture).display()))
}

/// Returns what is missing, if no window can open.
#[cfg(feature = "viewer")]
fn open_window(opened: Opened, lesson: Option<&Path>, arguments: &Arguments) -> Result<Option<String>, Failure> {
    use crate::viewer::{Launch, ViewerError, open};

    let steps = arguments.steps.unwrap_or(if arguments.screenshot.is_some() { opened.run.steps_left() } else { 0 });
    match open(Launch {
        opening: crate::session::Opening { scenario: opened.scenario, run: Some(opened.run) },
        notices: opened.notices,
        lesson: lesson.map(Path::to_owned),
        steps,
        screenshot: arguments.screenshot.clone(),
        window_size: arguments.window,
    }) {
        Ok(()) => Ok(None),
        Err(ViewerError::Unavailable(missing)) => Ok(Some(missing.to_string())),
        Err(error) => Err(Failure::other(error)),
    }
}

#[cfg(not(feature = "viewer"))]
fn open_window(_: Opened, _: Option<&Path>, _: &Arguments) -> Result<Option<String>, Failure> {
    Ok(Some("this build has no viewer. Building with the default features supplies one".into()))
}
