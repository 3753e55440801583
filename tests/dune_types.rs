//! A preset that is named after a type of dune must be measured as that type.

use barchan::analysis::{DuneType, Snapshot};
use barchan::scenario::Scenario;

/// Runs `preset` to its end, on a smaller lattice of `sides` if those are given.
#[track_caller]
fn assert_grows(preset: &str, sides: Option<(usize, usize)>, kind: DuneType) {
    for seed in [1, 2] {
        let mut scenario = Scenario::preset(preset).unwrap();
        let lattice = &mut scenario.settings.lattice;
        (lattice.width, lattice.height) = sides.unwrap_or((lattice.width, lattice.height));
        scenario.settings.seed = seed;
        let mut run = scenario.start().unwrap();
        run.advance(scenario.steps);
        let measured = Snapshot::of(run.simulation()).measure();
        assert_eq!(measured.field_type.kind, kind, "{preset}, seed {seed}");
        // Shapeless heaps are domes for want of anything better, which is not enough here.
        assert!(kind != DuneType::Dome || measured.field_type.is_sure, "{preset}, seed {seed}");
    }
}

#[test]
fn continuum_presets_without_plants_are_what_they_are_called() {
    assert_grows("nishimori-barchans", None, DuneType::Barchan);
    assert_grows("nishimori-transverse", None, DuneType::Transverse);
    assert_grows("nishimori-seif", None, DuneType::Linear);
    assert_grows("seif", None, DuneType::Linear);
    // A network of barchans under one wind is what the key calls barchanoid.
    assert_grows("nishimori-network", None, DuneType::Barchanoid);
    assert_grows("nishimori-star", None, DuneType::Star);
}

#[test]
fn continuum_presets_with_plants_are_what_they_are_called() {
    assert_grows("tanaka-parabolic", None, DuneType::Parabolic);
    assert_grows("tanaka-hairpin", None, DuneType::Parabolic);
    assert_grows("tanaka-no-dunes", Some((64, 64)), DuneType::None);
    assert_grows("tanaka-transverse", None, DuneType::Transverse);
}

#[test]
fn slab_presets_under_one_wind_are_what_they_are_called() {
    assert_grows("barchans", Some((512, 256)), DuneType::Barchan);
    assert_grows("barchanoid", Some((384, 384)), DuneType::Barchanoid);
    assert_grows("transverse", Some((256, 160)), DuneType::Transverse);
    assert_grows("werner-barchans", Some((256, 256)), DuneType::Barchan);
}

#[test]
fn chains_that_stand_apart_are_barchanoid_and_not_domes() {
    let mut run = Scenario::preset("barchans").unwrap().with(["sand.depth=4.5"]).unwrap().start().unwrap();
    run.advance(600);
    assert_eq!(Snapshot::of(run.simulation()).measure().field_type.kind, DuneType::Barchanoid);
}

#[test]
fn the_dome_preset_grows_domes() {
    assert_grows("dome", None, DuneType::Dome);
}

#[test]
fn slab_presets_under_several_winds_are_what_they_are_called() {
    assert_grows("linear", Some((160, 192)), DuneType::Linear);
    assert_grows("reversing", Some((192, 128)), DuneType::Transverse);
    assert_grows("star", Some((256, 256)), DuneType::Star);
    assert_grows("network", Some((192, 192)), DuneType::Star);
}

#[test]
fn slab_presets_with_plants_are_what_they_are_called() {
    assert_grows("parabolic", Some((512, 240)), DuneType::Parabolic);
    assert_grows("hairpin", Some((512, 240)), DuneType::Parabolic);
}
