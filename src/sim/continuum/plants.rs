//! Plants on the continuum (Nishimori and Tanaka): they shelter sand, and die where the surface moves.

use rand::RngExt;
use rayon::prelude::*;

use super::field::{ContinuumField, GRAINS_PER_UNIT};
use super::kernel_utils::{at_least, at_most, tanh};
use crate::sim::Settings;
use crate::sim::random::{Purpose, stream};
use crate::sim::start::HeightFn;

/// The `plants.growth` at which `plant_rate` and `plant_seed` apply unscaled. Both are proportional to growth.
const NOMINAL_GROWTH: f64 = 0.05;
/// The growth that supports full cover. Less supports less, in proportion.
const SUSTAINING_GROWTH: f64 = 0.02;
/// Cover lost per step where it exceeds what the growth setting supports.
const DIEBACK: f64 = 0.005;

/// The constants of equations 7 and 8, for the present growth and hardiness.
#[derive(Clone, Copy)]
pub(super) struct PlantRule {
    pub critical_cover: f32,
    pub shelter_hop: f32,
    pub shelter_creep: f32,
    /// A in equation 7.
    multiplier: f32,
    /// c_min in equation 7.
    seed: f32,
    /// c_max in equation 7.
    max_cover: f32,
    harm_per_grain: f32,
    spread: f32,
    dieback: f32,
}

impl PlantRule {
    /// For a substep that lasts `step_share` of a step.
    pub fn new(settings: &Settings, step_share: f64) -> Self {
        let (rules, plants) = (&settings.continuum, &settings.plants);
        let rate_scale = step_share * plants.growth / NOMINAL_GROWTH;
        Self {
            critical_cover: rules.critical_cover as f32,
            shelter_hop: rules.shelter_hop as f32,
            shelter_creep: rules.shelter_creep as f32,
            multiplier: (1.0 + rules.plant_rate * rate_scale) as f32,
            seed: (rules.plant_seed * rate_scale) as f32,
            max_cover: (plants.growth / SUSTAINING_GROWTH).min(1.0) as f32,
            harm_per_grain: (rules.plant_harm / plants.hardiness) as f32 / GRAINS_PER_UNIT,
            spread: (rules.plant_spread * step_share) as f32,
            dieback: (DIEBACK * step_share) as f32,
        }
    }

    /// Equation 7: a cell's cover after a substep in which its sand changed by `change_grains`.
    #[inline(always)]
    pub fn grown(&self, cover: f32, [west, east, north, south]: [f32; 4], change_grains: i32) -> f32 {
        let spread = self.spread * ((west + east) + (north + south) - 4.0 * cover);
        let harm = self.harm_per_grain * (change_grains as f32).abs();
        let grown = self.multiplier * at_least(cover + spread - harm, 0.0) + self.seed;
        at_most(grown, at_least(cover - self.dieback, self.max_cover))
    }

    /// Equations 8 to 12: writes the fraction of a flux that each `cover` allows, for β = `sharpness`.
    #[inline(always)]
    pub fn fill_exposure(&self, out: &mut [f32], cover: &[f32], sharpness: f32) {
        let critical_cover = self.critical_cover;
        for (exposure, cover) in out.iter_mut().zip(cover) {
            let factor = 0.5 * (1.0 + tanh(sharpness * (critical_cover - cover)));
            *exposure = factor * factor;
        }
    }
}

/// Sets the starting cover: random about its mean, as in the paper, and none on the heaps.
pub(super) fn initialise(field: &mut ContinuumField, settings: &Settings, heaps: &HeightFn) {
    let mean = settings.plants.cover as f32;
    if mean == 0.0 {
        return;
    }
    field.allocate_plants();
    field.cover.par_chunks_mut(field.width).enumerate().for_each(|(row, covers)| {
        let mut random = stream(settings.seed, Purpose::Plants, 0, row as u64);
        for (column, cover) in covers.iter_mut().enumerate() {
            let scatter = mean.min(1.0 - mean) * random.random_range(-1.0..1.0);
            *cover = if heaps(column, row) > 0.0 { 0.0 } else { mean + scatter };
        }
    });
}

/// Replaces the plants by `wanted(column, row, present cover)`.
pub(super) fn set_cover(field: &mut ContinuumField, wanted: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
    field.allocate_plants();
    field.cover.par_chunks_mut(field.width).enumerate().for_each(|(row, covers)| {
        for (column, cover) in covers.iter_mut().enumerate() {
            *cover = wanted(column, row, *cover).clamp(0.0, 1.0);
        }
    });
    field.free_plants_if_none();
}
