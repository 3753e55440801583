//! Running `barchan` in a folder, as a script would, and reading what it leaves.

#![allow(dead_code, reason = "each test file uses its own part of this")]

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// The program with these blank-separated arguments, and no display.
pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_barchan"));
    command.args(arguments.split_whitespace()).current_dir(folder).env_remove("DISPLAY");
    command
}

pub fn barchan(folder: &Path, arguments: &str) -> Output {
    command(folder, arguments).output().unwrap()
}

#[track_caller]
pub fn finish(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

#[track_caller]
pub fn succeed(folder: &Path, arguments: &str) -> Output {
    finish(&mut command(folder, arguments))
}

#[track_caller]
pub fn printed(folder: &Path, arguments: &str) -> String {
    String::from_utf8(succeed(folder, arguments).stdout).unwrap()
}

#[track_caller]
pub fn json(folder: &Path, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&printed(folder, arguments)).unwrap()
}

#[track_caller]
pub fn assert_fails(output: &Output, status: i32, fault: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(fault), "{fault}: {}: {message}", output.status);
}

#[track_caller]
pub fn assert_bad_input(folder: &Path, arguments: &str, fault: &str) {
    let output = barchan(folder, arguments);
    assert_fails(&output, 2, fault);
    assert!(output.stdout.is_empty(), "{arguments}");
}

/// A temporary folder that holds each name with its text.
pub fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

/// The shape and the values of a `.npy` file.
pub fn array(path: &Path) -> (Vec<u64>, Vec<f32>) {
    let file = npyz::NpyFile::new(File::open(path).unwrap()).unwrap();
    (file.shape().to_vec(), file.into_vec().unwrap())
}

/// The folder of real wind records and terrain, which is not part of the repository, and its `expected.json`.
/// A test that calls this is ignored unless `build.rs` has found them and set `cfg(has_shared)`.
pub fn samples() -> (PathBuf, serde_json::Value) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let expected = fs::read(folder.join("expected.json")).expect("the samples are in ../shared/data");
    (folder, serde_json::from_slice(&expected).unwrap())
}
