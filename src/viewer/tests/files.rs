use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::*;
use crate::session::Restart;
use crate::sim::Layer;
use crate::viewer::notices::Notices;
use crate::viewer::platform::FileReader;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("read it by its path".into())
    }
}

impl Window {
    pub(super) fn drop_file(&mut self, path: &Path) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path.to_owned())));
        self.settle_files();
    }

    fn drop_bytes(&mut self, folder: &tempfile::TempDir, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        self.drop_file(&folder.path().join(name));
    }

    fn settle_files(&mut self) {
        self.wait_until("the file was read", |window| !window.get::<FileReader>().is_reading());
        self.settle();
    }

    fn warning(&self) -> &str {
        self.get::<Notices>().current().filter(|notice| notice.is_warning).map_or("", |notice| &notice.text)
    }
}

#[test]
fn a_wind_record_without_a_unit_asks_for_one_and_then_blows() {
    let (mut window, folder) = (Window::open(), tempfile::tempdir().unwrap());
    window.drop_bytes(&folder, "station", "speed;direction\n20;200\n20;200\n3;10\n20;320\n");
    assert!(window.shows("in what unit"));
    window.click("knots");
    window.settle_files();
    window.click("Blow this wind");
    let bearings: Vec<f64> =
        window.snapshot().settings().wind.seasons.iter().map(|season| season.from_deg.round()).collect();
    assert_eq!(bearings, [200.0, 320.0]);

    window.drop_bytes(&folder, "calm.csv", "speed (m/s),direction\n2,200\n3,10\n");
    assert!(window.shows("moves no sand") && !window.shows("Blow this wind"));
}

#[test]
fn terrain_becomes_the_hard_ground_with_north_up() {
    let (mut window, folder) = (Window::open(), tempfile::tempdir().unwrap());
    let rows: String = (0..20).map(|row| format!("{}\n", format!("{} ", 120 - row).repeat(30))).collect();
    window.drop_bytes(&folder, "hill.txt", format!("ncols 30\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 3\n{rows}"));
    window.click("As hard ground");
    window.settle_files();
    let (lattice, heights) = (&window.snapshot().settings().lattice, &window.surface(0).unwrap().heights());
    assert_eq!((lattice.width, lattice.height, lattice.cell_m), (30, 20, 3.0));
    assert!(heights[(15, 5)] > heights[(15, 15)] + 2.0 && window.snapshot().scenario().title == "hill.txt");

    // A restart that cannot be done is refused in words, and the field and its timeline stay.
    window.take_steps(12);
    let before = (window.snapshot().revision(), window.snapshot().timeline);
    window.send(Command::Restart(Restart::Size { width: 64, height: 20 }));
    assert!(window.warning().contains("30"), "{}", window.warning());
    assert_eq!((window.snapshot().revision(), window.snapshot().timeline), before);

    window.click("Model");
    window.click("Leave the terrain");
    assert!(window.snapshot().settings().lattice.width == 96 && window.snapshot().scenario().site.is_none());
}

#[test]
fn terrain_as_sand_starts_paused_and_as_ground_plays() {
    let (mut window, folder) = (Window::open(), tempfile::tempdir().unwrap());
    let rows: String = (0..20).map(|row| format!("{}\n", format!("{} ", 120 - row).repeat(30))).collect();
    for (role, plays) in [("As hard ground", true), ("As the sand surface", false)] {
        window.drop_bytes(
            &folder,
            "erg.asc",
            format!("ncols 30\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 3\n{rows}"),
        );
        window.click(role);
        window.settle_files();
        assert_eq!((window.snapshot().is_playing, window.snapshot().settings().lattice.width), (plays, 30), "{role}");
    }
}

#[test]
fn a_saved_field_opens_where_it_stopped_and_no_bad_file_disturbs_it() {
    let (mut window, folder) = (Window::open(), tempfile::tempdir().unwrap());
    let mut run = Scenario::default().with(["lattice.width=40", "lattice.height=1"]).unwrap().start().unwrap();
    run.advance(12);
    let path = folder.path().join("field.barchan");
    crate::storage::saved::write(&path, &run).unwrap();
    window.drop_file(&path);
    let (whole, revision) = (std::fs::read(&path).unwrap(), window.snapshot().revision());
    for (name, bytes, cause) in [
        ("half.barchan", &whole[..whole.len() / 2], "cut off"),
        ("typo.toml", b"[sand]\ndepht = 3", "sand.depth"),
        ("lesson.toml", b"title = 'x'\n[[steps]]\ntitel = 'y'", "title"),
        ("short.asc", b"ncols 5\nnrows 5\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2", "cut short"),
        ("empty.csv", b"", "empty"),
    ] {
        window.drop_bytes(&folder, name, bytes);
        let warning = window.warning();
        assert!(warning.contains(cause) && warning.matches(name).count() == 1, "{name}: {warning}");
    }
    assert_eq!((window.snapshot().step(), window.snapshot().revision()), (12, revision));
    assert_eq!(window.snapshot().first().row(Layer::Surface, 0), run.simulation().layer(Layer::Surface).cells());
}
