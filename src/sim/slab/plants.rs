//! Plants on slabs, in the manner of Baas's DECAL model: they grow, shelter sand and die of burial.

use rayon::prelude::*;

use super::field::{CHUNK_CELLS, SlabField};
use super::rules::CHANCE_SCALE;
use crate::sim::Plants;

/// Plants grow once in this many steps.
pub(super) const GROWTH_PERIOD_STEPS: u64 = 4;
/// The stored value of vigour 1, at which cover is complete.
const FULL_VIGOUR: i16 = 8192;
/// Negative, so that buried plants take a while to regrow.
pub(super) const MIN_VIGOUR: i16 = -FULL_VIGOUR / 2;
/// A reserve above full cover lets old plants survive a passing horn. Without it dunes widen into ridges.
pub(super) const MAX_VIGOUR: i16 = 2 * FULL_VIGOUR;
pub(super) const FULL_COVER: u32 = 128;
/// From this cover up (0.3), roots raise the repose limit by one slab.
pub(super) const ANCHORING_COVER: u32 = 39;
/// Vigour lost for each slab of burial, at hardiness 1.
const BURIAL_HARM: f64 = 0.15;
/// The growth that supports `MAX_VIGOUR`. Less supports less, in proportion.
const SUSTAINING_GROWTH: f64 = 0.04;
/// Vigour lost per growth period where it exceeds what the growth setting supports.
const DIEBACK: f64 = 0.04;

/// The cover that `vigour` gives, from 0 to `FULL_COVER`.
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

/// The chance of landing under `cover`, given the chance without plants. Both are out of `CHANCE_SCALE`.
pub(super) fn landing_chance(unplanted: u32, cover: u32) -> u32 {
    unplanted + (CHANCE_SCALE - unplanted) * cover / FULL_COVER
}

pub(super) fn allocate(field: &mut SlabField) {
    if !field.has_plants() {
        field.vigour = vec![0; field.sand.len()];
        field.sand_at_last_growth = field.sand.clone();
    }
}

/// Frees the plant arrays if no plant is alive, so that steps skip the plant rules.
fn free_if_none(field: &mut SlabField) {
    if field.vigour.par_chunks(CHUNK_CELLS).all(|chunk| chunk.iter().all(|&vigour| vigour <= 0)) {
        field.vigour = Vec::new();
        field.sand_at_last_growth = Vec::new();
    }
}

/// Replaces the plants by `wanted(column, row, present cover)`.
pub(super) fn set_cover(field: &mut SlabField, wanted: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
    allocate(field);
    field.vigour.par_chunks_mut(field.width).enumerate().for_each(|(row, vigours)| {
        for (column, vigour) in vigours.iter_mut().enumerate() {
            let present = cover_share(*vigour);
            let wanted = wanted(column, row, present);
            if wanted != present {
                *vigour = vigour_for(wanted);
            }
        }
    });
    free_if_none(field);
}

/// Applies one growth period to every plant. Returns the sandy cells that have fallen below `ANCHORING_COVER`.
pub(super) fn grow(field: &mut SlabField, plants: &Plants) -> Vec<u32> {
    if plants.growth == 0.0 && !field.has_plants() {
        return Vec::new();
    }
    allocate(field);
    let stored = |vigour: f64| (vigour * f64::from(FULL_VIGOUR)).round() as i16;
    let (growth, harm, dieback) = (stored(plants.growth), stored(BURIAL_HARM / plants.hardiness), stored(DIEBACK));
    let max_vigour = (f64::from(MAX_VIGOUR) * (plants.growth / SUSTAINING_GROWTH).min(1.0)) as i16;
    let fatal_burial = (MAX_VIGOUR - MIN_VIGOUR) / harm + 1;
    let anchoring = ANCHORING_COVER as i16 * (FULL_VIGOUR / FULL_COVER as i16);

    const RUN: usize = 32;
    let chunks = field.vigour.par_chunks_mut(CHUNK_CELLS).zip(field.sand_at_last_growth.par_chunks_mut(CHUNK_CELLS));
    let loosened: Vec<Vec<u32>> = chunks
        .zip(field.sand.par_chunks(CHUNK_CELLS))
        .enumerate()
        .map(|(chunk, ((vigours, earlier_sand), sand))| {
            let mut loosened = Vec::new();
            for (run, ((vigours, earlier_sand), sand)) in
                vigours.chunks_mut(RUN).zip(earlier_sand.chunks(RUN)).zip(sand.chunks(RUN)).enumerate()
            {
                // Sets flags first, so that the arithmetic has no branch and vectorises.
                let mut flags = [false; RUN];
                for (((vigour, &earlier_sand), &sand), flag) in
                    vigours.iter_mut().zip(earlier_sand).zip(sand).zip(&mut flags)
                {
                    let burial = (sand.saturating_sub(earlier_sand) as i16).min(fatal_burial);
                    let ceiling = max_vigour.max(*vigour - dieback);
                    let grown =
                        (*vigour + growth).saturating_sub(harm.saturating_mul(burial)).max(MIN_VIGOUR).min(ceiling);
                    *flag = (*vigour >= anchoring) & (grown < anchoring) & (sand > 0);
                    *vigour = grown;
                }
                if flags != [false; RUN] {
                    let first = chunk * CHUNK_CELLS + run * RUN;
                    loosened.extend((0..RUN).filter(|&cell| flags[cell]).map(|cell| (first + cell) as u32));
                }
            }
            earlier_sand.copy_from_slice(sand);
            loosened
        })
        .collect();
    if plants.growth == 0.0 {
        free_if_none(field);
    }
    loosened.concat()
}
