//! The colours of a desert from above, under a low sun.

use crate::files::picture::Rgb;
use crate::files::relief::{mix, sunlight};
use crate::sim::{Edges, Grid};

/// Towards a sun in the north-west, 22° up: (east, south, up).
const SUN: [f32; 3] = [-0.656, -0.656, 0.375];
/// Colours are in linear light.
const SAND: [f32; 3] = [0.74, 0.41, 0.165];
const DUST: [f32; 3] = [0.40, 0.235, 0.12];
const STONES: [f32; 3] = [0.165, 0.108, 0.078];
const LEAVES: [f32; 3] = [0.115, 0.165, 0.05];
const SUNLIGHT: [f32; 3] = [1.62, 1.55, 1.38];
const SKYLIGHT: [f32; 3] = [0.25, 0.19, 0.24];
/// Smoothing rounds a dune's brink. It is drawn sharp again where the slope passes this.
const BRINK_SLOPE: f32 = 0.36;

/// What is known of the ground under one pixel.
pub(super) struct Spot {
    pub pixel: [usize; 2],
    /// The slope, upwards to the east and to the south.
    pub rise: [f32; 2],
    /// Its depth, in height units.
    pub sand: f32,
    pub cover: f32,
    /// How far the sun's shadow stands above it, in cell sides.
    pub shadow: f32,
}

/// The `shadow` of each cell of a surface whose heights are `scale` cell sides each.
pub(super) fn sun_shadows(surface: &Grid<f32>, scale: f32, edges: Edges) -> Grid<f32> {
    let (width, height, wraps) = (surface.width(), surface.height(), edges == Edges::Periodic);
    // The light runs along the lattice's diagonal, one row and one column at a time.
    let drop = SUN[2] / SUN[0].abs();
    let (mut depths, mut tops) = (surface.clone(), vec![f32::MIN; width]);
    // A second lap brings in the shadows from across a periodic edge.
    for row in (0..height).cycle().take(if wraps { 2 * height } else { height }) {
        tops.rotate_right(1);
        if !wraps {
            tops[0] = f32::MIN;
        }
        for (column, top) in tops.iter_mut().enumerate() {
            let ground = surface[(column, row)] * scale;
            depths[(column, row)] = (*top - drop - ground).max(-drop);
            *top = ground.max(*top - drop);
        }
    }
    depths
}

pub(super) fn shade(spot: &Spot) -> Rgb {
    let sandy = ramp(0.9, 2.3, spot.sand);
    let grain = 1.0 + 0.16 * (speckle(spot.pixel) - 0.5) * (1.0 - sandy);
    let plain = mix(STONES, DUST, 0.8 * ramp(0.05, 1.6, spot.sand));
    let albedo = mix(mix(plain, SAND, sandy), LEAVES, 0.85 * spot.cover).map(|part| part * grain);

    let steepness = (spot.rise[0].powi(2) + spot.rise[1].powi(2)).sqrt();
    let slipping = ramp(BRINK_SLOPE - 0.06, BRINK_SLOPE + 0.06, steepness);
    let sharpened = 1.0 + (0.65 * slipping - 0.3) * sandy * (1.0 - spot.cover);
    // Loose slabs on the plain are a dusting, not bumps.
    let bumpy = sandy.max(ramp(0.08, 0.25, steepness));
    let sun = sunlight(SUN, spot.rise.map(|rise| rise * sharpened * bumpy)) * (1.0 - ramp(-0.15, 0.35, spot.shadow));
    [0, 1, 2].map(|part| {
        let light = albedo[part] * (SUNLIGHT[part] * (1.35 * sun).min(0.3 + 0.7 * sun) + SKYLIGHT[part]);
        // A square root is near enough to a screen's curve.
        (255.0 * light.sqrt()) as u8
    })
}

/// 0 up to `from`, 1 from `to`, and a smooth rise between.
fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// A fixed value from 0 to 1 for each pixel: the stones that the dunes are seen to move over.
fn speckle([column, row]: [usize; 2]) -> f32 {
    let mixed = (column as u32).wrapping_mul(0x9E37_79B1) ^ (row as u32).wrapping_mul(0x85EB_CA77);
    ((mixed ^ mixed >> 15).wrapping_mul(0xC2B2_AE3D) >> 24) as f32 / 255.0
}
