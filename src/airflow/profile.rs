//! The ground along a cross-section.

use super::{AirflowError, Vector};

const LENGTH_RANGE_M: [f64; 2] = [1.0, 20_000.0];
/// Large enough for map coordinates.
const MAX_COORDINATE_M: f64 = 1e8;

/// Distances and heights, joined by straight lines. The ground is level beyond both ends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Profile {
    points_m: Vec<Vector>,
    /// The integral of height up to each point.
    areas_m2: Vec<f64>,
}

impl Profile {
    /// Distance must never decrease. Two points at one distance make a cliff.
    pub fn new(points_m: Vec<[f64; 2]>) -> Result<Self, AirflowError> {
        let refuse = |reason: String| Err(AirflowError::Profile(reason));
        let [[first_m, _], .., [last_m, _]] = points_m[..] else {
            return refuse("a profile needs at least two points".to_owned());
        };
        let is_usable = |point: &Vector| point.iter().all(|value| value.abs() <= MAX_COORDINATE_M);
        if let Some(index) = points_m.iter().position(|point| !is_usable(point)) {
            return refuse(format!("point {} is not a pair of numbers within ±{MAX_COORDINATE_M:e} m", index + 1));
        }
        if let Some(pair) = points_m.windows(2).find(|pair| pair[1][0] < pair[0][0]) {
            return refuse(format!("distance must grow downwind, but {} m follows {} m", pair[1][0], pair[0][0]));
        }
        let ([min_m, max_m], length_m) = (LENGTH_RANGE_M, last_m - first_m);
        if !(min_m..=max_m).contains(&length_m) {
            return refuse(format!("the profile is {length_m:.2} m long, and must be from {min_m} to {max_m} m"));
        }
        Ok(Self::new_unchecked(points_m))
    }

    /// The triangle of Nishimori et al. 1998: 6 m high, with slopes of 10° and 33°. Its crest is at distance 0.
    pub fn paper_dune() -> Self {
        let height_m = 6.0;
        let run_m = |slope_deg: f64| height_m / slope_deg.to_radians().tan();
        Self::new_unchecked(vec![[-run_m(10.0), 0.0], [0.0, height_m], [run_m(33.0), 0.0]])
    }

    pub(super) fn new_unchecked(points_m: Vec<Vector>) -> Self {
        let mut areas_m2 = vec![0.0];
        for (before, pair) in points_m.windows(2).enumerate() {
            areas_m2.push(areas_m2[before] + trapezium_m2(pair[0], pair[1]));
        }
        Self { points_m, areas_m2 }
    }

    pub fn points_m(&self) -> &[[f64; 2]] {
        &self.points_m
    }

    /// The first and last distance.
    pub fn span_m(&self) -> [f64; 2] {
        [self.points_m[0][0], self.points_m[self.points_m.len() - 1][0]]
    }

    /// The least and greatest height.
    pub fn height_range_m(&self) -> [f64; 2] {
        self.points_m.iter().fold([f64::MAX, f64::MIN], |[low, high], point| [low.min(point[1]), high.max(point[1])])
    }

    pub fn height_m(&self, distance_m: f64) -> f64 {
        let before = self.point_before(distance_m);
        match self.points_m[before..] {
            [[x0, z0], [x1, z1], ..] if distance_m > x0 => z0 + (z1 - z0) * (distance_m - x0) / (x1 - x0),
            _ => self.points_m[before][1],
        }
    }

    /// The mean height within `radius_m` either side of a distance.
    pub(super) fn mean_height_m(&self, distance_m: f64, radius_m: f64) -> f64 {
        if radius_m == 0.0 {
            return self.height_m(distance_m);
        }
        let area_m2 = |to_m: f64| {
            let before = self.point_before(to_m);
            self.areas_m2[before] + trapezium_m2(self.points_m[before], [to_m, self.height_m(to_m)])
        };
        (area_m2(distance_m + radius_m) - area_m2(distance_m - radius_m)) / (2.0 * radius_m)
    }

    fn point_before(&self, distance_m: f64) -> usize {
        self.points_m.partition_point(|point| point[0] <= distance_m).saturating_sub(1)
    }
}

fn trapezium_m2([x0, z0]: Vector, [x1, z1]: Vector) -> f64 {
    (x1 - x0) * (z0 + z1) / 2.0
}
