//! `barchan reproduce`, end to end.

mod program;

use program::barchan;
use serde_json::Value;

#[test]
fn a_cheap_claim_writes_its_results_figures_table_and_page() {
    let folder = tempfile::tempdir().unwrap();
    let output = barchan(folder.path(), "reproduce m1 --quick --seeds 3 --out report");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let read = |name: &str| std::fs::read(folder.path().join("report").join(name)).unwrap();
    let results: Value = serde_json::from_slice(&read("results.json")).unwrap();
    let [result] = results.as_array().unwrap().as_slice() else { panic!("{results}") };
    assert_eq!(result["id"], "M1");
    assert_eq!(result["checks"][0]["values"].as_array().unwrap().len(), 3);
    assert!(result["setup"].as_str().unwrap().ends_with("3 seeds"));
    assert!(result["paper"].is_string() && result["ours"].is_string());
    assert!(
        String::from_utf8_lossy(&output.stdout).starts_with(&format!("M1 {}", result["verdict"].as_str().unwrap()))
    );
    assert!(read(result["figures"][0].as_str().unwrap()).starts_with(b"\x89PNG"));
    let ours = result["checks"][0]["ours"].as_str().unwrap();
    for name in ["index.html", "table.md"] {
        assert!(String::from_utf8(read(name)).unwrap().contains(ours), "{name}");
    }
}

#[test]
fn an_unknown_claim_is_bad_input_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let output = barchan(folder.path(), "reproduce M1 M11 --quick");
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no claim `M11`; the nearest is `M1`"));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}
