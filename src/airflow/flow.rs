//! A converged flow, and what can be read from it.

use super::bed::SmoothedBed;
use super::landmarks::Landmarks;
use super::mesh::{Mesh, neighbours};
use super::sand::{self, SECONDS_PER_HOUR};
use super::solver::Solution;
use super::{Vector, wall};

/// A converged solution, with its ground and mesh.
pub(crate) struct Flow {
    pub(super) bed: SmoothedBed,
    pub(super) mesh: Mesh,
    pub(super) solution: Solution,
    stations: Vec<Station>,
}

/// One point of the bed. Shear and flux are negative against the wind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub distance_m: f64,
    pub height_m: f64,
    pub shear_m_s: f64,
    pub flux_m2_s: f64,
    /// Positive where sand settles, and negative where it is eroded.
    pub rise_m_per_hour: f64,
}

/// The dune with the greatest fall in its lee.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MainDune {
    pub crest: Station,
    pub brink: Station,
    /// From the crest down to the trough in its lee.
    pub height_m: f64,
    /// The crest's flux over the height.
    pub speed_m_per_hour: f64,
    /// The distance at which the lee eddy closes, if the air separates.
    pub reattachment_m: Option<f64>,
}

impl MainDune {
    /// From the brink.
    pub fn reattachment_heights(&self) -> Option<f64> {
        self.reattachment_m.map(|distance_m| (distance_m - self.brink.distance_m) / self.height_m)
    }
}

impl Flow {
    pub(super) fn new(bed: SmoothedBed, mesh: Mesh, solution: Solution) -> Self {
        let shear_m_s = |i: usize| {
            let stress = solution.drags_m_s[i] * solution.velocity.slip_m_s(&mesh, i);
            stress.abs().sqrt().copysign(stress)
        };
        let flux_m2_s = |i: usize| sand::flux_m2_s(shear_m_s(i));
        let station = |i: usize| {
            let ([distance_m, height_m], [west, east]) = (mesh.node_m(i, 0), neighbours(i, mesh.lines));
            let gain_m_s = (flux_m2_s(west) - flux_m2_s(east)) / (mesh.distances_m[east] - mesh.distances_m[west]);
            let rise_m_per_hour = gain_m_s * SECONDS_PER_HOUR;
            Station { distance_m, height_m, shear_m_s: shear_m_s(i), flux_m2_s: flux_m2_s(i), rise_m_per_hour }
        };
        Self { stations: (0..mesh.lines).map(station).collect(), bed, mesh, solution }
    }

    /// What was done to the profile to fit it to the grid, in sentences.
    pub fn notices(&self) -> &[String] {
        &self.bed.notices
    }

    /// The bed as it was solved, over the length of the profile.
    pub fn bed_m(&self) -> Vec<[f64; 2]> {
        self.bed_over_m(self.bed.span_m)
    }

    /// The bed as it was solved, between two distances.
    pub fn bed_over_m(&self, [from_m, to_m]: [f64; 2]) -> Vec<[f64; 2]> {
        let end = |distance_m: f64| [distance_m, self.level_m(distance_m, 0)];
        let within = self.stations.iter().filter(|station| from_m < station.distance_m && station.distance_m < to_m);
        let within = within.map(|station| [station.distance_m, station.height_m]);
        [end(from_m)].into_iter().chain(within).chain([end(to_m)]).collect()
    }

    /// The whole bed, with the level ground that was added before and after the profile.
    pub fn stations(&self) -> &[Station] {
        &self.stations
    }

    /// The ranges of distance and height that a picture needs to show the profile, its approach and its wake.
    pub fn scene_m(&self) -> [[f64; 2]; 2] {
        let ([first_m, last_m], relief_m) = (self.bed.span_m, self.bed.relief_m);
        let wake_m = self.main_dune().map_or(last_m, |dune| dune.brink.distance_m + 12.0 * dune.height_m);
        let span_m = [first_m - 2.5 * relief_m, wake_m.max(last_m + relief_m)];
        let low_m = self.bed.ground.height_range_m()[0];
        [span_m, [low_m, low_m + self.bed.depth_m.min((3.5 * relief_m).max((span_m[1] - span_m[0]) / 12.0))]]
    }

