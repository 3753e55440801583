//! The real window, under Xvfb and driven by xdotool.

#![cfg(all(feature = "viewer", target_os = "linux"))]

use std::cell::Cell;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
const SMALL: [&str; 4] = ["--set", "lattice.width=160", "--set", "lattice.height=160"];

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Display {
    name: String,
    folder: tempfile::TempDir,
    _server: Process,
}

impl Display {
    fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("Xvfb");
        command
            .args(["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x720x24", "-fbdir"])
            .arg(folder.path());
        let mut server =
            Process(command.stdout(Stdio::piped()).spawn().expect("Xvfb is needed; scripts/test installs it"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { name: format!(":{number}"), folder, _server: server }
    }

    fn barchan(&self) -> Command {
        let mut command = barchan(self.folder.path());
        command.env("DISPLAY", &self.name);
        command
    }

    fn xdotool(&self, arguments: &str) {
        assert!(
            Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.name).status().unwrap().success()
        );
    }

    /// What is on the screen, from the X window dump that Xvfb keeps up to date.
    fn pixels(&self) -> Vec<[u8; 3]> {
        let dump = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        dump[dump.len() - 1280 * 720 * 4..].chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect()
    }
}

fn barchan(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_barchan"));
    command.current_dir(folder).env_remove("DISPLAY").env("WINIT_X11_SCALE_FACTOR", "1");
    // The user's own settings and pictures are left alone.
    command.env("HOME", folder).env_remove("XDG_CONFIG_HOME").env_remove("XDG_DATA_HOME");
    command
}

/// The share of the middle of the scene that has a colour.
fn share(pixels: &[[u8; 3]], has_colour: fn([i32; 3]) -> bool) -> f64 {
    let middle = (260..620).flat_map(|row| &pixels[row * 1280..][200..800]);
    middle.filter(|pixel| has_colour(pixel.map(i32::from))).count() as f64 / (360.0 * 600.0)
}

fn is_sand([red, green, blue]: [i32; 3]) -> bool {
    red > 200 && green > 140 && red - blue > 70
}

fn is_plant([red, green, blue]: [i32; 3]) -> bool {
    green > red - 6 && green > blue + 15
}

fn is_wind_shadow([red, _, blue]: [i32; 3]) -> bool {
    blue > red + 12
}

/// A running viewer, seen through its debug log.
struct Viewer<'a> {
    display: &'a Display,
    log: Arc<Mutex<Vec<String>>>,
    _process: Process,
}

impl<'a> Viewer<'a> {
    fn open(display: &'a Display) -> Self {
        let mut command = display.barchan();
        command.args(SMALL).env("RUST_LOG", "error,barchan=debug").env("NO_COLOR", "1").stderr(Stdio::piped());
        let mut process = Process(command.spawn().unwrap());
        let (log, lines) = (Arc::new(Mutex::new(Vec::new())), BufReader::new(process.0.stderr.take().unwrap()).lines());
        let written = log.clone();
        thread::spawn(move || lines.map_while(Result::ok).for_each(|line| written.lock().unwrap().push(line)));
        Self { display, log, _process: process }
    }

    /// The number called `field` in the latest line of the log that contains `mark`; NaN until there is one.
    fn latest(&self, mark: &str, field: &str) -> f64 {
        let log = self.log.lock().unwrap();
        let words = log.iter().rfind(|line| line.contains(mark)).into_iter().flat_map(|line| line.split(' '));
        words.filter_map(|word| word.strip_prefix(field)?.strip_prefix('=')?.parse().ok()).next().unwrap_or(f64::NAN)
    }

    fn desert(&self, field: &str) -> f64 {
        self.latest(": desert ", field)
    }

    fn wait_until(&self, what: &str, holds: impl Fn() -> bool) {
        let started = Instant::now();
        while !holds() {
            assert!(
                started.elapsed() < PATIENCE,
                "never saw that {what}; the log ends: {:#?}",
                self.log.lock().unwrap().iter().rev().take(5).collect::<Vec<_>>()
            );
            thread::sleep(Duration::from_millis(100));
        }
    }

    /// Moves the pointer to a place given in shares of a control's width and height.
    fn point_at(&self, control: &str, [across, down]: [f64; 2]) {
        let [left, top, width, height] =
            ["left", "top", "width", "height"].map(|side| self.latest(&format!("name=\"{control}\""), side));
        self.display.xdotool(&format!("mousemove {:.0} {:.0}", left + across * width, top + down * height));
    }

    /// With no window manager, keys go nowhere until the window is given the focus.
    fn type_keys(&self, keys: &str) {
        self.display.xdotool("search --name ^Barchan$ windowfocus --sync");
        self.display.xdotool(keys);
    }

    fn has_logged(&self, words: &str) -> bool {
        self.log.lock().unwrap().iter().any(|line| line.contains(words))
    }

    /// Steps are asked for frame by frame, so these show that the window has drawn since.
    fn wait_for_steps(&self) {
        for _ in 0..3 {
            let step = self.desert("step");
            self.wait_until("the desert steps", || self.desert("step") > step);
        }
    }

    fn drag(&self, control: &str, from: [f64; 2], to: [f64; 2]) {
        self.drag_pausing(control, from, to, || self.wait_for_steps());
    }

