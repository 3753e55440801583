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
    /// For the whole of `surface`, and then for any close-up.
    pub fn cast(surface: &Surface, lighting: Lighting) -> Vec<Self> {
        let whole = Self::from_heights(surface, surface.heights(), lighting);
        let close_up = surface.close_up.as_deref().map(|close_up| {
            // Its rim is raised to the top of the shadows that come in from outside.
            let mut heights = close_up.heights().clone();
            for texel in close_up.region.rim() {
                let depth = surface.region.interpolate(&whole.depth, close_up.region.cell(texel.into()));
                heights[texel] = close_up.heights()[texel] + depth.max(0.0);
            }
            Self::from_heights(close_up, &heights, lighting)
        });
        [Some(whole), close_up].into_iter().flatten().collect()
    }

    fn from_heights(surface: &Surface, heights: &Plane, Lighting { sun, vertical_scale }: Lighting) -> Self {
        let (region, [east, south, _]) = (&surface.region, Sun { elevation_deg: 0.0, ..sun }.direction());
        let [low, high] = [-PENUMBRA_DEG, PENUMBRA_DEG].map(|off_deg| {
            let (elevation_deg, stride) = ((sun.elevation_deg + off_deg).clamp(0.5, 89.5), region.stride as f32);
            let fall = elevation_deg.to_radians().tan() * stride / vertical_scale;
            let beam = Beam { direction: [-east, -south], fall, min_depth: MIN_DEPTH_TEXELS * stride };
            let mut depths = shadow::depths(heights, surface.highest - surface.lowest, beam, region.wraps);
            // The plain beyond the margin repeats its last texel, so a shadow there would never end.
            region.level_margin(&mut depths, 0.0);
            depths
        });
        Self {
            depth: combine([&low, &high], |[low, high]| (low + high) / 2.0),
            penumbra: combine([&low, &high], |[low, high]| (low - high) / 2.0),
        }
    }
}
