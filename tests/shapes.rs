//! The shapes that the slab rules must give, on small lattices and over several seeds.

use barchan::analysis::{Dune, Measurements, Snapshot};
use barchan::scenario::{Run, Scenario};
use barchan::sim::{Edit, Layer};

const BEARINGS: [f64; 3] = [270.0, 250.0, 225.0];
const SEEDS: [u64; 3] = [1, 2, 3];

fn run(toml: &str, from_deg: f64, seed: u64) -> Run {
    let scenario =
        Scenario::parse(toml).unwrap().with([format!("wind.from_deg={from_deg}"), format!("seed={seed}")]).unwrap();
    let mut run = scenario.start().unwrap();
    run.advance(scenario.steps);
    run
}

fn measure(run: &Run) -> Measurements {
    Snapshot::of(run.simulation()).measure()
}

fn largest_dune(run: &Run) -> Dune {
    measure(run).dunes.swap_remove(0)
}

/// The angle between two bearings that repeat after `period` degrees.
fn apart(a: f64, b: f64, period: f64) -> f64 {
    ((a - b + period / 2.0).rem_euclid(period) - period / 2.0).abs()
}

const MOUND: &str = "steps = 220
    lattice = { width = 320, height = 320, edges = 'open' }
    sand = { depth = 0, start = 'mound', heap_height = 30, heap_radius_cells = 28 }";

#[test]
fn horns_point_downwind_at_any_bearing() {
    for (from_deg, seed) in
        BEARINGS.into_iter().chain([20.0, 135.0]).flat_map(|from_deg| SEEDS.map(|seed| (from_deg, seed)))
    {
        let horns_deg = largest_dune(&run(MOUND, from_deg, seed)).horns_deg.expect("a barchan has horns");
        assert!(
            apart(horns_deg, from_deg + 180.0, 360.0) < 25.0,
            "from {from_deg}°, seed {seed}: horns to {horns_deg}°"
        );
    }
}

#[test]
fn a_barchan_has_the_same_height_width_and_speed_at_any_bearing() {
    let sizes = [270.0, 260.0, 250.0, 235.0, 225.0].map(|from_deg| {
        let runs = SEEDS.map(|seed| {
            let mut run = run(MOUND, from_deg, seed);
            let before = largest_dune(&run);
            run.advance(40);
            let after = largest_dune(&run);
            let travel = (after.position[0] - before.position[0]).hypot(after.position[1] - before.position[1]);
            [before.height, before.width_cells, travel / 40.0]
        });
        [0, 1, 2].map(|measure| runs.iter().map(|run| run[measure]).sum::<f64>() / runs.len() as f64)
    });
    println!("height, width and speed: {sizes:.3?}");
    for (measure, name) in ["height", "width", "speed"].into_iter().enumerate() {
        let mean = sizes.iter().map(|size| size[measure]).sum::<f64>() / sizes.len() as f64;
        assert!(sizes.iter().all(|size| (size[measure] / mean - 1.0).abs() < 0.1), "{name}: {sizes:?}");
    }
}

#[test]
fn horns_swing_round_when_the_wind_turns() {
    let mut run = run(&MOUND.replace("'open'", "'periodic'"), 270.0, 1);
    run.edit(&Edit::number("wind.from_deg", 180.0)).unwrap();
    run.advance(250);
    assert!(apart(largest_dune(&run).horns_deg.unwrap(), 0.0, 360.0) < 35.0);
}

#[test]
fn deep_sand_gives_crests_across_the_wind() {
    for (from_deg, seed) in BEARINGS.into_iter().flat_map(|from_deg| SEEDS.map(|seed| (from_deg, seed))) {
        let run = run("steps = 250\nlattice = { width = 256, height = 256 }\nsand.depth = 20", from_deg, seed);
        let spectrum = measure(&run).spectrum.unwrap();
        let is_across = apart(spectrum.crest_deg.unwrap(), from_deg + 90.0, 180.0) < 15.0;
        assert!(is_across && spectrum.alignment > 0.4, "from {from_deg}°, seed {seed}: {spectrum:?}");
    }
}

const PLANTED_MOUND: &str = "base = 'parabolic'\nlattice = { width = 320, height = 320 }\nsand.start = 'mound'";

#[test]
fn with_plants_the_arms_point_upwind() {
    for (from_deg, seed) in BEARINGS.into_iter().flat_map(|from_deg| SEEDS.map(|seed| (from_deg, seed))) {
        let arms_deg = largest_dune(&run(PLANTED_MOUND, from_deg, seed)).horns_deg.expect("a parabolic dune has arms");
        assert!(apart(arms_deg, from_deg, 360.0) < 25.0, "from {from_deg}°, seed {seed}: arms to {arms_deg}°");
    }
}

#[test]
fn plants_stop_the_sand_and_die_back_when_growth_is_turned_down() {
    let mut run =
        run("steps = 200\nlattice = { width = 96, height = 96 }\nplants = { growth = 0.1, cover = 1 }", 270.0, 1);
    let cover_and_moved = |run: &mut Run| {
        let before = run.simulation().sand_moved();
        run.advance(10);
        let cover = run.simulation().layer(Layer::Cover).cells().iter().sum::<f32>() / (96.0 * 96.0);
        (cover, run.simulation().sand_moved() - before)
    };
    assert_eq!(cover_and_moved(&mut run), (1.0, 0.0));
    run.edit(&Edit::number("plants.growth", 0.0)).unwrap();
    run.advance(220);
    let (cover, moved) = cover_and_moved(&mut run);
    assert!(cover == 0.0 && moved > 20_000.0, "cover {cover}, {moved} slabs moved");
}
