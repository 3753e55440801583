//! What is worked out from snapshots for someone who is watching: the smoothed surface, and measurements.
//!
//! None of it runs on the session's thread. There is no window code here, so the benchmark can do the same work.

mod blur;
mod builder;
mod creases;
mod measurer;
mod point;
mod region;
mod request;
mod shape;
mod sunlight;
mod surface;
mod texels;
mod wind_planes;
mod wind_shadow;

use std::time::Duration;

use crate::figures::sampling::fill_rows;

pub(crate) use builder::SurfaceBuilder;
pub(crate) use measurer::Measurer;
pub(crate) use point::PointReading;
pub(crate) use region::Region;
pub(crate) use request::Request;
pub(crate) use sunlight::Lighting;
pub(crate) use surface::Surface;
pub(crate) use texels::Texels;
pub(crate) use wind_planes::WindPlanes;
pub(crate) use wind_shadow::{MIN_SHELTER_CELLS, drawn_shadow_deg};

/// One value for each texel.
type Plane = crate::sim::Grid<f32>;

/// A plane of `value` of each texel of `planes`, which are all of one size.
fn combine<const N: usize>(planes: [&Plane; N], value: impl Fn([f32; N]) -> f32 + Sync) -> Plane {
    let mut combined = Plane::filled(planes[0].width(), planes[0].height(), 0.0);
    fill_rows(
        &mut combined,
        #[inline(always)]
        |row, texels| {
            let rows = planes.map(|plane| &plane.row(row)[..texels.len()]);
            for (column, texel) in texels.iter_mut().enumerate() {
                *texel = value(std::array::from_fn(|plane| rows[plane][column]));
            }
        },
    );
    combined
}

/// What is left of a `difference` once a blend has taken its `share`. It ends at 0, since tiny floats are very slow.
#[inline(always)]
fn remainder(difference: f32, share: f32) -> f32 {
    if difference.abs() < 1e-6 { 0.0 } else { (1.0 - share) * difference }
}

/// How long to rest after a piece of work, so that it takes only a share of the processor from the session.
pub(crate) struct Throttle {
    rest_per_work: u32,
    min_rest: Duration,
    max_rest: Duration,
}

impl Throttle {
    pub fn rest_after(&self, work: Duration) -> Duration {
        (work * self.rest_per_work).clamp(self.min_rest, self.max_rest)
    }
}
