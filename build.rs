//! Sets `cfg(has_shared)` if the sample data is beside the repository, so that the tests that read it can be ignored
//! when it is not.

use std::path::Path;

const SAMPLES_INDEX: &str = "../shared/data/expected.json";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Cargo would rebuild every time if it watched a missing file. After adding the samples, run `touch build.rs`.
    if Path::new(SAMPLES_INDEX).is_file() {
        println!("cargo::rerun-if-changed={SAMPLES_INDEX}");
        println!("cargo::rustc-cfg=has_shared");
    }
}
