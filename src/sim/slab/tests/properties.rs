//! What must hold for any size, bearing, edges and sequence of edits.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{desert, start};
use crate::sim::brush::tests::any_dab;
use crate::sim::random::Stream;
use crate::sim::{
    Clock, Edges, Edit, Engine, Grid, GroundShape, Layer, Season, Settings, ShadowLift, Simulation, Start, Wind,
};

pub(super) fn any_desert(random: &mut Stream) -> Settings {
    let mut side = || match random.random_range(0..6) {
        0 => random.random_range(1..4),
        1 | 2 => random.random_range(4..40),
        _ => random.random_range(40..150),
    };
    let (width, height) = (side(), side());
    let mut settings =
        desert(width, height, *[0.0, 0.3, 2.0, 9.5].choose(random).unwrap(), any_bearing(random), random.random());
    settings.lattice.edges = *Edges::ALL.choose(random).unwrap();
    settings.sand.start = *Start::ALL.choose(random).unwrap();
    settings.sand.heap_height = *[8.0, 27.0, 90.0].choose(random).unwrap();
    settings.sand.inflow = *[0.0, 2.5].choose(random).unwrap();
    settings.ground.shape = *GroundShape::ALL.choose(random).unwrap();
    settings.ground.relief = *[10.0, 400.0].choose(random).unwrap();
    settings.plants.cover = *[0.0, 0.0, 0.5].choose(random).unwrap();
    settings.slab.shadow_lift = *ShadowLift::ALL.choose(random).unwrap();
    settings.slab.clock = *[Clock::All, Clock::All, Clock::All, Clock::Sand, Clock::Lifts].choose(random).unwrap();
    settings.slab.min_hop_cells = random.random_range(0..2);
    settings
}

fn any_bearing(random: &mut Stream) -> f64 {
    if random.random() { 45.0 * f64::from(random.random_range(0..8)) } else { random.random_range(0.0..360.0) }
}

fn any_edit(random: &mut Stream) -> Edit {
    match random.random_range(0..13) {
        0 | 1 => Edit::number("wind.from_deg", any_bearing(random)),
        2 => Edit::number("wind.strength", *[0.0, 0.1, 1.0, 10.0].choose(random).unwrap()),
        3 => Edit::Wind(Wind {
            seasons: (0..3).map(|_| Season::new(any_bearing(random), 1)).collect(),
            ..Wind::default()
        }),
        4 => Edit::number("sand.depth", random.random_range(0.0..12.0)),
        5 => Edit::choice("lattice.edges", Edges::NAMES.choose(random).unwrap()),
        6 => Edit::number("plants.growth", *[0.0, 0.05, 1.0].choose(random).unwrap()),
        7 => Edit::Sow,
        8 => Edit::ClearPlants,
        9 => Edit::number("slab.repose_diagonal_slabs", random.random_range(3.0..5.0)),
        10 => Edit::number("slab.scatter_cells", random.random_range(0.0..0.7)),
        11 => Edit::number("slab.shadow_deg", *[1.0, 15.0, 90.0].choose(random).unwrap()),
        _ => Edit::number("plants.hardiness", random.random_range(0.1..10.0)),
    }
}

/// Runs a random sequence of steps and edits, and calls `check` after each.
fn run_random_history(case: u64, engine: Engine, mut check: impl FnMut(&Simulation)) -> Simulation {
    let mut random = Stream::seed_from_u64(case);
    let mut simulation = start(&any_desert(&mut random), engine);
    check(&simulation);
    for _ in 0..16 {
        if random.random() {
            simulation.edit(&any_edit(&mut random)).unwrap();
        } else {
            simulation.step();
        }
        check(&simulation);
    }
    simulation
}

fn assert_invariants(simulation: &Simulation, case: u64) {
    let settings = simulation.settings();
    let [sand, surface, cover] = [Layer::Sand, Layer::Surface, Layer::Cover].map(|layer| simulation.layer(layer));
    let ledger = simulation.ledger();
    let counted: f64 = sand.cells().iter().map(|&slabs| f64::from(slabs)).sum();
    assert_eq!((ledger.start + ledger.added - ledger.removed, ledger.now), (counted, counted), "case {case}");
    // Depths are unsigned, so one that went below zero would show as a huge one.
    assert!(surface.cells().iter().all(|&slabs| slabs <= 8191.0), "case {case}");

    let (width, height) = (sand.width() as isize, sand.height() as isize);
    let limits = [f32::from(settings.slab.repose_side_slabs), settings.slab.repose_diagonal_slabs.ceil() as f32];
    for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row))) {
        let cell = (column as usize, row as usize);
        if sand[cell] == 0.0 {
            continue;
        }
        for (east, south) in (-1..=1).flat_map(|east| (-1..=1).map(move |south| (east, south))) {
            let (x, y) = (column + east, row + south);
            if settings.lattice.edges == Edges::Open && !((0..width).contains(&x) && (0..height).contains(&y)) {
                continue;
            }
            let step = surface[cell] - surface[(x.rem_euclid(width) as usize, y.rem_euclid(height) as usize)];
            let limit = limits[usize::from(east != 0 && south != 0)] + f32::from(cover[cell] >= 0.3);
            assert!(
                step < limit,
                "case {case}: {cell:?} stands {step} above ({x}, {y}) at step {}",
                simulation.steps_taken()
            );
        }
    }
}

