//! The tuned path agrees statistically with the reference, and its bands leave no artefacts.

use std::f64::consts::TAU;

use super::{desert, start};
use crate::sim::{Edges, Engine, Grid, GroundShape, Layer, Settings, Start, downwind};

const SEEDS: u64 = 6;
const MEASURES: [&str; 4] = ["height", "spacing", "bare fraction", "flux"];

/// Root-mean-square height, spacing along the wind, bare fraction and flux, after `steps`.
fn measures(settings: &Settings, engine: Engine, steps: u64) -> [f64; 4] {
    let mut simulation = start(settings, engine);
    simulation.advance(steps - 20);
    let carried = simulation.sand_carried();
    simulation.advance(20);
    let sand = simulation.layer(Layer::Sand);
    let cells = sand.cells().len() as f64;
    let mean = simulation.ledger().now / cells;
    let variance = sand.cells().iter().map(|&slabs| (f64::from(slabs) - mean).powi(2)).sum::<f64>() / cells;
    let bare = sand.cells().iter().filter(|&&slabs| slabs == 0.0).count() as f64 / cells;
    [
        variance.sqrt(),
        spacing(&sand, variance, settings.wind.from_deg),
        bare,
        (simulation.sand_carried() - carried) / cells / 20.0,
    ]
}

/// The wavelength of the sine wave that has the same variance and the same mean square slope.
fn spacing(sand: &Grid<f32>, variance: f64, from_deg: f64) -> f64 {
    let [east, south] = downwind(from_deg).map(|part| (4.0 * part).round());
    let shift = |position: usize, by: f64, len: usize| (position as f64 + by).rem_euclid(len as f64) as usize;
    let rises = Grid::from_fn(sand.width(), sand.height(), |column, row| {
        f64::from(sand[(shift(column, east, sand.width()), shift(row, south, sand.height()))] - sand[(column, row)])
            .powi(2)
    });
    TAU * east.hypot(south) * (variance * rises.cells().len() as f64 / rises.cells().iter().sum::<f64>()).sqrt()
}

fn mean_and_deviation(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let count = values.clone().count() as f64;
    let mean = values.clone().sum::<f64>() / count;
    (mean, (values.map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt())
}

/// The two means must be closer than two standard deviations between seeds.
fn assert_agreement(settings: &Settings, steps: u64) {
    let [reference, tuned] = [Engine::Reference, Engine::Tuned].map(|engine| {
        (0..SEEDS).map(|seed| measures(&Settings { seed, ..settings.clone() }, engine, steps)).collect::<Vec<_>>()
    });
    for (measure, name) in MEASURES.iter().enumerate() {
        let [(expected, spread), (found, own_spread)] =
            [&reference, &tuned].map(|runs| mean_and_deviation(runs.iter().map(|run| run[measure])));
        println!("{name}: reference {expected:.4} ± {spread:.4}, tuned {found:.4} ± {own_spread:.4}");
        assert!((found - expected).abs() <= 2.0 * spread.max(own_spread), "{name}");
    }
}

#[test]
fn thin_sand_agrees_with_the_reference() {
    let mut settings = desert(192, 128, 2.0, 270.0, 0);
    (settings.sand.start, settings.sand.spacing_cells) = (Start::Patchy, 64.0);
    assert_agreement(&settings, 200);
}

#[test]
fn deep_sand_in_an_oblique_wind_agrees_with_the_reference() {
    assert_agreement(&desert(128, 128, 8.0, 235.0, 0), 200);
}

#[test]
fn plants_on_open_uneven_ground_agree_with_the_reference() {
    let mut settings = desert(128, 128, 4.0, 20.0, 0);
    (settings.lattice.edges, settings.sand.inflow, settings.plants.growth) = (Edges::Open, 3.0, 0.05);
    (settings.ground.shape, settings.ground.relief) = (GroundShape::Hill, 8.0);
    assert_agreement(&settings, 100);
}

/// The power of `profile` at the bands' period and its harmonics, relative to the power at nearby periods.
fn stripe_strength(profile: &[f64]) -> f64 {
    let len = profile.len();
    let power = |waves: usize| {
        let turns = profile.iter().enumerate().map(|(cell, value)| (value, TAU * (waves * cell) as f64 / len as f64));
        let (sin, cos) =
            turns.fold((0.0, 0.0), |(sin, cos), (value, angle)| (sin + value * angle.sin(), cos + value * angle.cos()));
        sin * sin + cos * cos
    };
    let stripes = [32, 16, 8, 4].map(|period| {
        let waves = len / period;
        power(waves) * 8.0 / (1..=4).map(|apart| power(waves - apart) + power(waves + apart)).sum::<f64>()
    });
    stripes.iter().sum::<f64>() / 4.0
}

#[test]
fn band_borders_leave_no_stripe_in_height_or_flux() {
    for (from_deg, edges) in [(270.0, Edges::Periodic), (270.0, Edges::Open), (250.0, Edges::Periodic)] {
        let mut settings = desert(64, 256, 30.0, from_deg, 1);
        // A strong speed-up keeps the sheet level, so that no dune hides a stripe.
        (settings.slab.speedup_linear, settings.lattice.edges, settings.sand.inflow) = (0.8, edges, 5.0);
        let mut simulation = start(&settings, Engine::Tuned);
        let (mut heights, mut turnover) = (vec![0.0; 256], vec![0.0; 256]);
        let mut before = simulation.layer(Layer::Sand);
        for _ in 0..600 {
            simulation.step();
            let sand = simulation.layer(Layer::Sand);
            for row in 0..256 {
                heights[row] += sand.row(row).iter().map(|&slabs| f64::from(slabs)).sum::<f64>();
                // Slabs lifted and landed in a row, which is its flux over the length of a flight.
                turnover[row] += sand
                    .row(row)
                    .iter()
                    .zip(before.row(row))
                    .map(|(now, then)| f64::from(now - then).abs())
                    .sum::<f64>();
            }
            before = sand;
        }
        // A quarter of a slab, and a tenth of the flux.
        let (faint_height, faint_flux) = (0.25 * 600.0 * 64.0, 0.1 * turnover.iter().sum::<f64>() / 256.0);
        for (name, mut profile, faint) in [("height", heights, faint_height), ("flux", turnover, faint_flux)] {
            let stripe = stripe_strength(&profile);
            // The measure must detect a faint stripe that is added on purpose.
            profile.iter_mut().step_by(32).for_each(|row| *row += faint);
            let with_stripe = stripe_strength(&profile);
            println!("{name} from {from_deg}°, {edges:?}: {stripe:.2}, and {with_stripe:.0} with a stripe added");
            assert!(stripe < 10.0 && with_stripe > 10.0, "{name} from {from_deg}°, {edges:?}");
        }
    }
}
