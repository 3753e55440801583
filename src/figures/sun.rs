//! The sun that lights the pictures, the movies and the viewer.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sun {
    /// The compass bearing that the light comes from.
    pub from_deg: f32,
    /// Above the horizon.
    pub elevation_deg: f32,
}

impl Default for Sun {
    /// In the north-west, as on maps, and low enough to shade a slip face under the default westerly wind.
    fn default() -> Self {
        Self { from_deg: 305.0, elevation_deg: 21.0 }
    }
}

impl Sun {
    /// The unit vector towards the sun: `[east, south, up]`.
    pub fn direction(self) -> [f32; 3] {
        let (east, north) = self.from_deg.to_radians().sin_cos();
        let (up, horizontal) = self.elevation_deg.to_radians().sin_cos();
        [east * horizontal, -north * horizontal, up]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_direction_points_at_the_sun() {
        let cos_30 = 0.75_f32.sqrt();
        for (from_deg, elevation_deg, expected) in
            [(0.0, 0.0, [0.0, -1.0, 0.0]), (90.0, 30.0, [cos_30, 0.0, 0.5]), (180.0, 60.0, [0.0, 0.5, cos_30])]
        {
            let found = Sun { from_deg, elevation_deg }.direction();
            assert!((0..3).all(|axis| (found[axis] - expected[axis]).abs() < 1e-6), "{from_deg}: {found:?}");
        }
    }
}