#[test]
fn the_reference_keeps_its_ledger_and_its_repose() {
    (0..120).for_each(|case| {
        drop(run_random_history(case, Engine::Reference, |simulation| assert_invariants(simulation, case)))
    });
}

#[test]
fn the_tuned_path_keeps_its_ledger_and_its_repose() {
    (0..400).for_each(|case| {
        drop(run_random_history(case, Engine::Tuned, |simulation| assert_invariants(simulation, case)))
    });
}

#[test]
fn brushes_and_sources_leave_the_sand_at_rest() {
    for case in 0..60 {
        let mut random = Stream::seed_from_u64(case);
        let mut simulation = start(&any_desert(&mut random), Engine::Tuned);
        for _ in 0..10 {
            simulation.edit(&Edit::Brush(any_dab(&simulation.settings().lattice, &mut random))).unwrap();
            simulation.advance(random.random_range(0..2));
            assert_invariants(&simulation, case);
        }
    }
}

#[test]
fn threads_and_vector_instructions_change_no_bit() {
    let pools = [1, 2, 3, 8].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let state = |simulation: Simulation| {
        (simulation.layer(Layer::Sand), simulation.layer(Layer::Cover), simulation.ledger(), simulation.sand_carried())
    };
    let assert_alike = |name: &str, run: &(dyn Fn(Engine) -> Simulation + Sync)| {
        let expected = state(pools[0].install(|| run(Engine::Portable)));
        for pool in &pools {
            assert!(
                state(pool.install(|| run(Engine::Tuned))) == expected,
                "{name} on {} threads",
                pool.current_num_threads()
            );
        }
    };
    for case in 1000..1030 {
        assert_alike(&format!("case {case}"), &|engine| run_random_history(case, engine, |_| ()));
    }
    // Wide enough for eight threads to have a band each.
    for (from_deg, edges) in [(270.0, Edges::Periodic), (20.0, Edges::Periodic), (235.0, Edges::Open)] {
        let mut settings = desert(530, 521, 4.0, from_deg, 7);
        (settings.lattice.edges, settings.sand.inflow, settings.plants.growth) = (edges, 2.0, 0.05);
        assert_alike(&format!("wind from {from_deg}°"), &|engine| {
            let mut simulation = start(&settings, engine);
            simulation.advance(6);
            simulation
        });
    }
}

#[test]
fn sand_rests_on_cliffs_and_never_rises_past_the_ceiling() {
    let mut settings = desert(48, 40, 1000.0, 250.0, 1);
    settings.lattice.edges = Edges::Open;
    let ground = Grid::from_fn(48, 40, |column, row| if (column / 5 + row / 7) % 2 == 0 { 4000.0 } else { 3950.0 });
    for engine in [Engine::Reference, Engine::Tuned] {
        let mut simulation = Simulation::with_ground(settings.clone(), &ground).unwrap();
        simulation.set_engine(engine);
        simulation.advance(3);
        assert_invariants(&simulation, 0);
        assert_eq!(simulation.layer(Layer::Ground), ground);
    }
}

#[test]
fn the_ledger_shows_depth_changes_and_a_calm_moves_nothing() {
    let mut simulation = start(&desert(50, 40, 2.0, 270.0, 1), Engine::Tuned);
    for edit in [Edit::number("sand.depth", 3.5), Edit::number("sand.depth", 1.25), Edit::number("wind.strength", 0.0)]
    {
        simulation.edit(&edit).unwrap();
    }
    let (ledger, sand) = (simulation.ledger(), simulation.layer(Layer::Sand));
    assert_eq!([ledger.start, ledger.added, ledger.removed, ledger.now], [4000.0, 3000.0, 4500.0, 2500.0]);
    simulation.advance(5);
    assert_eq!(simulation.layer(Layer::Sand), sand);
}

#[test]
fn inflow_is_counted_across_the_wind_at_any_bearing() {
    for from_deg in [270.0_f64, 250.0, 225.0, 10.0] {
        let mut settings = desert(90, 60, 0.0, from_deg, 1);
        (settings.lattice.edges, settings.sand.inflow) = (Edges::Open, 1.5);
        let mut simulation = start(&settings, Engine::Tuned);
        simulation.advance(100);
        let (sin, cos) = from_deg.to_radians().sin_cos();
        let expected = 1.5 * 100.0 * (60.0 * sin.abs() + 90.0 * cos.abs());
        assert!(
            (simulation.ledger().added / expected - 1.0).abs() < 0.07,
            "from {from_deg}°: {:?}",
            simulation.ledger()
        );
    }
}

#[test]
fn with_the_lifts_clock_a_step_moves_one_slab_per_cell() {
    for engine in [Engine::Reference, Engine::Tuned] {
        for (depth, strength, share) in [(0.3, 1.0, 1.0), (9.0, 1.0, 1.0), (2.0, 0.1, 0.5), (0.0, 1.0, 0.0)] {
            let mut settings = desert(96, 80, depth, 250.0, 1);
            (settings.slab.clock, settings.wind.strength) = (Clock::Lifts, strength);
            let mut simulation = start(&settings, engine);
            simulation.advance(10);
            let lifts_per_cell = simulation.sand_moved() / (10.0 * 96.0 * 80.0);
            assert!((lifts_per_cell - share).abs() < 0.02, "depth {depth}, strength {strength}: {lifts_per_cell}");
        }
    }
}
