//! What comes with the program: shell completions and the Python example.

mod program;

use std::process::Command;

use program::{json, succeed};

#[test]
fn each_shell_is_told_of_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = succeed(&std::env::temp_dir(), &format!("completions {shell}")).stdout;
        let script = String::from_utf8(script).unwrap();
        assert!(["sweep", "vary", "screenshot"].iter().all(|word| script.contains(word)), "{shell}");
        assert!(shell != "bash" || script.contains("tanaka-parabolic"));
    }
}

#[test]
fn the_python_example_finds_the_wavelength_that_was_laid() {
    // Debian's NumPy is for the system's Python, which may not be the first on the PATH.
    let has_numpy = |python: &&str| {
        Command::new(python).args(["-c", "import numpy"]).output().is_ok_and(|run| run.status.success())
    };
    let python = ["python3", "/usr/bin/python3"].into_iter().find(has_numpy).expect("this test needs NumPy");
    let folder = tempfile::tempdir().unwrap();
    let ridges = "--set sand.start=ridges --set sand.spacing_cells=64 --set lattice.cell_m=2 --set lattice.height=32";
    let summary = json(folder.path(), &format!("run transverse --steps 3 {ridges}"));
    let output =
        Command::new(python).arg("examples/read_run.py").arg(folder.path().join("barchan-out")).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.contains(&format!("Step {}", summary["step"])) && printed.contains("east: 128.0 m"), "{output:?}");
}
