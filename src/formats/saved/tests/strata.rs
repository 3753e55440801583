use super::*;
use crate::analysis::{BuriedSurfaces, Strata};

/// Saved in the window, with a cut open. It must never be written again.
const VERSION_3: &[u8] = include_bytes!("../../../../tests/fixtures/strata-v3.barchan");

fn with_strata() -> (Vec<u8>, FieldStrata) {
    let mut run = Scenario::parse("lattice = { width = 12, height = 3 }").unwrap().start().unwrap();
    let (mut cut, mut past) = (Strata::new([[0.0, 1.0], [11.0, 1.5]], run.simulation().settings()), Vec::new());
    for steps in [0, 4, 4, 4] {
        run.advance(steps);
        cut.record(run.simulation());
        past.push(run.simulation().clone());
    }
    let strata = FieldStrata { cut: Some(cut), buried: BuriedSurfaces::gather(None, &Vec::from_iter(&past)) };
    let mut bytes = Cursor::new(Vec::new());
    encode(&mut bytes, &run, &strata).unwrap();
    (bytes.into_inner(), strata)
}

#[test]
fn strata_read_back_exactly_and_only_they_need_version_3() {
    let (file, written) = with_strata();
    let (run, read) = decode(Cursor::new(&file)).unwrap();
    assert!(read.buried.is_some() && read.buried == written.buried);
    assert_eq!(read.cut.unwrap().beds(), written.cut.unwrap().beds());
    let state = |file: &[u8]| String::from_utf8(content(file, STATE_ENTRY)).unwrap();
    assert!(state(&file).contains("version = 3") && state(&encoded(&run)).contains("version = 2"));
}

#[test]
fn a_version_3_file_opens_whole() {
    let (run, strata) = decode(Cursor::new(VERSION_3)).unwrap();
    let mut again = Cursor::new(Vec::new());
    encode(&mut again, &run, &strata).unwrap();
    let zip = ZipArchive::new(Cursor::new(VERSION_3)).unwrap();
    for name in zip.file_names().filter(|&name| name != SCENARIO_ENTRY) {
        assert!(content(VERSION_3, name) == content(again.get_ref(), name), "{name}");
    }
    assert_eq!((run.simulation().steps_taken(), strata.cut.as_ref().unwrap().beds().len()), (291, 14));
    let elsewhere = strata.along([[0.0, 3.0], [47.0, 5.0]], run.simulation().settings());
    for dips in [strata.cut.unwrap().dips(), elsewhere.dips()] {
        assert!(dips.forward_share > 0.3 && dips.backward_share < 0.1, "{dips:?}");
    }
}

#[test]
fn each_kind_of_bad_strata_has_its_own_message() {
    let (intact, _) = with_strata();
    // The old value is left behind under a key that nothing reads.
    let state = |key: &str, value: &str| {
        with_replaced(&intact, STATE_ENTRY, &format!("\n{key} = "), &format!("\n{key} = {value}\nunused = "))
    };
    let array = |name: &str, at: usize, value: &[u8]| {
        repacked(&intact, name, |bytes| bytes[128 + at * value.len()..][..value.len()].copy_from_slice(value))
    };
    for (bytes, expected) in [
        (state("beds", "401"), "cut.beds = 401 is outside 1 to 400"),
        (state("beds", "400"), "cut_steps.npy: it is not an array of <f8 with 1 rows of 400"),
        (state("ends", "[[0, 0], [nan, 1]]"), "not two places on a lattice"),
        (state("ends", "[[1, 1], [1, 1]]"), "not two places on a lattice"),
        (state("stride_cells", "0"), "buried.stride_cells = 0 is outside"),
        (state("surfaces", "0"), "buried.surfaces = 0 is outside"),
        (state("points", "999999999999"), "is outside 1 to 8388608"),
        (state("points", "8388608"), "do not add up"),
        (state("height_unit_cells", "inf"), "unit of height"),
        (array("cut_steps.npy", 0, &13_f64.to_le_bytes()), "outside 0 to 12"),
        (array("cut_steps.npy", 0, &12_f64.to_le_bytes()), "beds are out of order"),
        (array("cut_tops.npy", 0, &f32::NAN.to_le_bytes()), "cut_tops.npy: it holds NaN"),
        (array("buried_steps.npy", 0, &0_f64.to_le_bytes()), "surfaces are out of order"),
        (array("buried_counts.npy", 0, &[0, 0]), "buried_counts.npy: it holds 0"),
        (array("buried_ages.npy", 0, &[4, 0]), "outside 0 to 3"),
        (array("buried_ages.npy", 0, &[1, 0]), "a column does not go down"),
        (repacked(&intact, "buried_heights.npy", |bytes| bytes.truncate(130)), "holds less than its header"),
    ] {
        let message = error_message(&bytes);
        assert!(message.contains("damaged") && message.contains(expected), "{expected}: {message}");
    }
}

#[test]
fn altered_strata_with_valid_checksums_are_refused_or_can_be_cut_and_saved_again() {
    let ((intact, _), mut random, mut opened) = (with_strata(), Stream::seed_from_u64(3), 0);
    let zip = ZipArchive::new(Cursor::new(&intact)).unwrap();
    let names = zip.file_names().filter(|name| name.starts_with("cut_") || name.starts_with("buried_"));
    for name in Vec::from_iter(names).repeat(25) {
        let (place, bit) = (random.random_range(128..content(&intact, name).len()), random.random_range(0..8));
        let bytes = repacked(&intact, name, |bytes| bytes[place] ^= 1 << bit);
        let Ok((run, strata)) = decode(Cursor::new(bytes)) else { continue };
        strata.along([[0.0, 2.0], [11.0, 0.0]], run.simulation().settings()).record(run.simulation());
        let buried = BuriedSurfaces::gather(strata.buried.as_ref(), &[run.simulation()]);
        let mut again = Cursor::new(Vec::new());
        encode(&mut again, &run, &FieldStrata { buried, ..strata }).unwrap();
        assert!(decode(again).is_ok(), "{name}");
        opened += 1;
    }
    assert!(opened > 20, "{opened}");
}
