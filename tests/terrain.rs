//! `barchan analyse` on terrain files.

mod program;

use std::f64::consts::TAU;

use program::{assert_bad_input, folder_with, json, samples, succeed};
use serde_json::Value;

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!(found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance), "{found} is not {expected}");
}

/// Ridges `wavelength_m` apart that run from north-east to south-west, on cells of `cell_m`.
fn ridges(header: &str, [columns, rows]: [usize; 2], cell_m: [f64; 2], wavelength_m: f64) -> tempfile::TempDir {
    let mut text = format!("ncols {columns}\nnrows {rows}\n{header}\n");
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let across_m = (column as f64 * cell_m[0] + row as f64 * cell_m[1]) / 2_f64.sqrt();
        text += &format!("{:.0} ", 300.0 + 20.0 * (TAU * across_m / wavelength_m).cos());
    }
    folder_with(&[("ridges", &text)])
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_real_samples_read_as_published() {
    let (folder, expected) = samples();
    let expected = expected["terrain"].as_object().unwrap();
    assert!(expected.len() >= 7);
    for (name, expected) in expected {
        let flags = if name.ends_with(".png") { " --height-range 454 4810 --cell-size 92.736" } else { "" };
        let report = json(&folder, &format!("analyse terrain/{name} --json{flags}"));
        for key in [
            "/width",
            "/height",
            "/min_m",
            "/max_m",
            "/nodata_cells",
            "/north_west_value_m",
            "/cell_size_m/dx",
            "/cell_size_m/dy",
        ] {
            match expected.pointer(key).unwrap().as_f64() {
                Some(value) => assert_near(report.pointer(key).unwrap(), value, 0.001),
                None => assert_eq!(report.pointer(key), Some(&Value::Null), "{name}"),
            }
        }
    }
}

#[test]
fn cells_in_degrees_give_true_wavelengths_and_bearings() {
    let folder = ridges("xllcorner 10\nyllcorner 59.95\ncellsize 0.001", [200, 100], [55.8, 111.412], 1500.0);
    let report = json(folder.path(), "analyse ridges --json");
    assert_eq!(
        (&report["width"], &report["height"], &report["measured_grid"]["height"]),
        (&200.into(), &100.into(), &200.into())
    );
    assert_near(&report["wavelength_m"], 1500.0, 30.0);
    assert_near(&report["peaks"][0]["wavelength_m"], 1500.0, 30.0);
    assert_near(&report["crest_deg"], 45.0, 1.0);
    assert_near(&report["north_west_value_m"], 320.0, 0.0);
    let output = succeed(folder.path(), "analyse ridges");
    assert!(String::from_utf8(output.stdout).unwrap().contains("wavelength_m"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("--map-unit metres"));

    let overruled = json(folder.path(), "analyse ridges --json --map-unit metres --height-unit feet --nodata 320");
    assert_near(&overruled["cell_size_m"]["dx"], 0.001, 0.0);
    assert_near(&overruled["max_m"], 319.0 * 0.3048, 0.001);
    assert_bad_input(folder.path(), "analyse ridges --height-range 0 9", "is for a picture");
}

#[test]
fn a_large_grid_is_resampled_with_a_notice_or_measured_in_its_middle() {
    let folder = ridges("xllcorner 5e5\nyllcorner 4e6\ncellsize 10", [1280, 1040], [10.0; 2], 900.0);
    for (flag, cell_m, notice) in [("", 12.5, "resampled to 1024×832"), (" --full-resolution", 10.0, "middle")] {
        let report = json(folder.path(), &format!("analyse ridges --json{flag}"));
        assert!(report["width"] == 1280 && report["notices"].to_string().contains(notice), "{}", report["notices"]);
        assert_near(&report["measured_grid"]["cell_m"], cell_m, 0.0);
        assert_near(&report["wavelength_m"], 900.0, 9.0);
    }
}
