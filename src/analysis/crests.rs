//! Crest lines: the mid-lines of the bands where the dunes are most convex.

use serde::Serialize;

use super::Window;
use super::basins::NO_DUNE;
use super::domain::Domain;
use super::relief::{Relief, quantile};
use super::skeleton::Skeleton;
use super::vector::{MeanAxis, Vector, add, length, scale, sub, unit};

/// The smoothing radius, as a fraction of a dune's flank. With less, a flat top has a crest along each edge.
const RADIUS_SHARE: f64 = 0.22;
/// The field is subsampled so that the smoothing radius is about this many samples.
const SAMPLED_RADIUS: f64 = 2.5;
/// Samples from one point of a line to the next.
const CHORD_SAMPLES: usize = 5;
/// A crest is at least this fraction as convex as the field's 90th percentile.
const CONVEX_SHARE: f32 = 0.25;
/// A line with a free end is a crest only if it is this many smoothing radii long.
const MIN_LENGTH_IN_RADII: usize = 4;

/// The crest lines of a field. A one-dimensional field has none.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Crests {
    /// Each line as (column, row) points, from a termination or junction to the next. A line that crosses a periodic
    /// edge carries on past it, so wrap its points before drawing them.
    pub lines: Vec<Vec<[f64; 2]>>,
    /// Where a crest ends, other than at an open edge.
    pub terminations: Vec<[f64; 2]>,
    /// Where crests meet.
    pub junctions: Vec<[f64; 2]>,
    /// The length of all the lines.
    pub length_cells: f64,
}

/// The overall direction of the crests.
#[derive(Default)]
pub(super) struct CrestTrend {
    pub axis: MeanAxis,
    /// The mean direction in which crests rise: upwind along a barchan's horns, and downwind along a parabolic's arms.
    pub climb: Vector,
}

/// Finds the crest lines. `owners` says which cells are in dunes.
pub(super) fn trace(relief: &Relief, owners: &[u32], flank_cells: f64, window: Window) -> (Crests, CrestTrend) {
    let full_domain = relief.domain;
    if full_domain.is_profile() || !relief.has_dunes() {
        return Default::default();
    }
    // Large dunes are traced on a sample of the cells, which loses nothing that smoothing would keep.
    let radius_cells = (RADIUS_SHARE * flank_cells).min(full_domain.sides[0].max(full_domain.sides[1]) as f64);
    let stride = (radius_cells / SAMPLED_RADIUS).round().max(1.0);
    let domain = Domain {
        sides: full_domain.sides.map(|side| ((side as f64 / stride) as usize).max(side.min(8))),
        ..full_domain
    };
    let radius = ((radius_cells / stride).round() as usize).max(1);
    let sampled = |cell: usize| {
        let coords = domain.coords(cell);
        [0, 1].map(|axis| (2 * coords[axis] as usize + 1) * full_domain.sides[axis] / (2 * domain.sides[axis]))
    };
    let samples = (0..domain.cell_count()).map(sampled).map(|[x, y]| y * full_domain.sides[0] + x);
    let (heights, on_dune): (Vec<f32>, Vec<bool>) =
        samples.map(|cell| (relief.heights[cell], owners[cell] != NO_DUNE)).unzip();

    let smooth = domain.blurred(&heights, radius);
    let Some(bands) = convex_bands(domain, &smooth, &on_dune, radius) else { return Default::default() };
    let skeleton = Skeleton::of(domain, bands, MIN_LENGTH_IN_RADII * radius);

    let coords = |cell: usize| sampled(cell).map(|at| at as f64);
    let on_lattice = |cell: usize| add(coords(cell), [window.column as f64, window.row as f64]);
    // Thinning shortens a line at an open edge by about half the width of its band.
    let is_interior = |&cell: &usize| !domain.near_open_edge(domain.coords(cell), 4 * radius as i32);
    let mut crests = Crests {
        terminations: skeleton.ends().filter(is_interior).map(on_lattice).collect(),
        junctions: skeleton.forks().map(on_lattice).collect(),
        ..Crests::default()
    };
    let (mut trend, mut climbed) = (CrestTrend::default(), f64::MIN_POSITIVE);
    for cells in skeleton.lines() {
        // Chords of several cells give the line's true length and bearing, which single steps do not.
        let chords = (cells.len() - 1).div_ceil(CHORD_SAMPLES);
        let mut points = vec![on_lattice(cells[0])];
        for chord in 0..chords {
            let part = &cells[chord * (cells.len() - 1) / chords..=(chord + 1) * (cells.len() - 1) / chords];
            let steps = part.windows(2).map(|pair| full_domain.shortest(sub(coords(pair[1]), coords(pair[0]))));
            let offset = steps.fold([0.0; 2], add);
            let (from, to) = (f64::from(smooth[part[0]]), f64::from(smooth[part[part.len() - 1]]));
            points.push(add(points[chord], offset));
            crests.length_cells += length(offset);
            trend.axis.add(offset, length(offset) * (from + to));
            trend.climb = add(trend.climb, scale(unit(offset), to - from));
            climbed += (to - from).abs();
        }
        crests.lines.push(points);
    }
    trend.climb = scale(trend.climb, 1.0 / climbed);
    (crests, trend)
}

/// Marks the dune cells that stand well above their surroundings, and the flat tops that such cells enclose.
fn convex_bands(domain: Domain, smooth: &[f32], on_dune: &[bool], radius: usize) -> Option<Vec<bool>> {
    let mut convexity = domain.blurred(smooth, 2 * radius);
    for ((broad, fine), &on_dune) in convexity.iter_mut().zip(smooth).zip(on_dune) {
        *broad = if on_dune { fine - *broad } else { f32::MIN };
    }
    let convex: Vec<f32> = convexity.iter().copied().filter(|&convex| convex > 0.0).collect();
    let threshold = CONVEX_SHARE * (!convex.is_empty()).then(|| quantile(&convex, 0.9))?;
    // Flat cells are removed by a flood fill from concave ground, which cannot get between the two edges of a flat top.
    let mut bands: Vec<bool> = convexity.iter().map(|&convex| convex > -threshold).collect();
    let is_flat = |bands: &[bool], cell: usize| bands.get(cell) == Some(&true) && convexity[cell] <= threshold;
    let beside = |cell: usize| domain.neighbours(cell).into_iter().step_by(2);
    let is_flat_border =
        |&cell: &usize| is_flat(&bands, cell) && beside(cell).any(|next| bands.get(next) != Some(&true));
    let mut stack: Vec<usize> = (0..bands.len()).filter(is_flat_border).collect();
    while let Some(cell) = stack.pop() {
        if std::mem::take(&mut bands[cell]) {
            stack.extend(beside(cell).filter(|&next| is_flat(&bands, next)));
        }
    }
    Some(bands)
}
