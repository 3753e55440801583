use rand::{RngExt, SeedableRng};

use super::*;
use crate::sim::{Edges, Edit, Grid, GroundShape, ModelKind, Season, Simulation, Start, downwind};

fn desert(width: usize, height: usize) -> Settings {
    let mut settings = Settings { model: ModelKind::Continuum, ..Settings::default() };
    (settings.lattice.width, settings.lattice.height) = (width, height);
    settings
}

/// Perfectly even sand, for cases with a known answer.
fn even_desert(width: usize, height: usize, depth: f64) -> Settings {
    let mut settings = desert(width, height);
    (settings.sand.start, settings.sand.depth, settings.continuum.roughness) = (Start::Flat, depth, 0.0);
    settings
}

fn after(settings: Settings, steps: u64) -> Simulation {
    let mut simulation = Simulation::new(settings).unwrap();
    simulation.advance(steps);
    simulation
}

fn pick<T: Copy>(random: &mut Stream, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

fn random_desert(random: &mut Stream, sides: &[usize]) -> Settings {
    let mut settings = desert(pick(random, sides), pick(random, sides));
    settings.seed = random.random();
    settings.lattice.edges = pick(random, Edges::ALL);
    settings.sand.start = pick(random, Start::ALL);
    settings.sand.depth = pick(random, &[0.0, 0.3, 2.0, 20.0, 1000.0]);
    settings.sand.inflow = pick(random, &[0.0, 3.0, 50.0]);
    settings.sand.spacing_cells = 16.0;
    let bearings = [0.0, 90.0, 180.0, 270.0, 45.0, random.random_range(0.0..360.0), random.random_range(0.0..360.0)];
    settings.wind.from_deg = pick(random, &bearings);
    settings.wind.strength = pick(random, &[0.4, 1.0, 1.0, 2.5]);
    settings.plants.growth = pick(random, &[0.0, 0.0, 0.05, 1.0]);
    settings.plants.cover = pick(random, &[0.0, 0.0, 0.4]);
    settings.ground.shape = pick(random, GroundShape::ALL);
    settings.ground.relief = pick(random, &[30.0, 4000.0]);
    let rules = &mut settings.continuum;
    rules.hop_cells = pick(random, &[0.0, 2.2, 5.0, 5.0, 32.0]);
    rules.sides = pick(random, Sides::ALL);
    rules.repose_deg = pick(random, &[5.0, 34.0, 90.0]);
    rules.plant_spread = pick(random, &[0.0, 0.25]);
    rules.creep_diagonal = pick(random, &[0.0, 0.5, 1.0]);
    rules.creep = pick(random, &[0.0, 0.8, 1.0]) * rules.creep_limit(&settings.lattice);
    settings
}

fn random_edit(random: &mut Stream) -> Edit {
    match random.random_range(0..8) {
        0 => Edit::number("sand.depth", pick(random, &[0.0, 1.3, 40.0])),
        1 => Edit::number("wind.from_deg", random.random_range(0.0..360.0)),
        2 => Edit::choice("lattice.edges", pick(random, Edges::NAMES)),
        3 => Edit::number("plants.growth", pick(random, &[0.0, 0.1])),
        4 => Edit::number("wind.strength", pick(random, &[0.0, 1.0, 3.0])),
        5 => Edit::number("continuum.lift", pick(random, &[0.0, 2.0, 20.0])),
        6 => Edit::Sow,
        _ => Edit::ClearPlants,
    }
}

fn assert_invariants(simulation: &Simulation) {
    let (ledger, settings) = (simulation.ledger(), simulation.settings());
    assert_eq!(ledger.start + ledger.added - ledger.removed, ledger.now, "{settings:?}");
    assert!(simulation.layer(Layer::Sand).cells().iter().all(|depth| (0.0..=8000.0).contains(depth)), "{settings:?}");
    assert!(simulation.layer(Layer::Cover).cells().iter().all(|cover| (0.0..=1.0).contains(cover)), "{settings:?}");
}

fn mean(grid: &Grid<f32>) -> f64 {
    grid.cells().iter().map(|&value| f64::from(value)).sum::<f64>() / grid.cells().len() as f64
}

#[test]
fn the_ledger_balances_and_no_depth_is_negative_whatever_is_done() {
    let mut random = Stream::seed_from_u64(1);
    for case in 0..400 {
        let mut simulation = Simulation::new(random_desert(&mut random, &[1, 1, 2, 3, 7, 16, 33])).unwrap();
        simulation.set_engine(if case % 4 == 0 { Engine::Reference } else { Engine::Tuned });
        for _ in 0..6 {
            simulation.advance(5);
            assert_invariants(&simulation);
            simulation.edit(&random_edit(&mut random)).unwrap();
            assert_invariants(&simulation);
        }
    }
}

#[test]
fn a_long_periodic_run_neither_gains_nor_loses_a_grain() {
    let mut settings = desert(48, 40);
    settings.wind.seasons = vec![Season::new(200.0, 7), Season::new(313.0, 5)];
    let ledger = after(settings, 10_000).ledger();
    assert_eq!((ledger.start, ledger.added, ledger.removed, ledger.now), (5760.0, 0.0, 0.0, 5760.0));
}

#[test]
fn sand_above_the_maximum_depth_is_counted_as_removed() {
    let settings = even_desert(32, 8, 1000.0);
    for engine in [Engine::Tuned, Engine::Reference] {
        let mut model = ContinuumModel::new(&settings, &|column, _| (column % 5) as f32);
        model.field.sand.fill(field::MAX_SAND_GRAINS);
        let before = model.total_sand();
        let removed = model.step(&settings, 0, engine).removed;
        assert!(removed > 0.0 && before - removed == model.total_sand());
        assert_eq!(model.field.sand.iter().max(), Some(&field::MAX_SAND_GRAINS));
    }
}

/// The model is chaotic and the two engines use different tanh functions, so they are compared one step at a time.
#[test]
fn the_tuned_path_takes_the_same_step_as_the_reference() {
    let mut random = Stream::seed_from_u64(2);
    let (mut cells, mut cells_apart) = (0, 0);
    for _ in 0..300 {
        let mut settings = random_desert(&mut random, &[1, 2, 5, 19, 40, 70]);
        settings.wind.strength = settings.wind.strength.min(1.0);
        let mut tuned = after(settings, 12);
        let mut reference = tuned.clone();
        reference.set_engine(Engine::Reference);
        tuned.step();
        reference.step();
        for layer in [Layer::Sand, Layer::Cover] {
            let (ours, theirs) = (tuned.layer(layer), reference.layer(layer));
            let apart = ours.cells().iter().zip(theirs.cells()).filter(|(a, b)| (*a - *b).abs() > 1e-3).count();
            // A hop within rounding of a whole number may come down one cell apart, which creep then spreads.
            assert!(apart <= 24 + ours.cells().len() / 50, "{apart} cells differ: {:?}", tuned.settings());
            cells += ours.cells().len();
            cells_apart += apart;
        }
        let (ours, theirs) = (tuned.sand_carried(), reference.sand_carried());
        assert!((ours - theirs).abs() <= 1e-3 * theirs + 1e-2, "{ours} against {theirs}");
    }
    assert!(cells_apart * 1000 < cells, "{cells_apart} of {cells}");
}

#[test]
fn threads_and_vector_instructions_change_no_bit() {
    let pools = [1, 2, 3, 8].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let mut random = Stream::seed_from_u64(3);
    for _ in 0..12 {
        let settings = random_desert(&mut random, &[131, 200, 317]);
        let outcome = |pool: &rayon::ThreadPool, engine| {
            pool.install(|| {
                let mut simulation = Simulation::new(settings.clone()).unwrap();
                simulation.set_engine(engine);
                simulation.advance(10);
                let layers = [Layer::Sand, Layer::Cover].map(|layer| simulation.layer(layer));
                (layers, simulation.ledger(), simulation.sand_carried())
            })
        };
        let portable = outcome(&pools[0], Engine::Portable);
        assert!(pools.iter().all(|pool| outcome(pool, Engine::Tuned) == portable), "{settings:?}");
    }
}

#[test]
fn a_level_sheet_stays_level_and_carries_the_papers_flux() {
    for (depth, lift) in [(10.0, 2.0 * 1.3), (0.5, 0.5)] {
        let mut settings = even_desert(20, 12, depth);
        settings.wind.from_deg = 237.0;
        let simulation = after(settings, 10);
        assert!(simulation.layer(Layer::Sand).cells().iter().all(|&sand| sand == depth as f32));
        assert!((simulation.sand_carried() / (10.0 * 240.0) - 5.0 * lift).abs() < 1e-3);
    }
}

#[test]
fn the_flux_is_in_proportion_to_the_strength_in_every_season() {
    for strength in [0.3, 0.5, 2.7] {
        let mut settings = even_desert(4, 4, 10.0);
        settings.wind.strength = strength;
        settings.wind.seasons = vec![Season::new(270.0, 1), Season { strength: 0.0, ..Season::new(0.0, 1) }];
        let flux = after(settings, 2000).sand_carried() / (1000.0 * 16.0);
        assert!((flux / (13.0 * strength) - 1.0).abs() < 0.01, "{flux} at {strength}");
    }
}

#[test]
fn a_slope_sets_the_hop_and_lift_of_equations_5_and_6() {
    for (from_deg, slope) in [(270.0, 0.1), (0.0, -0.15), (123.0, 0.1), (225.0, -0.05)] {
        let [east, south] = downwind(from_deg);
        let ramp = Grid::from_fn(200, 200, |x, y| (100.0 + slope * (east * x as f64 + south * y as f64)) as f32);
        let mut settings = even_desert(200, 200, 10.0);
        (settings.lattice.edges, settings.wind.from_deg) = (Edges::Open, from_deg);
        let mut simulation = Simulation::with_ground(settings, &ramp).unwrap();
        simulation.step();
        let rise = f64::tanh(3.0 * slope);
        let (lift, hop) = (simulation.sand_moved() / 40_000.0, simulation.sand_carried() / simulation.sand_moved());
        assert!((lift / (2.0 * (1.3 - rise)) - 1.0).abs() < 0.01, "{lift} from {from_deg}");
        assert!((hop / (5.0 * (1.0 + rise)).floor() - 1.0).abs() < 0.01, "{hop} from {from_deg}");
    }
}

/// The centre of the sand and its variance, in columns and rows.
fn moments(simulation: &Simulation) -> [[f64; 2]; 2] {
    let sand = simulation.layer(Layer::Sand);
    let weighted = |value: &dyn Fn([f64; 2]) -> f64| {
        let term = |x, y| sand[(x, y)] * value([x as f64, y as f64]) as f32;
        mean(&Grid::from_fn(sand.width(), sand.height(), term)) / mean(&sand)
    };
    let centre = [0, 1].map(|axis| weighted(&|cell| cell[axis]));
    [centre, [0, 1].map(|axis| weighted(&|cell| (cell[axis] - centre[axis]).powi(2)))]
}

#[test]
fn creep_spreads_a_mound_at_the_diffusion_rate() {
    for (height, variance_per_step) in [(160, 2.0 * 0.14 * (1.0 + 2.0 * 0.5)), (1, 2.0 * 0.14)] {
        let mut settings = even_desert(160, height, 0.0);
        (settings.sand.start, settings.continuum.lift) = (Start::Mound, 0.0);
        let [start, end] = [0, 30].map(|steps| moments(&after(settings.clone(), steps))[1][0]);
        assert!(((end - start) / 30.0 / variance_per_step - 1.0).abs() < 0.005, "{start} to {end}");
    }
}

#[test]
fn a_mound_travels_downwind_alike_at_every_bearing() {
    let distance_and_height = |from_deg: f64| {
        let mut settings = even_desert(192, 192, 0.0);
        (settings.sand.start, settings.lattice.edges, settings.wind.from_deg) = (Start::Mound, Edges::Open, from_deg);
        (settings.sand.heap_height, settings.sand.heap_radius_cells) = (40.0, 24.0);
        let mut simulation = after(settings, 0);
        let start = moments(&simulation)[0];
        simulation.advance(100);
        let (end, [east, south]) = (moments(&simulation)[0], downwind(from_deg));
        let [x, y] = [end[0] - start[0], end[1] - start[1]];
        assert!((x * south - y * east).abs() < 1.5, "drifted to {x}, {y} from {from_deg}");
        [x * east + y * south, simulation.layer(Layer::Sand).cells().iter().copied().fold(0.0, f32::max).into()]
    };
    let along_axis = distance_and_height(270.0);
    assert!(along_axis[0] > 20.0);
    for from_deg in [0.0, 100.0, 157.0, 225.0, 303.0] {
        let oblique = distance_and_height(from_deg);
        assert!((0..2).all(|part| (oblique[part] / along_axis[part] - 1.0).abs() < 0.1), "{oblique:?}, {along_axis:?}");
    }
}

#[test]
fn nothing_moves_in_a_calm() {
    let mut simulation = after(desert(32, 32), 20);
    simulation.edit(&Edit::number("continuum.repose_deg", 90.0)).unwrap();
    simulation.edit(&Edit::number("wind.strength", 0.0)).unwrap();
    let before = simulation.layer(Layer::Sand);
    simulation.advance(20);
    assert_eq!(simulation.layer(Layer::Sand), before);
}

#[test]
fn a_spike_slides_down_to_the_repose_limit() {
    let mut settings = even_desert(128, 1, 0.0);
    (settings.sand.start, settings.sand.heap_height, settings.sand.heap_radius_cells) = (Start::Mound, 200.0, 2.0);
    settings.wind.strength = 0.0;
    let sand = after(settings, 2000).layer(Layer::Sand);
    let steepest = sand.cells().windows(2).map(|pair| (pair[0] - pair[1]).abs()).fold(0.0, f32::max);
    assert!(((f64::from(steepest) * HEIGHT_UNIT_CELLS).atan().to_degrees() - 34.0).abs() < 0.1, "{steepest}");
}

#[test]
fn the_source_feeds_the_upwind_edge_only_and_joined_sides_lose_nothing() {
    for sides in [Sides::Open, Sides::Periodic] {
        let mut settings = even_desert(200, 30, 0.0);
        (settings.lattice.edges, settings.sand.inflow, settings.wind.from_deg) = (Edges::Open, 3.0, 80.0);
        settings.continuum.sides = sides;
        let simulation = after(settings, 8);
        let (ledger, sand) = (simulation.ledger(), simulation.layer(Layer::Sand));
        assert!(ledger.now > 8.0 * 30.0, "{ledger:?}");
        if sides == Sides::Periodic {
            assert!((0..30).all(|row| sand.row(row)[..100].iter().all(|&depth| depth == 0.0)));
        }
        assert_eq!(ledger.removed == 0.0, sides == Sides::Periodic, "{ledger:?}");
    }
}

#[test]
fn plants_on_still_ground_follow_the_papers_map_and_die_back_without_growth() {
    let mut settings = even_desert(8, 8, 0.0);
    (settings.plants.growth, settings.continuum.plant_rate, settings.continuum.plant_seed) = (0.05, 0.1, 0.01);
    let mut simulation = after(settings, 20);
    let geometric_sum = 0.01 * (1.1_f64.powi(20) - 1.0) / 0.1;
    assert!((mean(&simulation.layer(Layer::Cover)) - geometric_sum).abs() < 1e-5);
    simulation.advance(20);
    assert_eq!(mean(&simulation.layer(Layer::Cover)), 1.0);
    assert_eq!(simulation.memory_bytes(), 16 * 64);
    simulation.edit(&Edit::number("plants.growth", 0.0)).unwrap();
    simulation.advance(100);
    assert!((mean(&simulation.layer(Layer::Cover)) - 0.5).abs() < 1e-3);
    simulation.advance(101);
    assert_eq!(simulation.memory_bytes(), 8 * 64);
}

#[test]
fn more_growth_or_hardiness_holds_more_sand_still() {
    let flux = |growth: f64, hardiness: f64| {
        let mut simulation = after(desert(128, 96), 300);
        simulation.edit(&Edit::number("plants.growth", growth)).unwrap();
        simulation.edit(&Edit::number("plants.hardiness", hardiness)).unwrap();
        simulation.advance(400);
        let before = simulation.sand_carried();
        simulation.advance(50);
        simulation.sand_carried() - before
    };
    let [bare, sparse, lush] = [0.0, 0.03, 0.12].map(|growth| flux(growth, 1.0));
    assert!(bare > sparse && sparse > 0.1 * bare && lush < 0.02 * bare, "{bare}, {sparse}, {lush}");
    assert!(flux(0.03, 4.0) < 0.2 * sparse);
}

#[test]
fn unstable_creep_is_refused_with_the_reason() {
    let mut settings = desert(16, 16);
    settings.continuum.creep = 0.2;
    let message = settings.check().unwrap_err().to_string();
    assert!(message.contains("more sand than it holds") && message.ends_with("0.1666"), "{message}");
    settings.lattice.height = 1;
    assert_eq!(settings.check(), Ok(()));
    let mut simulation = after(desert(16, 16), 0);
    assert!(simulation.edit(&Edit::number("continuum.creep_diagonal", 1.0)).is_err());
}
