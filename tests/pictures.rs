//! Pictures and films of the scene alone, from the command line and from the real window.

#![cfg(all(feature = "viewer", target_os = "linux"))]

mod display;
mod picture;
mod program;

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use display::{Display, Process, Viewer};
use picture::Picture;

const DESERT: &str = "transverse --set lattice.width=64 --set lattice.height=64";

impl Picture {
    fn sandy_share(&self, across: [f64; 2]) -> f64 {
        self.share(across, [0.4, 0.7], |index| self.pixels[index][0].saturating_sub(self.pixels[index][2]) > 50)
    }

    /// Of the colour of panels and cards.
    fn panel_share(&self) -> f64 {
        let is_panel = |[red, green, blue]: [u8; 3]| (30..45).contains(&red) && red.abs_diff(green.min(blue)) < 8;
        self.share([0.0, 1.0], [0.0, 1.0], |index| is_panel(self.pixels[index]))
    }
}

fn command(display: &Display, arguments: &str) -> Command {
    let mut command = display.barchan();
    command.args(DESERT.split(' ')).args(arguments.split(' '));
    command.env("RUST_LOG", "error,barchan=debug").env("NO_COLOR", "1");
    command
}

/// Returns the log.
fn run(command: &mut Command) -> String {
    let log = String::from_utf8(program::finish(command).stderr).unwrap();
    assert!(!log.contains("ERROR"), "{log}");
    log
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_scene_alone_has_exactly_the_pixels_asked_for_and_lettering_only_in_its_corners() {
    let display = Display::start();
    let shoot = |flags: &str, scale_factor: &str| {
        let arguments = format!("--steps 30 --no-panels --window 1401x301 --screenshot shot.png {flags}");
        run(command(&display, &arguments).env("WINIT_X11_SCALE_FACTOR", scale_factor));
        Picture::read(&display.folder.path().join("shot.png"))
    };
    let (plain, lettered) = (shoot("--overlay none", "1.5"), shoot("--overlay none --scale-bar --caption Namib", "1"));
    assert_eq!((plain.size, lettered.size), ((1401, 301), (1401, 301)));
    assert!(plain.sandy_share([0.45, 0.55]) > 0.5 && plain.panel_share() < 0.002);
    let changed = |across, down| plain.share(across, down, |index| plain.pixels[index] != lettered.pixels[index]);
    assert!(changed([0.0, 0.05], [0.9, 1.0]) > 0.1 && changed([0.95, 1.0], [0.9, 1.0]) > 0.1);
    assert_eq!(changed([0.0, 1.0], [0.0, 0.8]), 0.0);
}

#[test]
fn a_film_shows_the_steps_asked_for_and_is_the_same_every_time() {
    let display = Display::start();
    let film = |name: &str, overlay: &str| {
        let flags = format!("--no-panels --window 160x90 --steps 20 --frames 3 --every 7 --overlay {overlay}");
        let log = run(&mut command(&display, &format!("{flags} --film {name}/frame.png")));
        let shots = log.lines().filter(|line| line.contains("drawing a picture"));
        let steps: Vec<_> = shots.filter_map(|line| Some(line.split_once("step=")?.1)).collect();
        // Only the first frame is drawn again, for the pipelines that it lacked.
        assert!(steps.ends_with(&["20", "27", "34"]) && steps.len() <= 6, "{steps:?}");
        let folder = display.folder.path().join(name);
        assert_eq!(names_in(&folder), ["frame-00001.png", "frame-00002.png", "frame-00003.png"]);
        names_in(&folder).iter().map(|frame| Picture::read(&folder.join(frame))).collect::<Vec<_>>()
    };
    let frames = film("first", "none");
    assert!(frames.iter().all(|frame| frame.size == (160, 90) && frame.sandy_share([0.4, 0.6]) > 0.5));
    assert!(frames[0] != frames[1] && frames[1] != frames[2]);
    assert!(film("second", "none") == frames);
    assert!(film("painted", "height")[0].sandy_share([0.4, 0.6]) < 0.5);
}

#[test]
fn a_screenshot_of_a_lesson_counts_its_steps_from_the_lessons_own_desert() {
    let display = Display::start();
    fs::write(display.folder.path().join("lesson.toml"), include_str!("fixtures/lesson.toml")).unwrap();
    let arguments = ["lesson.toml", "--steps", "9", "--window", "400x240", "--screenshot", "shot.png"];
    let viewer = Viewer::open_with(&display, display.barchan().args(arguments));
    viewer.wait_until("the picture is saved", || display.folder.path().join("shot.png").is_file());
    assert_eq!(viewer.latest("drawing a picture", "step"), 9.0);
    assert!(Picture::read(&display.folder.path().join("shot.png")).panel_share() > 0.1);
}

#[test]
fn a_film_that_is_interrupted_leaves_nothing() {
    let display = Display::start();
    let mut command = command(&display, "--no-panels --window 64x64 --frames 9999 --film out/dunes.gif");
    let mut process = Process(command.stderr(Stdio::piped()).spawn().unwrap());
    let mut log = BufReader::new(process.0.stderr.take().unwrap()).lines().map_while(Result::ok);
    assert!(log.any(|line| line.contains("drawing a picture") && line.ends_with("step=2")));
    program::finish(Command::new("sh").args(["-c", &format!("kill {}", process.0.id())]));
    assert!(log.last().unwrap().contains("interrupted"));
    assert_eq!(process.0.wait().unwrap().code(), Some(1));
    assert!(names_in(&display.folder.path().join("out")).is_empty());
}

#[test]
fn the_window_saves_the_chosen_size_and_remembers_nothing_of_its_flags() {
    let display = Display::start();
    let (folder, settings) = (display.folder.path(), display.folder.path().join(".config/barchan/preferences.toml"));
    fs::create_dir_all(settings.parent().unwrap()).unwrap();
    fs::write(&settings, "overlay = 'slope'\n[pictures]\nsize = '1280x720'\n").unwrap();
    let mut command = command(&display, "--no-panels --overlay none --window 400x240");
    let viewer = Viewer::open_with(&display, command.env("WINIT_X11_SCALE_FACTOR", "2"));
    viewer.wait_until("the desert runs", || viewer.desert("step") > 10.0);
    assert_eq!(["width", "height"].map(|side| viewer.latest("name=\"Scene\"", side).round()), [400.0, 240.0]);
    assert!(!viewer.has_logged("name=\"Gallery\"") && !viewer.has_logged("name=\"Compass\""));

    viewer.type_keys("key u ctrl+minus F12");
    viewer.wait_until("the picture is saved", || folder.join("barchan-001.png").is_file());
    let picture = Picture::read(&folder.join("barchan-001.png"));
    assert!(viewer.has_logged("name=\"Gallery\"") && picture.size == (1280, 720));
    assert!(picture.sandy_share([0.48, 0.52]) > 0.5 && picture.panel_share() < 0.002);
    let remembered = || fs::read_to_string(&settings).unwrap();
    viewer.wait_until("the controls' scale is remembered", || remembered().contains("interface_scale"));
    assert!(remembered().contains("overlay = \"slope\"") && remembered().contains("1280x720"));

    viewer.type_keys("key F9");
    viewer.wait_until("the film begins", || viewer.has_logged("name=\"Stop recording\""));
    (0..4).for_each(|_| viewer.wait_for_steps());
    viewer.type_keys("key F9");
    viewer.wait_until("the film is saved", || folder.join("barchan-002.gif").is_file());
    let film = gif::Decoder::new(File::open(folder.join("barchan-002.gif")).unwrap()).unwrap();
    assert_eq!((film.width(), film.height()), (1280, 720));
    assert!(!viewer.has_logged("ERROR"));
}

#[test]
fn flags_that_do_not_go_together_are_named_before_a_window_is_needed() {
    let folder = program::folder_with(&[("lesson.toml", include_str!("fixtures/lesson.toml"))]);
    for (arguments, fault) in [
        ("--film a.gif --screenshot a.png", "--screenshot"),
        ("--frames 5", "--film"),
        ("--every 5 --screenshot a.png", "--every"),
        ("--film a.gif --frames 0", "--frames"),
        ("--film a.gif --every 0", "--every"),
        ("--film a.gif --fps 0", "frames a second"),
        ("--film a.avi", ".gif, .mp4 or .png"),
        ("--scale-bar --screenshot a.png", "--no-panels"),
        ("--caption Namib", "--no-panels"),
        (&format!("--no-panels --caption {}", "a".repeat(201)), "200 characters"),
        ("--overlay fog", "wind-shadow"),
        ("--overlay ground-wind", "physical rules"),
        ("--no-panels --window 5000x100 --screenshot a.png", "4096"),
        ("lesson.toml --film a.gif", "not a lesson"),
    ] {
        program::assert_bad_input(folder.path(), arguments, fault);
    }
    for overlay in ["none", "wind-shadow", "height", "slope", "change", "ground-wind", "moving-sand"] {
        let output = program::barchan(folder.path(), &format!("saltation-barchans --film a.gif --overlay {overlay}"));
        program::assert_fails(&output, 1, "no display");
    }
    assert_eq!(names_in(folder.path()), ["lesson.toml"]);
}
