//! How far a whole pattern moved between two snapshots.

use super::frame::Frame;
use super::spectrum::{Transform, taper_overlaps};
use super::vector::{MeanAxis, Vector, across, add, bearing_deg, dot, length, scale, sub};

/// Two fields that correlate less than this at their best are different patterns.
const LEAST_CORRELATION: f32 = 0.5;
/// Long moves between open edges compare little of the two fields, and are made up for only this far.
const LEAST_TAPER_OVERLAP: f32 = 0.5;
/// Correlation forfeited for each wavelength that a move is from the expected one. It settles ties between crests.
const SURPRISE_COST: f64 = 0.2;
/// Crests are straight when the correlation falls along them less than this share as fast as across them.
const STRAIGHT_SHARE: f64 = 0.03;

/// The velocity of the whole pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Migration {
    /// Its speed. Straight crests show only the part that is across them.
    pub speed_cells_per_step: f64,
    /// The compass bearing that it moves towards.
    pub toward_deg: f64,
}

impl Migration {
    pub(super) fn at(velocity: Vector) -> Self {
        Self { speed_cells_per_step: length(velocity), toward_deg: bearing_deg(velocity) }
    }
}

/// The move, in cells, that best lays `earlier` on `now`, to a fraction of a cell.
pub(super) fn shift(earlier: &Transform, now: &Transform, expected: Vector, wavelength_cells: f64) -> Option<Vector> {
    let correlation = now.correlation(earlier)?;
    // Moves wrap round even where the field does not.
    let moves = Frame { wraps: [true; 2], ..now.frame };
    let surprise = |cell: usize| moves.shortest(sub(moves.place(cell).map(f64::from), expected));
    let overlaps = [0, 1].map(|axis| taper_overlaps(now.frame, axis));
    let likeness = |cell: usize| {
        let [x, y] = moves.place(cell).map(|at| at as usize);
        correlation[cell] / (overlaps[0][x] * overlaps[1][y]).max(LEAST_TAPER_OVERLAP)
    };
    let score = |cell: usize| f64::from(likeness(cell)) - SURPRISE_COST * length(surprise(cell)) / wavelength_cells;
    let alike = (0..correlation.len()).filter(|&cell| likeness(cell) >= LEAST_CORRELATION);
    let (mut best, _) = alike.map(|cell| (cell, score(cell))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    // The cost has chosen the hill. It must not also pull the answer off the summit.
    while let Some(higher) = (moves.neighbours(best).into_iter())
        .max_by(|&a, &b| correlation[a].total_cmp(&correlation[b]))
        .filter(|&next| correlation[next] > correlation[best])
    {
        best = higher;
    }

    let here = f64::from(correlation[best]);
    let [n, ne, e, se, s, sw, w, nw] = moves.neighbours(best).map(|cell| f64::from(correlation[cell]));
    let rise = [(e - w) / 2.0, (s - n) / 2.0];
    let (xx, yy, xy) = (2.0 * here - e - w, 2.0 * here - n - s, (ne + sw - se - nw) / 4.0);
    let mut sharpest = MeanAxis::default();
    [([1.0, 0.0], xx), ([0.0, 1.0], yy), ([1.0, 1.0], xy), ([1.0, -1.0], -xy)]
        .into_iter()
        .for_each(|(line, weight)| sharpest.add(line, weight));
    let normal = sharpest.direction();
    let curvature = |[x, y]: Vector| xx * x * x + 2.0 * xy * x * y + yy * y * y;
    let whole_cells = add(expected, surprise(best));
    let summit_along = |line: Vector| {
        let fraction = if curvature(line) > 0.0 { (dot(rise, line) / curvature(line)).clamp(-1.0, 1.0) } else { 0.0 };
        scale(line, dot(whole_cells, line) + fraction)
    };
    let is_straight = curvature(across(normal)) <= STRAIGHT_SHARE * curvature(normal);
    Some(add(summit_along(normal), if is_straight { [0.0; 2] } else { summit_along(across(normal)) }))
}
