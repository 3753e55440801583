//! Single dunes: where they are, how large, and which way their horns point.

use serde::Serialize;

use super::Snapshot;
use super::footprints::{Footprint, RowRun, Topology, find_footprints};
use super::relief::Relief;
use super::vector::{Vector, across, add, bearing_deg, dot, heading, length, scale, sub};

/// The minimum length of `DuneShape::horn_offset` for a dune to have horns.
pub(super) const MIN_HORN_OFFSET: f64 = 0.04;

/// One dune: the ground above the outline that climbs to one summit, or to several joined by high passes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Dune {
    /// A number that a [`Tracker`](super::Tracker) keeps with the dune from one snapshot to the next.
    pub id: u64,
    /// The centre of its volume, as (column, row).
    pub position: [f64; 2],
    /// Its summit above the floor between the dunes, in height units.
    pub height: f64,
    /// Its extent across the wind.
    pub width_cells: f64,
    /// Its extent along the wind, horns included.
    pub length_cells: f64,
    /// Sand above the floor, in height units times cells.
    pub volume: f64,
    /// The compass bearing that its horns or arms point towards, if it has any.
    pub horns_deg: Option<f64>,
    /// False if it is cut by an open edge, or runs right round a periodic lattice.
    pub is_whole: bool,
    /// Its speed since a tracker's last snapshot; `None` if it is new or cut, or has just merged or calved.
    pub speed_cells_per_step: Option<f64>,
}

/// A dune's cells and shape, independent of the wind.
#[derive(Clone, Debug)]
pub(super) struct DuneShape {
    pub footprint: Footprint,
    pub centre: Vector,
    pub height: f64,
    pub volume: f64,
    /// The corners of its convex hull.
    hull: Vec<Vector>,
    /// The offset from the centroid of its cells to that of its hull, divided by the square root of its area. The hull
    /// includes the bay between two horns, so this points the same way as the horns.
    pub horn_offset: Vector,
    /// Its area divided by that of the ellipse with the same second moments: 1 for an ellipse, 0.83 for a triangle, and
    /// less with arms.
    pub fullness: f64,
}

/// The dunes, largest first.
pub(super) fn find(relief: &Relief, owners: &[u32]) -> Vec<DuneShape> {
    let mut shapes: Vec<DuneShape> = find_footprints(relief.domain, owners)
        .into_iter()
        .map(|footprint| DuneShape::from_footprint(footprint, relief))
        .collect();
    shapes.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    shapes
}

impl DuneShape {
    fn from_footprint(footprint: Footprint, relief: &Relief) -> Self {
        let (mut height, mut volume, mut moment, mut centroid) = (0.0_f32, 0.0, [0.0; 2], [0.0; 2]);
        for run in &footprint.runs {
            let first = relief.domain.cell([run.columns.start, run.row]);
            for ([x, y], &here) in run.coords().zip(&relief.heights[first..]) {
                let coords = [f64::from(x), f64::from(y)];
                height = height.max(here);
                volume += f64::from(here);
                moment = add(moment, scale(coords, here.into()));
                centroid = add(centroid, coords);
            }
        }
        let (area, hull) = (footprint.cell_count as f64, hull(&footprint.runs));
        let (centroid, hull_centroid) = (scale(centroid, 1.0 / area), polygon_centroid(&hull));
        let has_outline = footprint.topology == Topology::Bounded && !relief.domain.is_profile();
        let horn_offset = if has_outline { scale(sub(hull_centroid, centroid), 1.0 / area.sqrt()) } else { [0.0; 2] };
        let centre = scale(moment, 1.0 / volume);
        let fullness = area / ellipse_area(&footprint, centroid);
        Self { footprint, centre, height: height.into(), volume, hull, horn_offset, fullness }
    }

    /// The distance that it spans along a unit vector.
    pub fn extent(&self, along: Vector) -> f64 {
        let projections = || self.hull.iter().map(|&corner| dot(corner, along));
        projections().fold(f64::MIN, f64::max) - projections().fold(f64::MAX, f64::min)
    }

    /// Its shortest extent divided by its longest.
    pub fn roundness(&self) -> f64 {
        let extents = || (0..180).step_by(15).map(|bearing_deg| self.extent(heading(bearing_deg.into())));
        extents().fold(f64::MAX, f64::min) / extents().fold(0.0, f64::max)
    }

    pub fn describe(&self, id: u64, downwind: Vector, snapshot: &Snapshot) -> Dune {
        let (window, sides) = (snapshot.window, snapshot.domain.sides);
        // In one dimension, any wind acts along the lattice.
        let downwind = match sides {
            [_, 1] => [1.0, 0.0],
            [1, _] => [0.0, 1.0],
            _ => downwind,
        };
        let inside = [0, 1].map(|axis| (self.centre[axis] + 0.5).rem_euclid(sides[axis] as f64) - 0.5);
        Dune {
            id,
            position: add(inside, [window.column as f64, window.row as f64]),
            height: self.height,
            width_cells: self.extent(across(downwind)),
            length_cells: self.extent(downwind),
            volume: self.volume,
            horns_deg: (length(self.horn_offset) >= MIN_HORN_OFFSET).then(|| bearing_deg(self.horn_offset)),
            is_whole: self.footprint.topology == Topology::Bounded && !self.footprint.is_cut,
            speed_cells_per_step: None,
        }
    }
}

/// The convex hull of the cells as squares, by Andrew's monotone chain down the east side and up the west.
fn hull(runs: &[RowRun]) -> Vec<Vector> {
    let (north, south) =
        runs.iter().fold((i32::MAX, i32::MIN), |(low, high), run| (low.min(run.row), high.max(run.row)));
    // For each line between rows, the westmost and eastmost cells that touch it.
    let mut spans = vec![(i32::MAX, i32::MIN); (south - north + 2) as usize];
    for run in runs {
        for (west, east) in &mut spans[(run.row - north) as usize..][..2] {
            (*west, *east) = (run.columns.start.min(*west), (run.columns.end - 1).max(*east));
        }
    }
    let lines = || spans.iter().enumerate().map(|(line, span)| (f64::from(north) + line as f64 - 0.5, span));
    let mut corners = convex_chain(lines().map(|(y, span)| [f64::from(span.1) + 0.5, y]));
    corners.extend(convex_chain(lines().rev().map(|(y, span)| [f64::from(span.0) - 0.5, y])));
    corners
}

fn convex_chain(points: impl Iterator<Item = Vector>) -> Vec<Vector> {
    let mut chain: Vec<Vector> = Vec::new();
    for point in points {
        while let [.., before, last] = chain[..]
            && dot(across(sub(last, before)), sub(point, last)) <= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain
}

/// The area of the ellipse that has the second moments of the cells, as squares.
fn ellipse_area(footprint: &Footprint, centroid: Vector) -> f64 {
    let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
    for RowRun { columns, row } in &footprint.runs {
        let cells = f64::from(columns.end - columns.start);
        let [x, y] = sub([f64::from(columns.start + columns.end - 1) / 2.0, f64::from(*row)], centroid);
        xx += cells * (x * x + cells * cells / 12.0);
        xy += cells * x * y;
        yy += cells * (y * y + 1.0 / 12.0);
    }
    4.0 * std::f64::consts::PI * (xx * yy - xy * xy).sqrt() / footprint.cell_count as f64
}

fn polygon_centroid(corners: &[Vector]) -> Vector {
    let (mut area, mut moment) = (0.0, [0.0; 2]);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let triangle = dot(across(from), to) / 2.0;
        area += triangle;
        moment = add(moment, scale(add(from, to), triangle / 3.0));
    }
    scale(moment, 1.0 / area)
}
