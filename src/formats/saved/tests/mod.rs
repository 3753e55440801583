mod strata;

use std::io::Cursor;

use rand::{RngExt, SeedableRng};
use zip::ZipArchive;

use super::*;
use crate::scenario::tests::replay::{any_run, assert_same_future};
use crate::sim::parameters::PARAMETERS;
use crate::sim::random::Stream;

fn encoded(run: &Run) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    encode(&mut bytes, run, &FieldStrata::default()).unwrap();
    bytes.into_inner()
}

fn decoded(bytes: &[u8]) -> Result<Run, DecodeError> {
    decode(Cursor::new(bytes)).map(|(run, _)| run)
}

fn small_file() -> Vec<u8> {
    encoded(&Scenario::parse("lattice = { width = 5, height = 3 }\nplants.cover = 0.5").unwrap().start().unwrap())
}

fn content(file: &[u8], name: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    ZipArchive::new(Cursor::new(file)).unwrap().by_name(name).unwrap().read_to_end(&mut bytes).unwrap();
    bytes
}

/// A valid zip, compressed throughout, in which one entry has been changed.
fn repacked(file: &[u8], changed: &str, change: impl Fn(&mut Vec<u8>)) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for name in ZipArchive::new(Cursor::new(file)).unwrap().file_names() {
        let mut bytes = content(file, name);
        if name == changed {
            change(&mut bytes);
        }
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn with_replaced(file: &[u8], name: &str, old: &str, new: &str) -> Vec<u8> {
    repacked(file, name, |bytes| {
        let start = bytes.windows(old.len()).position(|text| text == old.as_bytes()).unwrap();
        bytes.splice(start..start + old.len(), new.bytes());
    })
}

fn error_message(bytes: &[u8]) -> String {
    decoded(bytes).err().expect("it opened").to_string()
}

#[test]
fn any_run_round_trips_and_continues_identically() {
    for case in 200..300 {
        let run = any_run(case);
        let resumed = decoded(&encoded(&run)).unwrap_or_else(|error| panic!("case {case}: {error}"));
        assert_eq!(resumed.steps_left(), run.steps_left());
        assert_same_future([run, resumed], case);
    }
}

#[test]
fn the_saved_scenario_spells_out_every_key() {
    let table: toml::Table = String::from_utf8(content(&small_file(), SCENARIO_ENTRY)).unwrap().parse().unwrap();
    let root = toml::Value::Table(table);
    for key in PARAMETERS.iter().map(|parameter| parameter.key).chain(["seed", "wind.seasons"]) {
        assert!(key.split('.').try_fold(&root, |value, part| value.get(part)).is_some(), "{key}");
    }
}

#[test]
fn a_file_truncated_anywhere_is_reported_as_truncated() {
    let intact = small_file();
    for length in 0..intact.len() {
        assert!(
            matches!(decoded(&intact[..length]), Err(DecodeError::Truncated { .. })),
            "{length}: {}",
            error_message(&intact[..length])
        );
    }
}

#[test]
fn each_kind_of_bad_file_has_its_own_message() {
    let intact = small_file();
    let mut other_zip = ZipWriter::new(Cursor::new(Vec::new()));
    other_zip.start_file("heights.npy", SimpleFileOptions::default()).unwrap();
    let huge = with_replaced(&intact, SCENARIO_ENTRY, "width = 5\nheight = 3", "width = 8192\nheight = 8192");
    let padding = |bytes: &mut Vec<u8>| bytes.resize(MAX_SCENARIO_BYTES as usize + 1, b' ');
    for (bytes, expected) in [
        (
            with_replaced(&intact, STATE_ENTRY, "version = 2\nstep", "version = 4\nunheard_of"),
            "newer Barchan, in format version 4",
        ),
        (
            with_replaced(&intact, STATE_ENTRY, "version = 2", "version = 0"),
            "damaged: state.toml: it has no valid `version`",
        ),
        (with_replaced(&intact, STATE_ENTRY, "years = 0.0", "years = -1.0"), "damaged: it has run for -1 years"),
        (with_replaced(&intact, STATE_ENTRY, "years = 0.0", "years = nan"), "damaged: it has run for NaN years"),
        (with_replaced(&intact, STATE_ENTRY, "years = 0.0", ""), "damaged: state.toml: it has no `years`"),
        (with_replaced(&intact, STATE_ENTRY, "added = 0.0", "added = 1.0"), "damaged: its ledger does not balance"),
        (with_replaced(&intact, STATE_ENTRY, "moved = 0.0", "moved = nan"), "damaged: its ledger does not balance"),
        (with_replaced(&intact, STATE_ENTRY, "step = 0", "step = 7"), "damaged: its state is of step 7"),
        (with_replaced(&intact, STATE_ENTRY, "has_rock = false", "has_rock = true"), "damaged: footing.npy is missing"),
        (
            with_replaced(&intact, STATE_ENTRY, "[]", "[{ at = [9, 0], radius_cells = 1, amount = 1 }]"),
            "outside the lattice",
        ),
        (with_replaced(&intact, SCENARIO_ENTRY, "depth = 3", "depth = -3"), "damaged: scenario.toml: line"),
        (with_replaced(&huge, "sand.npy", "(3, 5), }      ", "(8192, 8192), }"), "sand.npy holds less than its header"),
        (huge, "sand.npy: it is not an array of <u2 with 8192 rows"),
        (repacked(&intact, "sand.npy", |bytes| bytes[129] = 0xFF), "outside 0 to 8191"),
        (repacked(&intact, "vigour.npy", |bytes| bytes.resize(1 << 20, 0)), "it holds more than its header promises"),
        (repacked(&intact, SCENARIO_ENTRY, padding), "scenario.toml unpacks to more than the limit of 16 MiB"),
        (other_zip.finish().unwrap().into_inner(), "not a saved field: it is a zip archive with no state.toml"),
        (b"seed = 3".to_vec(), "not a saved field: it is not a zip archive"),
    ] {
        assert!(error_message(&bytes).contains(expected), "{expected}: {}", error_message(&bytes));
    }
}

#[test]
fn damage_is_refused_or_changes_nothing() {
    let (intact, mut random) = (small_file(), Stream::seed_from_u64(1));
    for _ in 0..3000 {
        let mut bytes = intact.clone();
        bytes[random.random_range(0..intact.len())] ^= 1 << random.random_range(0..8);
        match decoded(&bytes) {
            Ok(run) => assert!(encoded(&run) == intact),
            Err(error) => assert!(matches!(error, DecodeError::Damaged(_) | DecodeError::Truncated { .. }), "{error}"),
        }
    }
}

#[test]
fn an_altered_file_with_valid_checksums_is_refused_or_can_be_stepped() {
    let (mut random, mut opened) = (Stream::seed_from_u64(2), 0);
    for case in 0..20 {
        let intact = encoded(&any_run(case));
        for name in [STATE_ENTRY, SCENARIO_ENTRY, "sand.npy", "ground.npy", "plants.npy"].repeat(4) {
            let (place, byte): (f64, u8) = (random.random(), random.random_range(b'-'..=b'9'));
            let bytes = repacked(&intact, name, |bytes| {
                let place = (place * bytes.len() as f64) as usize;
                bytes[place] = byte;
            });
            if let Ok(mut run) = decoded(&bytes) {
                run.advance(2);
                let ledger = run.simulation().ledger();
                assert!((ledger.start + ledger.added - ledger.removed - ledger.now).abs() < 1e-3);
                opened += 1;
            }
        }
    }
    assert!(opened > 20, "{opened}");
}

#[test]
fn a_version_1_file_gets_the_years_that_its_replay_counts() {
    let run = decoded(include_bytes!("../../../../tests/fixtures/slab-v1.barchan")).unwrap();
    let mut replay = run.scenario().start().unwrap();
    replay.advance(run.simulation().steps_taken());
    assert!((run.simulation().years() / replay.simulation().years() - 1.0).abs() < 1e-12);
}
