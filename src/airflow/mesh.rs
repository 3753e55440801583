//! The staggered grid: vertical lines, crossed by levels that follow the bed and flatten towards the top.
//!
//! ```text
//!   node ── floor ── node       (i, j) names the node at the lower left, the side above it, the floor to its
//!    │                │         right and the centre between them.
//!   side   centre    side
//!    │                │         The stream function lives on nodes. A control volume surrounds each side, with floors
//!   node ── floor ── node       as its corners, and each floor, with sides as its corners.
//! ```

use super::bed::SmoothedBed;
use super::{Resolution, Vector};
use crate::sim::Grid;

/// The inflow is fixed on this many lines.
pub(super) const INLET_LINES: usize = 2;
/// How much thicker each layer is than the one below, as a fraction, at the viewer's resolution.
const THICKENING: f64 = 0.16;
/// Keeps the middle of the lowest layer above the roughness, on the finest grid too.
const MIN_WALL_LAYER_M: f64 = 0.02;
/// A level follows the bed averaged over this many times the level's height, upwind and downwind.
const BLUR_IN_HEIGHTS: f64 = 0.7;

/// The four points around a node or a centre, which give the gradient there.
#[derive(Clone, Copy, Default)]
pub(super) struct GradientStencil {
    /// From the point upwind to the point downwind.
    pub along_m: Vector,
    /// From the point below to the point above.
    pub up_m: f64,
}

impl GradientStencil {
    /// The gradient of something that changes by `along` and by `up` across the diamond.
    pub fn gradient(&self, along: f64, up: f64) -> Vector {
        let upward = up / self.up_m;
        [(along - upward * self.along_m[1]) / self.along_m[0], upward]
    }

    pub fn slope(&self) -> f64 {
        self.along_m[1] / self.along_m[0]
    }
}

pub(super) struct Mesh {
    /// The number of vertical lines.
    pub lines: usize,
    pub layers: usize,
    pub distances_m: Vec<f64>,
    pub node_heights_m: Grid<f64>,
    /// Around each node, between two floors and two sides.
    pub nodes: Grid<GradientStencil>,
    /// Around each centre, between two sides and two floors.
    pub centres: Grid<GradientStencil>,
}

impl Mesh {
    pub fn new(bed: &SmoothedBed, resolution: Resolution) -> Self {
        let distances_m = bed.columns_m(resolution.refinement());
        let stretch = (THICKENING * bed.depth_m / (bed.finest_m / 6.0).max(MIN_WALL_LAYER_M)).ln_1p();
        let coarse_layers = (stretch / THICKENING.ln_1p() / 2.0).ceil();
        let (lines, layers) = (distances_m.len(), (2.0 * coarse_layers * resolution.refinement()) as usize);
        let top_m = bed.ground.height_range_m()[0] + bed.depth_m;
        let node_heights_m = Grid::from_fn(lines, layers + 1, |i, j| {
            let share = (stretch * j as f64 / layers as f64).exp_m1() / stretch.exp_m1();
            let ground_m = bed.ground.mean_height_m(distances_m[i], BLUR_IN_HEIGHTS * share * bed.depth_m);
            ground_m + share * (top_m - ground_m)
        });
        let (x, z) = (&distances_m, &node_heights_m);
        let nodes = Grid::from_fn(lines, layers + 1, |i, j| {
            let ([west, east], [below, above]) = (neighbours(i, lines), neighbours(j, layers + 1));
            GradientStencil {
                along_m: [(x[east] - x[west]) / 2.0, (z[(east, j)] - z[(west, j)]) / 2.0],
                up_m: (z[(i, above)] - z[(i, below)]) / 2.0,
            }
        });
        let centres = Grid::from_fn(lines - 1, layers, |i, j| {
            let (rising, falling) = (z[(i + 1, j + 1)] - z[(i, j)], z[(i + 1, j)] - z[(i, j + 1)]);
            GradientStencil { along_m: [x[i + 1] - x[i], (rising + falling) / 2.0], up_m: (rising - falling) / 2.0 }
        });
        Self { lines, layers, distances_m, node_heights_m, nodes, centres }
    }

    pub fn node_m(&self, i: usize, j: usize) -> Vector {
        [self.distances_m[i], self.node_heights_m[(i, j)]]
    }

    /// The length of a side.
    pub fn thickness_m(&self, i: usize, j: usize) -> f64 {
        self.node_heights_m[(i, j + 1)] - self.node_heights_m[(i, j)]
    }

    /// From the bed to the middle of a side.
    pub fn clearance_m(&self, i: usize, j: usize) -> f64 {
        self.node_heights_m[(i, j)] + self.thickness_m(i, j) / 2.0 - self.node_heights_m[(i, 0)]
    }

    /// The slope of the layer through a side.
    pub fn side_slope(&self, i: usize, j: usize) -> f64 {
        let (below, above) = (&self.nodes[(i, j)], &self.nodes[(i, j + 1)]);
        (below.along_m[1] + above.along_m[1]) / (2.0 * below.along_m[0])
    }

    /// The control volume around a side.
    pub fn side_area_m2(&self, i: usize, j: usize) -> f64 {
        self.nodes[(i, j)].along_m[0] * self.thickness_m(i, j)
    }
}

/// The indices before and after `index`, clamped to `0..count`.
pub(super) fn neighbours(index: usize, count: usize) -> [usize; 2] {
    [index.saturating_sub(1), (index + 1).min(count - 1)]
}

/// The indices of the two intervals beside point `index`, out of `gaps` intervals. At an end both are the same.
pub(super) fn gaps_beside(index: usize, gaps: usize) -> [usize; 2] {
    [index.saturating_sub(1), index.min(gaps - 1)]
}
