//! `barchan run` and `barchan presets`, as a script would use them.

mod program;

use program::{array, assert_bad_input, assert_fails, barchan, folder_with, printed, succeed};
use serde_json::Value;

const SMALL: &str = "--set lattice.width=96 --set lattice.height=64";

#[test]
fn run_writes_fields_that_match_its_summary() {
    let folder = tempfile::tempdir().unwrap();
    let output = succeed(
        folder.path(),
        &format!("run barchans {SMALL} --steps 30 --seed 7 --set lattice.edges=open --set sand.inflow=2"),
    );
    let out = folder.path().join("barchan-out");
    let summary: Value = serde_json::from_slice(&std::fs::read(out.join("summary.json")).unwrap()).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), summary);
    assert_eq!((summary["step"].as_u64(), summary["seed"].as_u64()), (Some(30), Some(7)));

    let [start, added, removed, now] =
        ["start", "added", "removed", "now"].map(|key| summary["ledger"][key].as_i64().unwrap());
    let (shape, sand) = array(&out.join("sand.npy"));
    assert!(added > 0 && removed > 0);
    assert_eq!((start + added - removed, sand.iter().sum::<f32>() as i64), (now, now));
    assert_eq!(summary["max_height"].as_f64(), sand.iter().copied().reduce(f32::max).map(f64::from));
    assert_eq!(shape, [64, 96]);
    assert_eq!(array(&out.join("ground.npy")).0, shape);
    assert_eq!(array(&out.join("plants.npy")).0, shape);
    assert!(std::fs::read(out.join("relief.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn row_0_is_north_and_column_0_is_west() {
    let folder = tempfile::tempdir().unwrap();
    // A mound starts upwind of the centre.
    succeed(
        folder.path(),
        &format!("run barchans {SMALL} --steps 0 --set sand.start=mound --set sand.depth=0 --set wind.from_deg=315"),
    );
    let (_, sand) = array(&folder.path().join("barchan-out/sand.npy"));
    let summit = (0..sand.len()).max_by(|&a, &b| sand[a].total_cmp(&sand[b])).unwrap();
    assert!(summit % 96 < 40 && summit / 96 < 28, "summit at cell {summit}");
}

#[test]
fn a_printed_preset_runs_as_the_preset_does_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.toml"), printed(folder.path(), "presets linear")).unwrap();
    succeed(folder.path(), &format!("run linear {SMALL} --steps 40 --threads 1 --out a"));
    succeed(folder.path(), &format!("run mine.toml {SMALL} --steps 40 --threads 3 --out b"));
    assert_eq!(array(&folder.path().join("a/sand.npy")), array(&folder.path().join("b/sand.npy")));
    assert!(printed(folder.path(), "presets").lines().any(|line| line.starts_with("greening ")));
}

#[test]
fn bad_input_is_named_and_writes_nothing() {
    let folder = folder_with(&[("typo.toml", "[wind]\nfrom_dge = 90\n"), ("empty.toml", "\n")]);
    for (arguments, expected) in [
        ("run barchanz", "the nearest is `barchans`"),
        ("run empty.toml", "empty.toml is empty"),
        ("run absent.toml", "absent.toml"),
        ("run typo.toml", "typo.toml: line 2: unknown key `wind.from_dge`; the nearest is `wind.from_deg`"),
        ("run barchans --set sand.depth=-3", "sand.depth = -3 is out of range"),
        ("run barchans --set lattice.width=1000000 --set lattice.height=1000000", "the nearest valid value is 8192"),
        ("run barchans --threads 0", "--threads"),
        ("presets stra", "the nearest is `star`"),
        ("barchans --screenshot picture.jpg", "must end in .png"),
    ] {
        assert_bad_input(folder.path(), arguments, expected);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2, "{arguments}");
    }
}

#[test]
fn a_folder_that_cannot_be_made_fails_before_the_run() {
    let folder = folder_with(&[("taken", "")]);
    assert_fails(&barchan(folder.path(), "run barchans --steps 1000000000 --out taken"), 1, "cannot write taken");
}

#[cfg(unix)]
#[test]
fn a_piped_scenario_reaches_the_viewer_as_it_does_a_run() {
    use std::io::Write;

    let folder = tempfile::tempdir().unwrap();
    for arguments in ["run /dev/stdin", "/dev/stdin"] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(b"sand.depht = 3").unwrap();
        drop(writer);
        let output = program::command(folder.path(), arguments).stdin(reader).output().unwrap();
        assert_fails(&output, 2, "the nearest is `sand.depth`");
    }
}
