//! `barchan wind`, as a user runs it.

mod program;

use program::{assert_bad_input, command, finish, folder_with, json, printed, samples, succeed};
use serde_json::Value;

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn real_records_give_their_reference_values() {
    let (data, expected) = samples();
    let expected = expected["wind"].as_object().unwrap();
    assert!(!expected.is_empty());
    for (name, expected) in expected {
        let read = json(&data, &format!("wind wind/{name} --json"));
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
    let folder = folder_with(&[("w.csv", "speed,dir A,dir B\n20,90,270\n0,0,0\n")]);
    for (arguments, fault) in [
        ("wind w.csv", "--direction-column with one of \"dir A\", \"dir B\""),
        ("wind w.csv --direction-column 3", "--unit"),
        ("wind w.csv --speed-column pace", "--speed-column"),
        ("wind w.csv --unit furlongs", "m/s, km/h, mph or knots"),
        ("wind absent.csv", "absent.csv"),
    ] {
        assert_bad_input(folder.path(), arguments, fault);
    }
    let output = finish(command(folder.path(), "wind w.csv --unit knots --direction-column").arg("dir B"));
    let text = String::from_utf8(output.stdout).unwrap();
    for part in ["Drift rose", "DP 1600.0 and RDP 1600.0", "RDP/DP 1.00", "Resultant from 270° (W)", "calm 50.0%"] {
        assert!(text.contains(part), "{text}");
    }
    // Both roses have their one petal to the west.
    assert_eq!(text.matches("█+ ").count(), 2, "{text}");
}

#[test]
fn a_gentle_record_says_that_it_moves_no_sand() {
    let folder = folder_with(&[("w.csv", "speed (m/s),dir\n3,90\n")]);
    assert!(printed(folder.path(), "wind w.csv").contains("moves no sand"));
    let json = json(folder.path(), "wind w.csv --json");
    assert_eq!([json.get("resultant_from_deg"), json.get("rdp_over_dp")], [Some(&Value::Null); 2]);
}

#[test]
fn the_figure_points_downwind_and_keeps_names_as_text() {
    let folder = folder_with(&[("w.csv", "speed <script> (m/s),dir\n10,300\n")]);
    succeed(folder.path(), "wind w.csv --out new/roses.svg");
    let figure = std::fs::read_to_string(folder.path().join("new/roses.svg")).unwrap();
    assert!(figure.contains("rotate(120.0)") && figure.contains("&lt;script&gt;") && !figure.contains("<script"));
    assert_bad_input(folder.path(), "wind w.csv --out roses.png", ".svg");
}

#[test]
fn one_row_past_the_limit_is_refused() {
    let folder = folder_with(&[("w.csv", &format!("speed (m/s),dir\n{}", "5,9\n".repeat(10_000_001)))]);
    assert_bad_input(folder.path(), "wind w.csv", "limit of 10 million");
}
