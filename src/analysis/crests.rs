//! Crest lines: the mid-lines of the bands where the dunes are most convex.

use serde::Serialize;

use super::Window;
use super::relief::{Relief, quantile};
use super::skeleton::Skeleton;
use super::vector::{MeanAxis, Vector, add, length, scale, sub, unit};

/// The radius of smoothing, as a share of a dune's flank.
const RADIUS_SHARE: f64 = 0.25;
/// A crest is at least this share as convex as the field's sharp ones.
const CONVEX_SHARE: f32 = 0.25;
/// A line that leads nowhere is a crest only if it is this many radii long.
const LEAST_RADII: usize = 5;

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

pub(super) fn trace(relief: &Relief, flank_cells: f64, window: Window) -> (Crests, Trend) {
    let frame = relief.frame;
    if frame.is_profile() || !relief.has_dunes() {
        return Default::default();
    }
    let radius = ((RADIUS_SHARE * flank_cells).round() as usize).clamp(1, frame.sides[0].max(frame.sides[1]));
    let smooth = frame.blurred(&relief.heights, radius);
    let mut convexity = frame.blurred(&smooth, radius + radius / 2);
    convexity.iter_mut().zip(&smooth).for_each(|(broad, fine)| *broad = fine - *broad);
    let on_dunes = || convexity.iter().zip(&relief.heights).map(|(&convex, &height)| (convex, height > relief.outline));
    let convex: Vec<f32> =
        on_dunes().filter(|&(convex, high)| high && convex > 0.0).map(|(convex, _)| convex).collect();
    if convex.is_empty() {
        return Default::default();
    }
    let least = CONVEX_SHARE * quantile(&convex, 0.9);
    let band = on_dunes().map(|(convex, high)| high && convex > least).collect();
    let skeleton = Skeleton::of(frame, band, LEAST_RADII * radius);

    let place = |cell: usize| frame.place(cell).map(f64::from);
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
        let chords = (cells.len() - 1).div_ceil((2 * radius).max(5));
        let mut points = vec![on_lattice(cells[0])];
        for chord in 0..chords {
            let part = &cells[chord * (cells.len() - 1) / chords..=(chord + 1) * (cells.len() - 1) / chords];
            let steps = part.windows(2).map(|pair| frame.shortest(sub(place(pair[1]), place(pair[0]))));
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
