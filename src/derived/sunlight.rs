//! The sun's shadows on a surface.

use super::surface::Surface;
use super::{Plane, combine};
use crate::figures::shadow::{self, Beam};
use crate::figures::sun::Sun;

/// Half the angle over which a shadow's edge fades. It is wider than the sun's disc, for the bright haze round it.
const PENUMBRA_DEG: f32 = 0.9;
/// Depths are held above this, in texels, so that an edge stays where it is when they are interpolated.
const MIN_DEPTH_TEXELS: f32 = -0.6;

/// The sun, and how much the heights that it shines on are stretched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lighting {
    pub sun: Sun,
    pub vertical_scale: f32,
}

impl Default for Lighting {
    fn default() -> Self {
        Self { sun: Sun::default(), vertical_scale: 1.0 }
    }
}

/// In cell sides, before the vertical scale.
pub(super) struct SunShadow {
    /// How far the middle of the shadow's edge stands above each texel. It is negative in the sun.
    pub depth: Plane,
    /// Half the height over which that edge fades.
    pub penumbra: Plane,
}

impl SunShadow {
    pub fn cast(surface: &Surface, Lighting { sun, vertical_scale }: Lighting) -> Self {
        let (stride, [east, south, _]) = (surface.region.stride as f32, Sun { elevation_deg: 0.0, ..sun }.direction());
        let [low, high] = [-PENUMBRA_DEG, PENUMBRA_DEG].map(|off_deg| {
            let fall = (sun.elevation_deg + off_deg).clamp(0.5, 89.5).to_radians().tan() * stride / vertical_scale;
            let beam = Beam { direction: [-east, -south], fall, min_depth: MIN_DEPTH_TEXELS * stride };
            shadow::depths(surface.heights(), surface.highest - surface.lowest, beam, surface.region.wraps)
        });
        Self {
            depth: combine([&low, &high], |[low, high]| (low + high) / 2.0),
            penumbra: combine([&low, &high], |[low, high]| (low - high) / 2.0),
        }
    }
}
