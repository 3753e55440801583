//! `barchan wind`, as a user runs it.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn wind(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_barchan")).current_dir(folder).arg("wind").args(arguments).output().unwrap()
}

fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn refusal(output: Output) -> String {
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

fn folder_with(record: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("w.csv"), record).unwrap();
    folder
}

#[test]
fn real_records_give_their_reference_values() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let Ok(expected) = std::fs::read(data.join("expected.json")) else {
        return eprintln!("skipped: {} is absent", data.display());
    };
    let expected: Value = serde_json::from_slice(&expected).unwrap();
    for (name, expected) in expected["wind"].as_object().unwrap() {
        let read: Value = serde_json::from_str(&printed(wind(&data.join("wind"), &[name, "--json"]))).unwrap();
        for key in
            ["rows_valid", "calm_rows", "speed_unit", "unit_stated_in_file", "rows_total", "rows_above_threshold"]
        {
            assert_eq!(read[key], expected[key], "{name}: {key}");
        }
        for (key, last_place) in [("mean_speed_m_s", 1e-4), ("rdp_over_dp", 1e-4), ("resultant_from_deg", 1e-2)] {
            match (read[key].as_f64(), expected[key].as_f64()) {
                (Some(read), Some(expected)) => {
                    assert!((read - expected).abs() < last_place, "{name}: {key} is {read}")
                }
                (read, expected) => assert_eq!(read, expected, "{name}: {key}"),
            }
        }
    }
}

#[test]
fn a_doubt_names_the_flag_that_settles_it() {
    let folder = folder_with("speed,dir A,dir B\n20,90,270\n0,0,0\n");
    let run = |arguments: &[&str]| wind(folder.path(), arguments);
    assert!(refusal(run(&["w.csv"])).contains("--direction-column with one of \"dir A\", \"dir B\""));
    assert!(refusal(run(&["w.csv", "--direction-column", "dir B"])).contains("--unit"));
    assert!(refusal(run(&["w.csv", "--speed-column", "pace"])).contains("--speed-column"));
    assert!(refusal(run(&["w.csv", "--unit", "furlongs"])).contains("m/s, km/h, mph or knots"));
    assert!(refusal(run(&["absent.csv"])).contains("absent.csv"));
    let text = printed(run(&["w.csv", "--direction-column", "dir B", "--unit", "knots"]));
    for part in ["Drift rose", "DP 1600.0 and RDP 1600.0", "RDP/DP 1.00", "Resultant from 270° (W)", "calm 50.0%"] {
        assert!(text.contains(part), "{text}");
    }
    // Both roses have their one petal to the west.
    assert_eq!(text.matches("█+ ").count(), 2, "{text}");
}

#[test]
fn a_gentle_record_says_that_it_moves_no_sand() {
    let folder = folder_with("speed (m/s),dir\n3,90\n");
    assert!(printed(wind(folder.path(), &["w.csv"])).contains("moves no sand"));
    let json: Value = serde_json::from_str(&printed(wind(folder.path(), &["w.csv", "--json"]))).unwrap();
    assert_eq!([json.get("resultant_from_deg"), json.get("rdp_over_dp")], [Some(&Value::Null); 2]);
}

#[test]
fn the_figure_points_downwind_and_keeps_names_as_text() {
    let folder = folder_with("speed <script> (m/s),dir\n10,300\n");
    printed(wind(folder.path(), &["w.csv", "--out", "roses.svg"]));
    let figure = std::fs::read_to_string(folder.path().join("roses.svg")).unwrap();
    assert!(figure.contains("rotate(120.0)") && figure.contains("&lt;script&gt;") && !figure.contains("<script"));
    assert!(refusal(wind(folder.path(), &["w.csv", "--out", "roses.png"])).contains(".svg"));
}

#[test]
fn one_row_past_the_limit_is_refused() {
    let folder = folder_with(&format!("speed (m/s),dir\n{}", "5,9\n".repeat(10_000_001)));
    assert!(refusal(wind(folder.path(), &["w.csv"])).contains("limit of 10 million"));
}