    /// The shear velocity on the level ground upwind, half way from the inlet to the profile.
    pub fn flat_shear_m_s(&self) -> f64 {
        let (line, _) = self.column_at((self.mesh.distances_m[0] + self.bed.span_m[0]) / 2.0);
        self.stations[line].shear_m_s
    }

    /// None if the ground never falls.
    pub fn main_dune(&self) -> Option<MainDune> {
        let Landmarks { crest, brink, trough, past_eddy } = Landmarks::of(&self.mesh, &self.solution.stream_m2_s)?;
        let reattachment_m = past_eddy.and_then(|line| {
            let [last, next] = [self.stations[line - 1], *self.stations.get(line)?];
            let [back, on] = [last, next].map(|station| station.shear_m_s.powi(2));
            Some(last.distance_m + (next.distance_m - last.distance_m) * back / (back + on))
        });
        let (crest, brink) = (self.stations[crest], self.stations[brink]);
        let height_m = crest.height_m - self.stations[trough].height_m;
        let speed_m_per_hour = crest.flux_m2_s / height_m * SECONDS_PER_HOUR;
        Some(MainDune { crest, brink, height_m, speed_m_per_hour, reattachment_m })
    }

    /// The grid's columns and layers.
    pub fn cells(&self) -> [usize; 2] {
        [self.mesh.lines - 1, self.mesh.layers]
    }

    pub fn iterations(&self) -> usize {
        self.solution.iterations
    }

    /// From the lowest ground to the top of the domain.
    pub fn depth_m(&self) -> f64 {
        self.bed.depth_m
    }

    /// The wind's velocity at a point. Below the middle of the lowest layer, it is that layer's.
    pub fn velocity_m_s(&self, [distance_m, height_m]: Vector) -> Vector {
        let (i, along) = self.column_at(distance_m);
        let level_m = |j: usize| lerp(self.mesh.node_heights_m[(i, j)], self.mesh.node_heights_m[(i + 1, j)], along);
        let middle_m = |j: usize| (level_m(j) + level_m(j + 1)) / 2.0;
        let j = (1..self.mesh.layers - 1).take_while(|&j| middle_m(j) < height_m).count();
        let up = ((height_m - middle_m(j)) / (middle_m(j + 1) - middle_m(j))).clamp(0.0, 1.0);
        let sides = &self.solution.velocity.sides;
        [0, 1].map(|part| {
            let [below, above] = [j, j + 1].map(|j| lerp(sides[(i, j)][part], sides[(i + 1, j)][part], along));
            lerp(below, above, up)
        })
    }

    pub fn speed_m_s(&self, point_m: Vector) -> f64 {
        let [u, w] = self.velocity_m_s(point_m);
        u.hypot(w)
    }

    pub fn fastest_m_s(&self) -> f64 {
        self.solution.velocity.sides.cells().iter().map(|&[u, w]| u.hypot(w)).fold(0.0, f64::max)
    }

    /// The greatest relative difference between the wind and the inflow's law of the wall, between two distances.
    pub fn departure_from_log_law(&self, [from_m, to_m]: [f64; 2]) -> f64 {
        let Self { mesh, solution, .. } = self;
        let lines = (0..mesh.lines).filter(|&i| (from_m..=to_m).contains(&mesh.distances_m[i]));
        (lines.flat_map(|i| (0..mesh.layers).map(move |j| (i, j))))
            .map(|(i, j)| {
                (solution.velocity.sides[(i, j)][0] / wall::inflow_speed_m_s(mesh.clearance_m(i, j)) - 1.0).abs()
            })
            .fold(0.0, f64::max)
    }

    fn level_m(&self, distance_m: f64, j: usize) -> f64 {
        let (i, along) = self.column_at(distance_m);
        lerp(self.mesh.node_heights_m[(i, j)], self.mesh.node_heights_m[(i + 1, j)], along)
    }

    /// The grid line before a distance, and the fraction of the way to the next.
    pub(super) fn column_at(&self, distance_m: f64) -> (usize, f64) {
        let lines_m = &self.mesh.distances_m;
        let i = lines_m.partition_point(|&line_m| line_m <= distance_m).clamp(1, lines_m.len() - 1) - 1;
        (i, ((distance_m - lines_m[i]) / (lines_m[i + 1] - lines_m[i])).clamp(0.0, 1.0))
    }
}

pub(super) fn lerp(a: f64, b: f64, share_of_b: f64) -> f64 {
    a + (b - a) * share_of_b
}
