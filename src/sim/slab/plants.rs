//! Plants on slabs, in the manner of Baas's DECAL model: they grow, shelter sand and die of burial.

use rayon::prelude::*;

use super::field::{PASS_CELLS, SlabField};
use super::rules::CERTAIN;
use crate::sim::Plants;

/// Plants grow once in this many steps.
pub(super) const GROWTH_PERIOD_STEPS: u64 = 4;
/// The stored value of vigour 1, at which cover is complete.
const FULL_VIGOUR: i16 = 8192;
/// Buried plants take a while to return.
pub(super) const MIN_VIGOUR: i16 = -FULL_VIGOUR / 2;
/// A reserve above full cover lets old plants outlast a passing horn. Without it dunes widen into ridges.
pub(super) const MAX_VIGOUR: i16 = 2 * FULL_VIGOUR;
pub(super) const FULL_COVER: u32 = 128;
/// From this cover up (0.3), roots hold the sand one slab steeper.
pub(super) const ANCHORING_COVER: u32 = 39;
/// Vigour lost for each slab of burial, at hardiness 1.
const BURIAL_HARM: f64 = 0.15;
/// The growth that supports `MAX_VIGOUR`. Less supports less, in proportion.
const SUSTAINING_GROWTH: f64 = 0.04;
/// Vigour lost at each growth by plants that the climate no longer supports.
const DIEBACK: f64 = 0.04;

/// Out of `FULL_COVER`.
pub(super) fn cover(vigour: i16) -> u8 {
    (vigour.clamp(0, FULL_VIGOUR) / (FULL_VIGOUR / FULL_COVER as i16)) as u8
}

pub(super) fn cover_share(vigour: i16) -> f32 {
    f32::from(cover(vigour)) / FULL_COVER as f32
}

/// Vigour as a multiple of that which gives full cover.
pub(super) fn read_vigour_row(field: &SlabField, row: usize, out: &mut [f32]) {
    for (column, out) in out.iter_mut().enumerate() {
        let vigour = field.vigour.get(field.index((column, row))).copied().unwrap_or(0);
        *out = f32::from(vigour) / f32::from(FULL_VIGOUR);
    }
}

pub(super) fn vigour_for(cover_share: f32) -> i16 {
    (cover_share * f32::from(FULL_VIGOUR)) as i16
}

/// The chance of landing, out of `CERTAIN`, where it would be `unplanted` without `cover`.
pub(super) fn landing_chance(unplanted: u32, cover: u32) -> u32 {
    unplanted + (CERTAIN - unplanted) * cover / FULL_COVER
}

pub(super) fn make_room(field: &mut SlabField) {
    if !field.has_plants() {
        field.vigour = vec![0; field.sand.len()];
        field.sand_at_last_growth = field.sand.clone();
    }
}

/// A field without plants is stepped without their cost.
fn forget_if_gone(field: &mut SlabField) {
    if field.vigour.par_chunks(PASS_CELLS).all(|chunk| chunk.iter().all(|&vigour| vigour <= 0)) {
        field.vigour = Vec::new();
        field.sand_at_last_growth = Vec::new();
    }
}

/// Replaces the plants by `wanted(column, row, present cover)`.
pub(super) fn set_cover(field: &mut SlabField, wanted: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
    make_room(field);
    field.vigour.par_chunks_mut(field.width).enumerate().for_each(|(row, vigours)| {
        for (column, vigour) in vigours.iter_mut().enumerate() {
            let present = cover_share(*vigour);
            let wanted = wanted(column, row, present);
            if wanted != present {
                *vigour = vigour_for(wanted);
            }
        }
    });
    forget_if_gone(field);
}

/// One growth of every plant. Returns the sandy cells whose roots no longer hold them.
pub(super) fn grow(field: &mut SlabField, plants: &Plants) -> Vec<u32> {
    if plants.growth == 0.0 && !field.has_plants() {
        return Vec::new();
    }
    make_room(field);
    let stored = |vigour: f64| (vigour * f64::from(FULL_VIGOUR)).round() as i16;
    let (growth, harm, dieback) = (stored(plants.growth), stored(BURIAL_HARM / plants.hardiness), stored(DIEBACK));
    let supported = (f64::from(MAX_VIGOUR) * (plants.growth / SUSTAINING_GROWTH).min(1.0)) as i16;
    let fatal_burial = (MAX_VIGOUR - MIN_VIGOUR) / harm + 1;
    let anchoring = ANCHORING_COVER as i16 * (FULL_VIGOUR / FULL_COVER as i16);

    const RUN: usize = 32;
    let chunks = field.vigour.par_chunks_mut(PASS_CELLS).zip(field.sand_at_last_growth.par_chunks_mut(PASS_CELLS));
    let loosened: Vec<Vec<u32>> = chunks
        .zip(field.sand.par_chunks(PASS_CELLS))
        .enumerate()
        .map(|(chunk, ((vigours, earlier), sand))| {
            let mut loosened = Vec::new();
            for (run, ((vigours, earlier), sand)) in
                vigours.chunks_mut(RUN).zip(earlier.chunks(RUN)).zip(sand.chunks(RUN)).enumerate()
            {
                // Flags first, so that the arithmetic has no branch and vectorises.
                let mut flags = [false; RUN];
                for (((vigour, &earlier), &sand), flag) in vigours.iter_mut().zip(earlier).zip(sand).zip(&mut flags) {
                    let burial = (sand.saturating_sub(earlier) as i16).min(fatal_burial);
                    let ceiling = supported.max(*vigour - dieback);
                    let grown =
                        (*vigour + growth).saturating_sub(harm.saturating_mul(burial)).max(MIN_VIGOUR).min(ceiling);
                    *flag = (*vigour >= anchoring) & (grown < anchoring) & (sand > 0);
                    *vigour = grown;
                }
                if flags != [false; RUN] {
                    let first = chunk * PASS_CELLS + run * RUN;
                    loosened.extend((0..RUN).filter(|&cell| flags[cell]).map(|cell| (first + cell) as u32));
                }
            }
            earlier.copy_from_slice(sand);
            loosened
        })
        .collect();
    if plants.growth == 0.0 {
        forget_if_gone(field);
    }
    loosened.concat()
}
