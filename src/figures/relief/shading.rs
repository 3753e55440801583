//! The colours of a desert from above.

use super::layers::Layers;
use super::math::{blur, gradient, lerp};
use super::shadows;
use crate::figures::filters::smoothstep;
use crate::figures::sun::Sun;
use crate::formats::picture::Rgb;
use crate::sim::Grid;

// Colours are in linear light.
const SAND: [f32; 3] = [0.76, 0.43, 0.18];
const DUST: [f32; 3] = [0.56, 0.33, 0.16];
const STONES: [f32; 3] = [0.18, 0.125, 0.085];
const LEAVES: [f32; 3] = [0.12, 0.2, 0.055];
const SUNLIGHT: [f32; 3] = [0.92, 0.98, 0.92];
const SKYLIGHT: [f32; 3] = [0.27, 0.19, 0.24];
/// The thin sand between dunes is mostly noise, so it is blurred widely.
pub(super) const DUST_BLUR_PASSES: usize = 12;

/// The local mean depth of the thin sand that is crossing the plain and belongs to no dune, in least heights.
pub(super) fn dust(Layers { sand, edges, least_height, opacity_depths, .. }: &Layers) -> Grid<f32> {
    let thin_sand = |depth: f32| (depth / least_height).min(2.0) * (1.0 - 0.7 * sand_opacity(depth, *opacity_depths));
    let thin_sand = Grid::from_fn(sand.width(), sand.height(), |column, row| thin_sand(sand[(column, row)]));
    blur(thin_sand, *edges, DUST_BLUR_PASSES)
}

/// How fully a depth of sand, in height units, hides the ground: from 0 to 1.
fn sand_opacity(depth: f32, [transparent, opaque]: [f32; 2]) -> f32 {
    smoothstep([transparent, opaque], depth)
}

/// Gives the colour of a point from the values of six maps there. Interpolating those values, instead of the colours,
/// keeps edges sharp in an enlarged picture.
pub(super) struct Shader {
    to_sun: [f32; 3],
    height_scale: f32,
    opacity_depths: [f32; 2],
}

impl Shader {
    /// The shader, and the maps that it reads.
    pub fn prepare(layers: Layers, dust: Grid<f32>, sun: Sun) -> (Self, [Grid<f32>; 6]) {
        let [rise_east, rise_south] = gradient(&layers.surface, layers.edges);
        let shadow_depths = shadows::depths(&layers, sun);
        let shader =
            Self { to_sun: sun.direction(), height_scale: layers.height_scale, opacity_depths: layers.opacity_depths };
        (shader, [rise_east, rise_south, layers.sand, dust, layers.cover, shadow_depths])
    }

    pub fn colour(&self, [rise_east, rise_south, sand, dust, cover, shadow_depth]: [f32; 6]) -> Rgb {
        let sand_opacity = sand_opacity(sand, self.opacity_depths);
        let plain = lerp(STONES, DUST, (0.5 * dust).min(1.0));
        let albedo = lerp(lerp(plain, SAND, sand_opacity), LEAVES, 0.85 * cover);
        // Gentle slopes on the plain are flattened, or single slabs would show as bumps.
        let steepness = self.height_scale * (rise_east * rise_east + rise_south * rise_south).sqrt();
        let slope_scale = self.height_scale * sand_opacity.max(smoothstep([0.1, 0.25], steepness));
        let diffuse = self.lambert([rise_east, rise_south].map(|rise| rise * slope_scale));
        // A shadow keeps some of the light, so that sand in it is still brighter than bare ground and shows its slope.
        let sunlight = (0.24 + 1.25 * diffuse) * (1.0 - 0.6 * smoothstep([-0.5, 0.05], shadow_depth));
        // A square root is close enough to the sRGB curve.
        std::array::from_fn(|channel| {
            (255.0 * (albedo[channel] * (SUNLIGHT[channel] * sunlight + SKYLIGHT[channel])).sqrt()) as u8
        })
    }

    /// The cosine of the angle between the sun and the normal of a slope, or 0 if the slope faces away.
    fn lambert(&self, [east, south]: [f32; 2]) -> f32 {
        let [sun_east, sun_south, sun_up] = self.to_sun;
        ((sun_up - east * sun_east - south * sun_south) / (1.0 + east * east + south * south).sqrt()).max(0.0)
    }
}