    /// Calls `pause` after the press and after the move.
    fn drag_pausing(&self, control: &str, from: [f64; 2], to: [f64; 2], pause: impl Fn()) {
        self.point_at(control, from);
        self.wait_for_steps();
        self.display.xdotool("mousedown 1");
        pause();
        self.point_at(control, to);
        pause();
        self.display.xdotool("mouseup 1");
        self.wait_for_steps();
    }
}

#[test]
fn the_dial_and_sliders_change_the_running_desert_and_it_is_drawn() {
    let display = Display::start();
    let viewer = Viewer::open(&display);
    viewer.wait_until("dunes and their wind shadows are drawn", || {
        let pixels = display.pixels();
        viewer.desert("step") > 20.0 && share(&pixels, is_sand) > 0.01 && share(&pixels, is_wind_shadow) > 0.002
    });
    assert_eq!((viewer.desert("from_deg"), viewer.desert("growth")), (270.0, 0.0));
    assert!(share(&display.pixels(), is_plant) < 0.005);

    viewer.drag("Dial", [0.14, 0.5], [0.25, 0.75]);
    viewer.wait_until("the wind blows from the south-west", || (viewer.desert("from_deg") - 225.0).abs() < 3.0);

    let (thin_sand, sandy_share) = (viewer.desert("sand"), share(&display.pixels(), is_sand));
    // The desert takes no steps while this slider is held.
    let sand = Cell::new(thin_sand);
    viewer.drag_pausing("Depth", [0.35, 0.5], [0.6, 0.5], || {
        viewer.wait_until("the sand deepens", || viewer.desert("sand") > sand.get());
        sand.set(viewer.desert("sand"));
    });
    viewer.wait_until("there is more sand", || viewer.desert("sand") > 5.0 * thin_sand);
    viewer.wait_until("more sand is drawn", || share(&display.pixels(), is_sand) > sandy_share + 0.1);
    assert_eq!(viewer.desert("balance"), viewer.desert("sand"));

    viewer.drag("Growth", [0.07, 0.5], [0.99, 0.5]);
    viewer.wait_until("plants cover the desert", || viewer.latest(": measured ", "plant_cover") > 0.6);
    viewer.wait_until("plants are drawn", || share(&display.pixels(), is_plant) > 0.05);
    assert!(!viewer.has_logged("ERROR"));
}

#[test]
fn a_brush_stroke_is_undone_a_picture_is_taken_and_the_overlay_is_remembered() {
    let display = Display::start();
    let viewer = Viewer::open(&display);
    viewer.wait_until("the desert runs", || viewer.desert("step") > 20.0 && share(&display.pixels(), is_sand) > 0.01);
    let sand = viewer.desert("sand");
    viewer.type_keys("key b");
    viewer.wait_until("the brushes are shown", || viewer.has_logged("name=\"Add sand\""));
    viewer.drag("Scene", [0.4, 0.5], [0.6, 0.5]);
    assert!(viewer.desert("sand") > sand && viewer.desert("balance") == viewer.desert("sand"));
    viewer.type_keys("key ctrl+z");
    viewer.wait_until("the stroke is undone", || viewer.desert("sand") == sand);

    viewer.type_keys("key 3 F12");
    let folder = display.folder.path();
    let files = ["barchan-001.png", ".config/barchan/preferences.toml"];
    viewer
        .wait_until("the picture and the settings are saved", || files.iter().all(|file| folder.join(file).is_file()));
    assert!(!viewer.has_logged("ERROR"));
    drop(viewer);

    let is_level_on_the_slope_map = |[red, green, blue]: [i32; 3]| red + green + blue < 220 && blue > green;
    let viewer = Viewer::open(&display);
    viewer.wait_until("the slope overlay is back", || {
        viewer.desert("step") > 20.0 && share(&display.pixels(), is_level_on_the_slope_map) > 0.2
    });
}

#[test]
fn a_screenshot_shows_the_desert_after_its_steps() {
    let display = Display::start();
    let output = display
        .barchan()
        .args(["transverse", "--steps", "300", "--screenshot", "new/shot.png"])
        .args(SMALL)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let file = std::fs::File::open(display.folder.path().join("new/shot.png")).unwrap();
    let mut picture = png::Decoder::new(BufReader::new(file)).read_info().unwrap();
    let mut pixels = vec![[0; 3]; 1280 * 720];
    assert_eq!(picture.next_frame(pixels.as_flattened_mut()).unwrap().width, 1280);
    // A level sheet, as at step 0, casts no wind shadow.
    assert!(share(&pixels, is_sand) > 0.2 && share(&pixels, is_wind_shadow) > 0.1);
}

#[test]
fn what_is_missing_is_named_without_a_panic() {
    let display = Display::start();
    for (variable, value, expected) in [
        ("DISPLAY", "", "xvfb-run"),
        ("DISPLAY", "not a display", "does not answer"),
        ("VK_ICD_FILENAMES", "/no/driver.json", "mesa-vulkan-drivers"),
    ] {
        let output = display.barchan().arg("barchans").env(variable, value).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(expected) && !message.contains("panic"),
            "{message}"
        );
    }
}

#[test]
fn with_no_display_and_no_arguments_the_default_scenario_runs_anyway() {
    let folder = tempfile::tempdir().unwrap();
    let output = barchan(folder.path()).output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("no display"), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("barchan-out/relief.png"));
    assert!(folder.path().join("barchan-out/relief.png").is_file());
}
