//! The continuum model of Nishimori et al. 1998, with the plants of Nishimori and Tanaka.
//!
//! A substep refills the upwind source, lets all sand hop at once, lets it creep, and grows the plants. It is the
//! papers' time step. At wind strength 1 a step is one substep.

mod creep;
mod editing;
mod field;
mod hops;
mod kernel_utils;
mod plants;
mod reference;
mod rules;
mod state;
mod substep;
mod supply;

pub use rules::{ContinuumRules, Sides};

use rayon::prelude::*;

use self::field::ContinuumField;
use self::substep::Substep;
use super::brush::EditableField;
use super::description::Description;
use super::model::{Engine, Family, Model, SandTotals};
use super::random::Stream;
use super::start::{self, HeightFn};
use super::state::{Progress, Values};
use super::{Grid, Layer, Settings, WindLayers, flat_flux};

/// At this scale the slip faces of the default constants stand near the angle of repose.
const HEIGHT_UNIT_CELLS: f64 = 1.0 / 6.0;

pub(super) static FAMILY: Family = Family {
    describe: |_| Description {
        title: "Smooth",
        papers: "Nishimori et al. 1998",
        height_unit: "units",
        height_unit_cells: HEIGHT_UNIT_CELLS,
        has_whole_heights: false,
        is_smooth: false,
        least_height: 1.0,
        is_physical: false,
        steps_per_second: 40.0,
        years_note: flat_flux::YEARS_NOTE,
        useful_inflow_shares: [0.6, 1.4],
        slip_face_steps: 4,
        wind_shadow_deg: None,
        has_airflow: false,
        can_trace: false,
        own_layers: &[],
    },
    step_years: flat_flux::step_years,
    full_inflow: supply::full_inflow,
    cautions: flat_flux::cautions,
    check: |settings| settings.continuum.check(&settings.lattice),
    joined_axes: substep::joined_axes,
    settles_after_constant_edits: false,
    slope_limit_keys: &[],
    start: |settings, ground| Box::new(ContinuumModel::new(settings, ground)),
    restore: |settings, progress, store| {
        Ok(Box::new(ContinuumModel { field: ContinuumField::restore(settings.lattice.width, progress, store)? }))
    },
};

#[derive(Clone)]
pub(super) struct ContinuumModel {
    field: ContinuumField,
}

impl ContinuumModel {
    pub fn new(settings: &Settings, ground: &HeightFn) -> Self {
        let mut field = ContinuumField::bare(&settings.lattice, ground);
        let start = start::sand(settings);
        supply::initialise(&mut field, settings, &start);
        plants::initialise(&mut field, settings, &start.heaps);
        Self { field }
    }
}

impl Model for ContinuumModel {
    fn step(&mut self, settings: &Settings, number: u64, engine: Engine) -> SandTotals {
        let field = &mut self.field;
        if settings.plants.growth > 0.0 {
            field.allocate_plants();
        }
        field.allocate_scratch();
        let mut totals = SandTotals::default();
        for substep in Substep::of_step(settings, number) {
            totals += supply::refill_source(field, &substep);
            let counts = match engine {
                Engine::Reference => reference::run(field, &substep),
                _ => hops::run(field, &substep, engine) + creep::run(field, &substep, engine),
            };
            totals += counts.to_totals();
        }
        if settings.plants.growth == 0.0 {
            field.free_plants_if_none();
        }
        totals
    }

    fn read_row(&self, layer: Layer, row: usize, out: &mut [f32]) {
        self.field.read_row(layer, row, out);
    }

    fn wind_layers(&self, settings: &Settings, number: u64) -> WindLayers {
        let (field, breeze) = (&self.field, settings.relative_breeze(number));
        let substep = Substep::new(settings, breeze.from_deg, [number, 0], 1);
        let unit_m2_year = breeze.strength * flat_flux::flux_unit_m2_year(settings);
        let mut flux = Grid::filled(field.width, field.height, 0.0);
        flux.cells_mut().par_chunks_mut(field.width).enumerate().for_each(|(row, flux)| {
            for (column, flux) in flux.iter_mut().enumerate() {
                let (lift, length) = reference::launch(field, &substep, column as isize, row as isize);
                *flux = (field::units(i64::from(lift) * length as i64) * unit_m2_year) as f32;
            }
        });
        WindLayers::of_launches(flux)
    }

    fn editable_field(&self) -> &dyn EditableField {
        &self.field
    }

    fn editable_field_mut(&mut self) -> &mut dyn EditableField {
        &mut self.field
    }

    fn has_plants(&self) -> bool {
        self.field.has_plants()
    }

    fn has_rock(&self) -> bool {
        self.field.ground.differs_from(&self.field.base_ground)
    }

    fn arrays(&self, progress: &Progress) -> Vec<Values<'_>> {
        self.field.arrays(progress)
    }

    fn total_sand(&self) -> f64 {
        field::units(self.field.total_grains())
    }

    fn set_depth(&mut self, settings: &Settings, _: &mut Stream) -> SandTotals {
        supply::set_depth(&mut self.field, settings)
    }

    fn set_sand(&mut self, depth: &HeightFn) {
        let width = self.field.width;
        for (cell, sand) in self.field.sand.iter_mut().enumerate() {
            *sand = field::grains(depth(cell % width, cell / width).into()) as i32;
        }
    }

    fn set_cover(&mut self, _: &Settings, cover: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
        plants::set_cover(&mut self.field, cover);
    }

    /// Does nothing: this model allows any slope, and one that is too steep slides during the next steps.
    fn settle(&mut self, _: &Settings, _: &mut Stream) {}

    fn field_bytes(&self) -> usize {
        self.field.memory_bytes()
    }

    fn working_bytes(&self) -> usize {
        4 * (self.field.landed.capacity() + self.field.next_cover.capacity())
    }

    fn release_working_memory(&mut self) {
        (self.field.landed, self.field.next_cover) = Default::default();
    }

    fn boxed_clone(&self) -> Box<dyn Model> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests;
