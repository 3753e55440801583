//! Running `barchan` in a folder, as a script would.

#![allow(dead_code, reason = "each test file uses some of these")]

use std::path::Path;
use std::process::{Command, Output};

pub fn barchan(folder: &Path, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_barchan")).current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

#[track_caller]
pub fn succeed(folder: &Path, arguments: &str) -> Output {
    let output = barchan(folder, arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

#[track_caller]
pub fn json(folder: &Path, arguments: &str) -> serde_json::Value {
    serde_json::from_slice(&succeed(folder, arguments).stdout).unwrap()
}

#[track_caller]
pub fn assert_bad_input(folder: &Path, arguments: &str, fault: &str) {
    let output = barchan(folder, arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && output.stdout.is_empty() && message.contains(fault), "{message}");
}
