//! `barchan airflow`, end to end. All but the first test use the coarse grid, for speed.

mod program;

use std::path::Path;

use program::{assert_bad_input, assert_fails, barchan, folder_with, succeed};
use serde_json::Value;

#[track_caller]
fn json(folder: &Path, arguments: &str) -> Value {
    program::json(folder, &format!("airflow --json {arguments}"))
}

fn number(result: &Value, key: &str) -> f64 {
    result[key].as_f64().unwrap_or_else(|| panic!("no {key} in {result}"))
}

#[test]
fn the_papers_dune_gives_its_numbers_figure_and_table() {
    let folder = tempfile::tempdir().unwrap();
    let result = json(folder.path(), "--out air");
    assert_eq!(result["converged"], true);
    assert!((number(&result, "flat_shear_m_s") - 0.4).abs() < 0.02);
    assert!((4.0..10.0).contains(&number(&result, "reattachment_heights")));
    let flux_m2_s = number(&result, "crest_flux_m2_s");
    assert!((number(&result, "speed_m_per_hour") - flux_m2_s / 6.0 * 3600.0).abs() < 1e-9);
    let read = |name: &str| std::fs::read_to_string(folder.path().join("air").join(name)).unwrap();
    let table = read("airflow.csv");
    assert!(table.starts_with("distance_m,height_m,shear_m_s,flux_m2_s,rise_m_per_hour\n"));
    let crest = table.lines().find(|row| row.starts_with("0.0000,6.0000,")).unwrap();
    assert!((crest.split(',').nth(3).unwrap().parse::<f64>().unwrap() / flux_m2_s - 1.0).abs() < 1e-3);
    let figure = read("airflow.svg");
    assert!(figure.starts_with("<svg") && figure.contains("15° shadow") && !figure.contains("NaN,"));
}

#[test]
fn the_same_dune_from_a_spreadsheet_in_feet_gives_the_same_flow() {
    let folder = tempfile::tempdir().unwrap();
    let table = "Distance (ft);Height (ft)\r\n0;0\r\n111,64;19,685\r\n141,95;0\r\n";
    std::fs::write(folder.path().join("a&b.csv"), table).unwrap();
    let [own, paper] = ["a&b.csv --grid coarse", "--grid coarse --out paper"].map(|line| json(folder.path(), line));
    for key in ["crest_flux_m2_s", "reattachment_heights"] {
        assert!((number(&own, key) / number(&paper, key) - 1.0).abs() < 0.01, "{key}");
    }
    assert!(
        std::fs::read_to_string(folder.path().join("barchan-airflow/airflow.svg")).unwrap().contains("a&amp;b.csv")
    );
}

#[test]
fn a_saved_field_is_cut_through_its_highest_dune_or_along_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let run = "run transverse --set lattice.width=128 --set lattice.height=16 --steps 300 --out field";
    succeed(folder.path(), run);
    let summary: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("field/summary.json")).unwrap()).unwrap();
    let usual = json(folder.path(), "field --grid coarse");
    assert!((1.0..=number(&summary, "max_height") / 3.0).contains(&number(&usual, "dune_height_m")), "{usual}");
    let line = usual["notices"][0].as_str().unwrap().rsplit(' ').next().unwrap().trim_end_matches('.');
    assert_eq!(json(folder.path(), &format!("field/field.barchan --grid coarse --line {line}")), usual);
}

#[test]
fn a_solve_that_does_not_converge_says_so_and_draws_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let output = barchan(folder.path(), "airflow --grid coarse --max-iterations 5 --json --out air");
    assert_fails(&output, 1, "did not converge");
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(result["converged"] == false && result["crest_flux_m2_s"].is_null());
    assert_eq!(std::fs::read_dir(folder.path().join("air")).unwrap().count(), 0);
}

#[test]
fn bad_input_names_its_cause_and_writes_nothing() {
    let folder = folder_with(&[
        ("typo.csv", "0,0\n5,l\n9,0\n"),
        ("cm.csv", "0,0\n34,600\n43,0\n"),
        ("airflow.csv", "0,0\n9,1\n"),
    ]);
    for (arguments, cause) in [
        ("typo.csv", "line 2"),
        ("cm.csv", "steeper than 45°"),
        ("absent.csv", "absent.csv"),
        ("airflow.csv --out .", "would replace"),
        ("airflow.csv --line 0,0,9,9", "for a saved field"),
        ("airflow.csv --line 0,0", "four numbers"),
    ] {
        assert_bad_input(folder.path(), &format!("airflow {arguments}"), cause);
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
}
