//! How far a whole pattern moved between two snapshots.

use super::domain::Domain;
use super::spectrum::{FourierTransform, taper_overlaps};
use super::vector::{MeanAxis, Vector, across, add, bearing_deg, dot, length, scale, sub};

/// Two fields whose best correlation is below this are different patterns.
const MIN_CORRELATION: f32 = 0.5;
/// With open edges, a long shift leaves little overlap between the two tapered fields. The correlation is divided by
/// the overlap to compensate, but by no less than this.
const MIN_TAPER_OVERLAP: f32 = 0.5;
/// The penalty in correlation for each wavelength between a shift and the expected one. It breaks ties between crests.
const DEVIATION_PENALTY: f64 = 0.2;
/// Crests count as straight when the correlation falls along them less than this fraction as fast as across them.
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

/// The shift, in cells, that best aligns `earlier` with `now`, to a fraction of a cell.
pub(super) fn shift(
    earlier: &FourierTransform,
    now: &FourierTransform,
    expected: Vector,
    wavelength_cells: f64,
) -> Option<Vector> {
    let correlation = now.correlation(earlier)?;
    // The correlation is circular, so shifts wrap round even where the field does not.
    let shifts = Domain { wraps: [true; 2], ..now.domain };
    let deviation = |cell: usize| shifts.shortest(sub(shifts.coords(cell).map(f64::from), expected));
    let overlaps = [0, 1].map(|axis| taper_overlaps(now.domain, axis));
    let corrected_correlation = |cell: usize| {
        let [x, y] = shifts.coords(cell).map(|at| at as usize);
        correlation[cell] / (overlaps[0][x] * overlaps[1][y]).max(MIN_TAPER_OVERLAP)
    };
    let score = |cell: usize| {
        f64::from(corrected_correlation(cell)) - DEVIATION_PENALTY * length(deviation(cell)) / wavelength_cells
    };
    let candidates = (0..correlation.len()).filter(|&cell| corrected_correlation(cell) >= MIN_CORRELATION);
    let (mut best, _) = candidates.map(|cell| (cell, score(cell))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    // The penalty only selects the peak. Climb to its true maximum, so that the penalty does not bias the result.
    while let Some(higher) = (shifts.neighbours(best).into_iter())
        .max_by(|&a, &b| correlation[a].total_cmp(&correlation[b]))
        .filter(|&next| correlation[next] > correlation[best])
    {
        best = higher;
    }

    let here = f64::from(correlation[best]);
    let [n, ne, e, se, s, sw, w, nw] = shifts.neighbours(best).map(|cell| f64::from(correlation[cell]));
    let rise = [(e - w) / 2.0, (s - n) / 2.0];
    let (xx, yy, xy) = (2.0 * here - e - w, 2.0 * here - n - s, (ne + sw - se - nw) / 4.0);
    let mut sharpest = MeanAxis::default();
    [([1.0, 0.0], xx), ([0.0, 1.0], yy), ([1.0, 1.0], xy), ([1.0, -1.0], -xy)]
        .into_iter()
        .for_each(|(line, weight)| sharpest.add(line, weight));
    let normal = sharpest.direction();
    let curvature = |[x, y]: Vector| xx * x * x + 2.0 * xy * x * y + yy * y * y;
    let whole_cells = add(expected, deviation(best));
    let peak_along = |line: Vector| {
        let fraction = if curvature(line) > 0.0 { (dot(rise, line) / curvature(line)).clamp(-1.0, 1.0) } else { 0.0 };
        scale(line, dot(whole_cells, line) + fraction)
    };
    let is_straight = curvature(across(normal)) <= STRAIGHT_SHARE * curvature(normal);
    Some(add(peak_along(normal), if is_straight { [0.0; 2] } else { peak_along(across(normal)) }))
}
