//! What the plots keep of each measurement.

use crate::analysis::Measurements;

/// When the plots hold this many measurements, every other one is dropped.
const MOST_SAMPLES: usize = 600;
const MOST_DUNES: usize = 100;

pub(super) struct Sample {
    pub step: u64,
    pub max_height: f64,
    pub bare_fraction: Option<f64>,
    pub plant_cover: Option<f64>,
    pub sand_flux: Option<f64>,
    pub wavelength_cells: Option<f64>,
    pub terminations: usize,
    /// Height and speed of each dune.
    pub dunes: Vec<[f64; 2]>,
}

/// Adds `measured` in place of any samples from its step on, which a jump back in time has outdated.
pub(super) fn add(samples: &mut Vec<Sample>, measured: &Measurements) {
    samples.retain(|sample| sample.step < measured.step);
    if samples.len() == MOST_SAMPLES {
        *samples = std::mem::take(samples).into_iter().step_by(2).collect();
    }
    let dunes = measured.dunes.iter().filter_map(|dune| Some([dune.height, dune.speed_cells_per_step?]));
    samples.push(Sample {
        step: measured.step,
        max_height: measured.max_height,
        bare_fraction: measured.bare_fraction,
        plant_cover: measured.plant_cover,
        sand_flux: measured.sand_flux,
        wavelength_cells: measured.spectrum.as_ref().map(|spectrum| spectrum.wavelength_cells),
        terminations: measured.crests.terminations.len(),
        dunes: dunes.take(MOST_DUNES).collect(),
    });
}
