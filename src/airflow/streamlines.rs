//! Streamlines, as contours of the stream function. They cannot cross, and those in an eddy close exactly.

use super::flow::lerp;
use super::landmarks::eddies;
use super::{Flow, Vector};

/// The lowest open streamline's height at the inlet, as a multiple of the relief. Higher ones are further apart.
const LOWEST_IN_RELIEFS: f64 = 0.08;
const OPEN_LINES: usize = 12;
/// The contour values of an eddy's loops, as fractions of the value at its core. The first is nearly its outline.
const LOOP_SHARES: [f64; 4] = [0.01, 0.25, 0.55, 0.85];
/// An eddy whose core is lower than this multiple of the relief gets only its outline.
const SMALL_EDDY_IN_RELIEFS: f64 = 0.06;

/// Its points are in the order of the flow. A closed loop ends on its first point.
#[derive(Clone, Debug)]
pub(crate) struct Streamline {
    pub points_m: Vec<[f64; 2]>,
    /// One for each point.
    pub speeds_m_s: Vec<f64>,
    pub is_eddy: bool,
}

type Node = (usize, usize);

impl Flow {
    /// Streamlines over the length of the profile.
    pub fn streamlines(&self) -> Vec<Streamline> {
        self.streamlines_over(self.bed.span_m)
    }

    /// Streamlines between two distances.
    pub fn streamlines_over(&self, span_m: [f64; 2]) -> Vec<Streamline> {
        let (mesh, stream, relief_m) = (&self.mesh, &self.solution.stream_m2_s, self.bed.relief_m);
        let clearance_m = |(i, j): Node| mesh.node_heights_m[(i, j)] - mesh.node_heights_m[(i, 0)];
        // Over low ground the lines are spaced as if it were higher, or they would merge in a picture of the whole
        // profile.
        let lowest_m = LOWEST_IN_RELIEFS * relief_m.max((self.bed.span_m[1] - self.bed.span_m[0]) / 40.0);
        let open = (1..=OPEN_LINES).filter_map(|line| {
            let height_m = lowest_m * (line as f64).powf(1.5);
            let j = (0..mesh.layers).find(|&j| clearance_m((0, j + 1)) > height_m)?;
            let share = (height_m - clearance_m((0, j))) / mesh.thickness_m(0, j);
            Some(((0, j), lerp(stream[(0, j)], stream[(0, j + 1)], share)))
        });
        let loops = eddies(stream).into_iter().flat_map(|eddy| {
            let count = if clearance_m(eddy.core) < SMALL_EDDY_IN_RELIEFS * relief_m { 1 } else { LOOP_SHARES.len() };
            LOOP_SHARES[..count].iter().map(move |share| (eddy.core, share * stream[eddy.core]))
        });
        let mut streamlines = Vec::new();
        for (start, value) in open.chain(loops) {
            for points_m in clip(&round_corners(&self.contour(start, value)), span_m) {
                let speeds_m_s = points_m.iter().map(|&point| self.speed_m_s(point)).collect();
                streamlines.push(Streamline { points_m, speeds_m_s, is_eddy: value < 0.0 });
            }
        }
        streamlines
    }

    /// Traces the contour `value` from its first crossing above node `(i, j)`, with greater values on the left, until
    /// it reaches the outlet or closes.
    fn contour(&self, (i, j): Node, value: f64) -> Vec<Vector> {
        let (mesh, stream) = (&self.mesh, &self.solution.stream_m2_s);
        let Some(j) = (j..mesh.layers).find(|&j| stream[(i, j + 1)] > value) else { return Vec::new() };
        let first = ((i, j), (i, j + 1));
        let (mut edge, mut points_m) = (first, Vec::new());
        loop {
            let (right, left) = edge;
            let share = (value - stream[right]) / (stream[left] - stream[right]);
            let (from_m, to_m) = (mesh.node_m(right.0, right.1), mesh.node_m(left.0, left.1));
            points_m.push([0, 1].map(|part| lerp(from_m[part], to_m[part], share)));
            let ahead = |(i, j): Node| {
                let node = ((i + left.1).checked_sub(right.1)?, (j + right.0).checked_sub(left.0)?);
                (node.0 < mesh.lines && node.1 <= mesh.layers).then_some(node)
            };
            edge = match (ahead(right), ahead(left)) {
                _ if edge == first && points_m.len() > 1 => return points_m,
                (Some(next_right), _) if stream[next_right] > value => (right, next_right),
                (_, Some(next_left)) if stream[next_left] <= value => (next_left, left),
                (Some(next_right), Some(next_left)) => (next_right, next_left),
                _ => return points_m,
            };
        }
    }
}

/// One round of Chaikin's corner cutting. A loop stays closed.
fn round_corners(points: &[Vector]) -> Vec<Vector> {
    let cut = |pair: &[Vector]| [0.25, 0.75].map(|share| [0, 1].map(|part| lerp(pair[0][part], pair[1][part], share)));
    let mut rounded: Vec<Vector> = points.windows(2).flat_map(cut).collect();
    if points.first() == points.last() {
        rounded.extend(rounded.first().copied());
    }
    rounded
}

/// The parts of a line that lie between two distances.
fn clip(points: &[Vector], [from_m, to_m]: [f64; 2]) -> Vec<Vec<Vector>> {
    let mut parts: Vec<Vec<Vector>> = Vec::new();
    for pair in points.windows(2) {
        let ([x0, z0], [x1, z1]) = (pair[0], pair[1]);
        if x0.max(x1) <= from_m || x0.min(x1) >= to_m {
            continue;
        }
        let [start, end] = [pair[0], pair[1]].map(|point| match point[0].clamp(from_m, to_m) {
            x if x == point[0] => point,
            x => [x, lerp(z0, z1, (x - x0) / (x1 - x0))],
        });
        match parts.last_mut() {
            Some(part) if part.last() == Some(&start) => part.push(end),
            _ => parts.push(vec![start, end]),
        }
    }
    parts
}
