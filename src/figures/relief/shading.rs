//! The colours of a desert from above, under a low sun.

use crate::figures::relief::{mix, sunlight};
use crate::formats::picture::Rgb;
use crate::sim::{Edges, Grid};

/// Towards a sun in the west-north-west, 17° up: (east, south, up). Its light crosses two columns to each row.
const SUN: [f32; 3] = [-0.856, -0.428, 0.29];
/// Colours are in linear light.
const SAND: [f32; 3] = [0.76, 0.43, 0.18];
const DUST: [f32; 3] = [0.56, 0.33, 0.16];
const STONES: [f32; 3] = [0.26, 0.165, 0.1];
const LEAVES: [f32; 3] = [0.14, 0.2, 0.06];
const SUNLIGHT: [f32; 3] = [0.92, 0.98, 0.92];
const SKYLIGHT: [f32; 3] = [0.27, 0.19, 0.24];

/// What is known of the ground under one pixel.
pub(super) struct Spot {
    /// The slope, upwards to the east and to the south.
    pub rise: [f32; 2],
    /// Its depth, in height units.
    pub sand: f32,
    /// The usual depth of `loose_sand` round about.
    pub dust: f32,
    pub cover: f32,
    /// How far the sun's shadow stands above it, in cell sides.
    pub shadow: f32,
}

/// How fully a depth of sand hides the ground, from 0 to 1.
fn sandiness(sand: f32) -> f32 {
    ramp(1.5, 3.2, sand)
}

/// The part of a depth that is passing over the plain, and belongs to no dune.
pub(super) fn loose_sand(sand: f32) -> f32 {
    sand.min(2.0) * (1.0 - 0.7 * sandiness(sand))
}

/// The `shadow` of each cell of a surface whose heights are `scale` cell sides each.
pub(super) fn sun_shadows(surface: &Grid<f32>, scale: f32, edges: Edges) -> Grid<f32> {
    let (width, height, wraps) = (surface.width(), surface.height(), edges == Edges::Periodic);
    let (slide, drop) = (width.min(2), SUN[2] / SUN[1].abs());
    let (mut depths, mut tops) = (surface.clone(), vec![f32::MIN; width]);
    // A second lap brings in the shadows from across a periodic edge.
    for row in (0..height).cycle().take(if wraps { 2 * height } else { height }) {
        tops.rotate_right(slide);
        if !wraps {
            tops[..slide].fill(f32::MIN);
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
    let sandy = sandiness(spot.sand);
    let plain = mix(STONES, DUST, (0.5 * spot.dust).min(1.0));
    let albedo = mix(mix(plain, SAND, sandy), LEAVES, 0.85 * spot.cover);
    // Loose slabs on the plain are a dusting, not bumps.
    let bumpy = sandy.max(ramp(0.1, 0.25, (spot.rise[0].powi(2) + spot.rise[1].powi(2)).sqrt()));
    let facing = sunlight(SUN, spot.rise.map(|rise| rise * bumpy));
    let sun = (0.22 + 1.45 * facing) * (1.0 - ramp(-0.32, 0.02, spot.shadow));
    // A square root is near enough to a screen's curve.
    [0, 1, 2].map(|part| (255.0 * (albedo[part] * (SUNLIGHT[part] * sun + SKYLIGHT[part])).sqrt()) as u8)
}

/// 0 up to `from`, 1 from `to`, and a smooth rise between.
fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
