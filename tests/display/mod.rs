//! A display of its own for a test, and a viewer running on it.

#![allow(dead_code, reason = "each test file uses its own part of this")]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
pub const SMALL: [&str; 4] = ["--set", "lattice.width=160", "--set", "lattice.height=160"];

pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Display {
    name: String,
    pub folder: tempfile::TempDir,
    _server: Process,
}

impl Display {
    pub fn start() -> Self {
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

    pub fn barchan(&self) -> Command {
        let mut command = barchan(self.folder.path());
        command.env("DISPLAY", &self.name);
        command
    }

    pub fn xdotool(&self, arguments: &str) {
        assert!(
            Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.name).status().unwrap().success()
        );
    }

    /// What is on the screen, from the X window dump that Xvfb keeps up to date.
    pub fn pixels(&self) -> Vec<[u8; 3]> {
        let dump = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        dump[dump.len() - 1280 * 720 * 4..].chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect()
    }
}

pub fn barchan(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_barchan"));
    command.current_dir(folder).env_remove("DISPLAY").env("WINIT_X11_SCALE_FACTOR", "1");
    // The user's own settings and pictures are left alone.
    command.env("HOME", folder).env_remove("XDG_CONFIG_HOME").env_remove("XDG_DATA_HOME");
    command
}

/// A running viewer, seen through its debug log.
pub struct Viewer<'a> {
    display: &'a Display,
    log: Arc<Mutex<Vec<String>>>,
    _process: Process,
}

impl<'a> Viewer<'a> {
    pub fn open(display: &'a Display) -> Self {
        Self::open_with(display, display.barchan().args(SMALL))
    }

    pub fn open_with(display: &'a Display, command: &mut Command) -> Self {
        command.env("RUST_LOG", "error,barchan=debug").env("NO_COLOR", "1").stderr(Stdio::piped());
        let mut process = Process(command.spawn().unwrap());
        let (log, lines) = (Arc::new(Mutex::new(Vec::new())), BufReader::new(process.0.stderr.take().unwrap()).lines());
        let written = log.clone();
        thread::spawn(move || lines.map_while(Result::ok).for_each(|line| written.lock().unwrap().push(line)));
        Self { display, log, _process: process }
    }

    /// The number called `field` in the latest line of the log that contains `mark`; NaN until there is one.
    pub fn latest(&self, mark: &str, field: &str) -> f64 {
        let log = self.log.lock().unwrap();
        let words = log.iter().rfind(|line| line.contains(mark)).into_iter().flat_map(|line| line.split(' '));
        words.filter_map(|word| word.strip_prefix(field)?.strip_prefix('=')?.parse().ok()).next().unwrap_or(f64::NAN)
    }

    pub fn desert(&self, field: &str) -> f64 {
        self.latest(": desert ", field)
    }

    pub fn wait_until(&self, what: &str, holds: impl Fn() -> bool) {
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
    pub fn point_at(&self, control: &str, [across, down]: [f64; 2]) {
        let [left, top, width, height] =
            ["left", "top", "width", "height"].map(|side| self.latest(&format!("name=\"{control}\""), side));
        self.display.xdotool(&format!("mousemove {:.0} {:.0}", left + across * width, top + down * height));
    }

    /// With no window manager, keys go nowhere until the window is given the focus.
    pub fn type_keys(&self, keys: &str) {
        self.display.xdotool("search --name ^Barchan$ windowfocus --sync");
        self.display.xdotool(keys);
    }

    pub fn has_logged(&self, words: &str) -> bool {
        self.log.lock().unwrap().iter().any(|line| line.contains(words))
    }

    /// Steps are asked for frame by frame, so these show that the window has drawn since.
    pub fn wait_for_steps(&self) {
        for _ in 0..3 {
            let step = self.desert("step");
            self.wait_until("the desert steps", || self.desert("step") > step);
        }
    }

    pub fn drag(&self, control: &str, from: [f64; 2], to: [f64; 2]) {
        self.drag_pausing(control, from, to, || self.wait_for_steps());
    }

    /// Calls `pause` after the press and after the move.
    pub fn drag_pausing(&self, control: &str, from: [f64; 2], to: [f64; 2], pause: impl Fn()) {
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
