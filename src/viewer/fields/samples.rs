//! What the plots keep of each measurement of the first field.

use bevy::prelude::*;

use crate::analysis::Measurements;

/// When there are this many samples, every other one is dropped.
const MAX_SAMPLES: usize = 600;
const MAX_DUNES: usize = 100;

pub(in crate::viewer) struct Sample {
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

/// Oldest first.
#[derive(Resource, Default, Deref)]
pub(in crate::viewer) struct Samples(Vec<Sample>);

impl Samples {
    /// Drops any samples from the same step on, which a jump back in time has outdated.
    pub(super) fn add(&mut self, measured: &Measurements) {
        self.0.retain(|sample| sample.step < measured.step);
        if self.0.len() == MAX_SAMPLES {
            self.0 = self.0.drain(..).step_by(2).collect();
        }
        let dunes = measured.dunes.iter().filter_map(|dune| Some([dune.height, dune.speed_cells_per_step?]));
        self.0.push(Sample {
            step: measured.step,
            max_height: measured.max_height,
            bare_fraction: measured.bare_fraction,
            plant_cover: measured.plant_cover,
            sand_flux: measured.sand_flux,
            wavelength_cells: measured.spectrum.as_ref().map(|spectrum| spectrum.wavelength_cells),
            terminations: measured.crests.terminations.len(),
            dunes: dunes.take(MAX_DUNES).collect(),
        });
    }
}

pub(super) fn clear(mut samples: ResMut<Samples>) {
    samples.0.clear();
}
