//! Synthetic surfaces with known answers. Heights are in slabs, a third of a cell.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::analysis::vector::{Vector, across, dot, sub, wrapped};
use crate::analysis::{Snapshot, Winds};
use crate::sim::{Edges, Grid, downwind};

pub const SIDE: usize = 240;
pub const UNIT: f64 = 1.0 / 3.0;
/// Along both axes, near one, on a diagonal, and between.
pub const BEARINGS: [f64; 6] = [270.0, 0.0, 100.0, 225.0, 247.5, 33.0];

pub fn field(height: impl Fn(Vector) -> f64) -> Grid<f32> {
    Grid::from_fn(SIDE, SIDE, |x, y| height([x as f64, y as f64]) as f32)
}

/// Whole slabs, with about as much scatter as the slab model leaves.
pub fn roughened(smooth: &Grid<f32>, seed: u64) -> Grid<f32> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    Grid::from_fn(smooth.width(), smooth.height(), |x, y| {
        let depth = smooth[(x, y)];
        (depth + depth.min(1.0) * random.random_range(-1.0..1.0)).round().max(0.0)
    })
}

pub fn snapshot(sand: &Grid<f32>, edges: Edges, from_degs: &[f64]) -> Snapshot {
    Snapshot::of_sand(sand, edges, UNIT).unwrap().with_winds(Winds::new(from_degs.iter().map(|&deg| (deg, 1.0))))
}

/// `point` as (downwind, across) from `centre`, the short way round the periodic lattice.
pub fn local(point: Vector, centre: Vector, from_deg: f64) -> Vector {
    let offset = sub(point, centre).map(|cells| wrapped(cells, SIDE as f64));
    [dot(offset, downwind(from_deg)), dot(offset, across(downwind(from_deg)))]
}

/// A paraboloid, whose volume is half that of its cylinder.
pub fn dome([u, v]: Vector, radius: f64, height: f64) -> f64 {
    height * (1.0 - (u * u + v * v) / (radius * radius)).max(0.0)
}

/// A cross-section with its crest at 0, rising at 10° and falling at 32°.
pub fn wedge(u: f64, height: f64) -> f64 {
    let slope_deg: f64 = if u < 0.0 { 10.0 } else { 32.0 };
    (height - u.abs() * slope_deg.to_radians().tan() / UNIT).max(0.0)
}

/// A crescent 60 cells wide and 18 slabs high whose tips lie `horn_offset` cells downwind of its summit.
pub fn crescent([u, v]: Vector, horn_offset: f64) -> f64 {
    let out = (v / 30.0).powi(2);
    wedge(u - horn_offset * out, 18.0 * (1.0 - out))
}

/// Rounded ridges 24 slabs high, where `phase` counts crests.
pub fn sine_ridges(phase: f64) -> f64 {
    12.0 + 12.0 * (std::f64::consts::TAU * phase).cos()
}

/// The wave vector of ridges that fit `counts` times across and down the lattice.
pub fn wave(counts: [i32; 2]) -> Vector {
    counts.map(|count| f64::from(count) / SIDE as f64)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

#[track_caller]
pub fn assert_bearing(found_deg: Option<f64>, expected_deg: f64, period_deg: f64, tolerance_deg: f64) {
    assert_near(expected_deg + wrapped(found_deg.unwrap() - expected_deg, period_deg), expected_deg, tolerance_deg);
}
