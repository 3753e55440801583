//! `barchan [SCENARIO]`

use std::path::{Path, PathBuf};

use clap::value_parser;

use super::common::Common;
use super::failure::Failure;
use super::output::{print, tell};
use super::run;
use crate::figures::sun::Sun;
use crate::lessons::{self, Lesson};
use crate::storage::scenario::Opened;
use crate::storage::{folder_of, has_extension, prepare_folder, text};

const DEFAULT_PRESET: &str = "barchans";
const WINDOW_SIDES: std::ops::RangeInclusive<u32> = 64..=8192;
/// For a picture that is drawn off screen.
const MAX_PICTURE_SIDE: u32 = 4096;
const OVERLAYS: [&str; 7] = ["none", "wind-shadow", "height", "slope", "change", "ground-wind", "moving-sand"];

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
    /// The size of the window [default: 1280x720, or less to fit the screen]
    #[arg(long, value_name = "WxH", value_parser = window_size)]
    window: Option<(u32, u32)>,
    /// Show the scene alone, with exactly the pixels of --window
    #[arg(long)]
    no_panels: bool,
    /// Add a scale bar to the scene alone
    #[arg(long, requires = "no_panels")]
    scale_bar: bool,
    /// Add a caption to the scene alone; '' gives the desert's title
    #[arg(long, value_name = "TEXT", requires = "no_panels")]
    caption: Option<String>,
    /// What to paint over the sand; none gives a plain photograph
    #[arg(long, value_name = "NAME", value_parser = OVERLAYS)]
    overlay: Option<String>,
    /// Where to look from: the air, straight above, or on foot
    #[arg(long, value_parser = ["aerial", "map", "ground"])]
    view: Option<String>,
    /// The sun's compass bearing and its height above the horizon, in degrees [default: low and upwind]
    #[arg(long, value_name = "BEARING,ELEVATION", value_parser = sun, allow_hyphen_values = true)]
    sun: Option<Sun>,
    /// How finely to draw [default: full, or light for a live window without a graphics card]
    #[arg(long, value_parser = ["light", "full"])]
    quality: Option<String>,
    /// Film the window after --steps, then exit: a .gif, an .mp4 (needs ffmpeg), or NAME.png for NAME-00001.png and so on
    #[arg(long, value_name = "FILE", conflicts_with = "screenshot")]
    film: Option<PathBuf>,
    /// Frames in the film
    #[arg(long, value_name = "N", default_value_t = 100, requires = "film", conflicts_with = "screenshot")]
    #[arg(value_parser = value_parser!(u64).range(1..=99_999))]
    frames: u64,
    /// Steps from one frame of the film to the next
    #[arg(long, value_name = "STEPS", default_value_t = 1, requires = "film", conflicts_with = "screenshot")]
    #[arg(value_parser = value_parser!(u64).range(1..))]
    every: u64,
    /// Frames a second in the film, 1 to 50
    #[arg(long, value_name = "N", default_value_t = 25, requires = "film", conflicts_with = "screenshot")]
    fps: u32,
}

#[derive(Debug, thiserror::Error)]
enum InvalidValue {
    #[error("a screenshot is a PNG file, so its name must end in .png")]
    NotPng,
    #[error("give a width and a height from {} to {}, like 1920x1080", WINDOW_SIDES.start(), WINDOW_SIDES.end())]
    WindowSize,
    #[error("give a bearing from -360 to 360 and an elevation from 0 to 90, in degrees, like 290,15")]
    Sun,
}

fn sun(text: &str) -> Result<Sun, InvalidValue> {
    let degrees =
        |text: &str, least, most| text.trim().parse().ok().filter(|value: &f32| (least..=most).contains(value));
    let angles = text.split_once(',').and_then(|(from, up)| degrees(from, -360.0, 360.0).zip(degrees(up, 0.0, 90.0)));
    angles
        .map(|(from_deg, elevation_deg)| Sun { from_deg: from_deg.rem_euclid(360.0), elevation_deg })
        .ok_or(InvalidValue::Sun)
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
    check_pictures(arguments, lesson.is_some())?;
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

fn check_pictures(arguments: &Arguments, is_lesson: bool) -> Result<(), Failure> {
    let (width, height) = arguments.window.unwrap_or_default();
    let is_off_screen = arguments.no_panels && (arguments.screenshot.is_some() || arguments.film.is_some());
    if is_off_screen && width.max(height) > MAX_PICTURE_SIDE {
        return Err(Failure::BadInput(format!(
            "a picture of the scene alone has at most {MAX_PICTURE_SIDE} pixels on a side, and --window is {width}x{height}"
        )));
    }
    if is_lesson && (arguments.no_panels || arguments.film.is_some()) {
        return Err(Failure::bad_input(
            "--no-panels and --film take a preset, a scenario or a saved field, not a lesson",
        ));
    }
    Ok(())
}

/// Returns what is missing, if no window can open.
#[cfg(feature = "viewer")]
fn open_window(opened: Opened, lesson: Option<&Path>, arguments: &Arguments) -> Result<Option<String>, Failure> {
    use super::common::Interruption;
    use super::output::progress_bar;
    use crate::storage::movie::Movie;
    use crate::viewer::{DisplayFlags, Film, Launch, Output, ViewerError, open};

    let flags = DisplayFlags {
        no_panels: arguments.no_panels,
        scale_bar: arguments.scale_bar,
        caption: arguments.caption.clone(),
        overlay: arguments.overlay.clone(),
        view: arguments.view.clone(),
        sun: arguments.sun,
        quality: arguments.quality.clone(),
    };
    flags.check(&opened.run.simulation().settings().description()).map_err(Failure::bad_input)?;
    let (mut output, mut progress) = (arguments.screenshot.clone().map(Output::Screenshot), None);
    if let Some(path) = &arguments.film {
        let interruption = Interruption::listen()?;
        output = Some(Output::Film(Box::new(Film {
            movie: Movie::create(path, arguments.fps)?,
            frames: arguments.frames,
            steps_per_frame: arguments.every,
            progress: progress.insert(progress_bar(arguments.frames, "frames")).clone(),
            is_interrupted: Box::new(move || interruption.is_requested()),
        })));
    }
    let runs_to_end = arguments.screenshot.is_some() && lesson.is_none();
    let steps = arguments.steps.unwrap_or(if runs_to_end { opened.run.steps_left() } else { 0 });
    let outcome = open(Launch {
        opening: crate::session::Opening { scenario: opened.scenario, run: Some(opened.run), strata: opened.strata },
        notices: opened.notices,
        lesson: lesson.map(Path::to_owned),
        steps,
        output,
        window_size: arguments.window,
        flags,
    });
    progress.inspect(indicatif::ProgressBar::finish_and_clear);
    match outcome {
        Ok(()) => Ok(None),
        Err(ViewerError::Unavailable(missing)) => Ok(Some(missing.to_string())),
        Err(error) => Err(Failure::other(error)),
    }
}

#[cfg(not(feature = "viewer"))]
fn open_window(_: Opened, _: Option<&Path>, _: &Arguments) -> Result<Option<String>, Failure> {
    Ok(Some("this build has no viewer. Building with the default features supplies one".into()))
}
