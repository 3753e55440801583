//! Crest lines: the mid-lines of the bands where the dunes are most convex.

use serde::Serialize;

use super::Window;
use super::basins::NOBODY;
use super::frame::Frame;
use super::relief::{Relief, quantile};
use super::skeleton::Skeleton;
use super::vector::{MeanAxis, Vector, add, length, scale, sub, unit};

/// The radius of smoothing, as a share of a dune's flank. With less, a flat top has a crest along each edge.
const RADIUS_SHARE: f64 = 0.22;
/// Cells are sampled so that the radius is about this many samples.
const SAMPLED_RADIUS: f64 = 2.5;
/// Samples from one point of a line to the next.
const CHORD_SAMPLES: usize = 5;
/// A crest is at least this share as convex as the field's sharp ones.
const CONVEX_SHARE: f32 = 0.25;
/// A line that leads nowhere is a crest only if it is this many radii long.
const LEAST_RADII: usize = 4;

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

/// How the crests run on the whole.
#[derive(Default)]
pub(super) struct Trend {
    pub axis: MeanAxis,
    /// The mean direction in which crests rise: upwind along a barchan's horns, and downwind along a parabolic's arms.
    pub climb: Vector,
}

/// `owners` says which cells are in dunes.
pub(super) fn trace(relief: &Relief, owners: &[u32], flank_cells: f64, window: Window) -> (Crests, Trend) {
    let whole = relief.frame;
    if whole.is_profile() || !relief.has_dunes() {
        return Default::default();
    }
    // Large dunes are traced on a sample of the cells, which loses nothing that smoothing would keep.
    let radius_cells = (RADIUS_SHARE * flank_cells).min(whole.sides[0].max(whole.sides[1]) as f64);
    let stride = (radius_cells / SAMPLED_RADIUS).round().max(1.0);
    let frame = Frame { sides: whole.sides.map(|side| ((side as f64 / stride) as usize).max(side.min(8))), ..whole };
    let radius = ((radius_cells / stride).round() as usize).max(1);
    let sampled = |cell: usize| {
        let place = frame.place(cell);
        [0, 1].map(|axis| (2 * place[axis] as usize + 1) * whole.sides[axis] / (2 * frame.sides[axis]))
    };
    let samples = (0..frame.cell_count()).map(sampled).map(|[x, y]| y * whole.sides[0] + x);
    let (heights, on_dune): (Vec<f32>, Vec<bool>) =
        samples.map(|cell| (relief.heights[cell], owners[cell] != NOBODY)).unzip();

    let smooth = frame.blurred(&heights, radius);
    let Some(bands) = convex_bands(frame, &smooth, &on_dune, radius) else { return Default::default() };
    let skeleton = Skeleton::of(frame, bands, LEAST_RADII * radius);

    let place = |cell: usize| sampled(cell).map(|at| at as f64);
    let on_lattice = |cell: usize| add(place(cell), [window.column as f64, window.row as f64]);
    // Thinning draws a line back from an open edge by about half the width of its band.
    let inland = |&cell: &usize| !frame.near_open_edge(frame.place(cell), 4 * radius as i32);
    let mut crests = Crests {
        terminations: skeleton.ends().filter(inland).map(on_lattice).collect(),
        junctions: skeleton.forks().map(on_lattice).collect(),
        ..Crests::default()
    };
    let (mut trend, mut climbed) = (Trend::default(), f64::MIN_POSITIVE);
    for cells in skeleton.lines() {
        // Chords of several cells have the line's true length and bearing, which single steps do not.
        let chords = (cells.len() - 1).div_ceil(CHORD_SAMPLES);
        let mut points = vec![on_lattice(cells[0])];
        for chord in 0..chords {
            let part = &cells[chord * (cells.len() - 1) / chords..=(chord + 1) * (cells.len() - 1) / chords];
            let steps = part.windows(2).map(|pair| whole.shortest(sub(place(pair[1]), place(pair[0]))));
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

/// The cells of dunes that stand well above their surroundings, and the flat tops that such cells enclose.
fn convex_bands(frame: Frame, smooth: &[f32], on_dune: &[bool], radius: usize) -> Option<Vec<bool>> {
    let mut convexity = frame.blurred(smooth, 2 * radius);
    for ((broad, fine), &on_dune) in convexity.iter_mut().zip(smooth).zip(on_dune) {
        *broad = if on_dune { fine - *broad } else { f32::MIN };
    }
    let convex: Vec<f32> = convexity.iter().copied().filter(|&convex| convex > 0.0).collect();
    let least = CONVEX_SHARE * (!convex.is_empty()).then(|| quantile(&convex, 0.9))?;
    // Low ground spreads out from what is truly hollow, and so cannot get in between the two edges of a flat top.
    let mut bands: Vec<bool> = convexity.iter().map(|&convex| convex > -least).collect();
    let is_flat = |bands: &[bool], cell: usize| bands.get(cell) == Some(&true) && convexity[cell] <= least;
    let beside = |cell: usize| frame.neighbours(cell).into_iter().step_by(2);
    let is_shore = |&cell: &usize| is_flat(&bands, cell) && beside(cell).any(|next| bands.get(next) != Some(&true));
    let mut waiting: Vec<usize> = (0..bands.len()).filter(is_shore).collect();
    while let Some(cell) = waiting.pop() {
        if std::mem::take(&mut bands[cell]) {
            waiting.extend(beside(cell).filter(|&next| is_flat(&bands, next)));
        }
    }
    Some(bands)
}
