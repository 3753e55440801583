//! The main dune of a bed, and the eddies over it.

use std::ops::Range;

use super::mesh::Mesh;
use crate::sim::{Grid, SlabRules};

/// A lee slope ends where the ground has risen again by this fraction of its fall.
const RECOVERY: f64 = 0.25;
/// A smaller fall does not count as a dune.
const MIN_HEIGHT_M: f64 = 0.01;

/// The lines of the grid that mark the dune with the greatest fall in its lee.
#[derive(Clone, Copy)]
pub(super) struct Landmarks {
    pub crest: usize,
    /// Where the slab model's shadow would leave the lee slope, upwind of the eddy's core.
    pub brink: usize,
    /// The first of the lowest points in the lee.
    pub trough: usize,
    /// The first line after the lee eddy, if there is one.
    pub past_eddy: Option<usize>,
}

impl Landmarks {
    pub fn of(mesh: &Mesh, stream: &Grid<f64>) -> Option<Self> {
        let heights_m = mesh.node_heights_m.row(0);
        let trough_after = |crest: usize| {
            let mut trough = crest;
            for (i, &height_m) in heights_m.iter().enumerate().skip(crest) {
                if height_m - heights_m[trough] > RECOVERY * (heights_m[crest] - heights_m[trough]) {
                    break;
                }
                // The margin keeps rounding from moving the trough along level ground.
                trough = if height_m < heights_m[trough] - 1e-6 { i } else { trough };
            }
            trough
        };
        let fall_m = |&(crest, trough): &(usize, usize)| heights_m[crest] - heights_m[trough];
        let lees =
            (1..mesh.lines - 1).filter(|&i| heights_m[i + 1] < heights_m[i] - 1e-6).map(|i| (i, trough_after(i)));
        let (crest, trough) =
            lees.filter(|lee| fall_m(lee) >= MIN_HEIGHT_M).max_by(|a, b| fall_m(a).total_cmp(&fall_m(b)))?;
        let lee_eddy = eddies(stream)
            .into_iter()
            .filter(|eddy| eddy.core.0 > crest && eddy.lines.start <= trough)
            .max_by_key(|eddy| eddy.lines.len());
        let brink = brink(mesh, crest, lee_eddy.as_ref().map_or(trough, |eddy| eddy.core.0.min(trough)));
        Some(Self { crest, brink, trough, past_eddy: lee_eddy.map(|eddy| eddy.lines.end) })
    }
}

/// The line from `crest` to `last` that casts the deepest shadow on the others, or the crest if there is no shadow.
fn brink(mesh: &Mesh, crest: usize, last: usize) -> usize {
    let slope = SlabRules::default().shadow_deg.to_radians().tan();
    let shadow_intercept_m = |i: usize| mesh.node_heights_m[(i, 0)] + slope * mesh.distances_m[i];
    let (mut caster, mut brink, mut deepest_m) = (crest, crest, 0.0);
    for i in crest..=last {
        let depth_m = shadow_intercept_m(caster) - shadow_intercept_m(i);
        if depth_m < 0.0 {
            caster = i;
        } else if depth_m > deepest_m {
            (brink, deepest_m) = (caster, depth_m);
        }
    }
    brink
}

/// Recirculating air next to the bed, where the stream function is negative.
pub(super) struct Eddy {
    pub lines: Range<usize>,
    /// The node that it turns about.
    pub core: (usize, usize),
}

/// From upwind to downwind.
pub(super) fn eddies(stream: &Grid<f64>) -> Vec<Eddy> {
    let by_value = |a: &(usize, usize), b: &(usize, usize)| stream[*a].total_cmp(&stream[*b]);
    let lowest: Vec<_> =
        (0..stream.width()).filter_map(|i| (0..stream.height()).map(|j| (i, j)).min_by(by_value)).collect();
    (lowest.chunk_by(|&a, &b| (stream[a] < 0.0) == (stream[b] < 0.0)))
        .filter_map(|run| {
            let core = run.iter().copied().min_by(by_value).filter(|&core| stream[core] < 0.0)?;
            Some(Eddy { lines: run[0].0..run[0].0 + run.len(), core })
        })
        .collect()
}
