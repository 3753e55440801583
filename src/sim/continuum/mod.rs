//! The continuum model of Nishimori et al. 1998, with the plants of Nishimori and Tanaka.
//!
//! A sweep redraws the source, lets all sand hop at once, lets it creep, and grows the plants.
//! At wind strength 1 a step is one sweep, and so is the papers' step.

mod canvas;
mod creep;
mod field;
mod hops;
mod plants;
mod reference;
mod rules;
mod state;
mod supply;
mod sweep;
mod vector;

pub use rules::{ContinuumRules, Sides};
pub(super) use sweep::joined_axes;

use self::field::ContinuumField;
use self::sweep::Sweep;
use super::brush::Canvas;
use super::description::{Description, GUIDE_STEP_YEARS};
use super::model::{Engine, Family, Model, Tally};
use super::random::Stream;
use super::start::{self, Shape};
use super::state::{Progress, Values};
use super::{Layer, Settings};

/// At this scale the slip faces of the default constants stand near the angle of repose.
const HEIGHT_UNIT_CELLS: f64 = 1.0 / 6.0;

pub(super) static FAMILY: Family = Family {
    describe: |_| Description {
        title: "Continuum",
        height_unit: "units",
        height_unit_cells: HEIGHT_UNIT_CELLS,
        has_whole_heights: false,
        step_years: GUIDE_STEP_YEARS,
        slip_face_steps: 4,
        wind_shadow_deg: None,
        can_trace: false,
        own_layers: &[],
    },
    check: |settings| settings.continuum.check(&settings.lattice),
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
    pub fn new(settings: &Settings, ground: &Shape) -> Self {
        let mut field = ContinuumField::bare(&settings.lattice, ground);
        let start = start::sand(settings);
        supply::lay(&mut field, settings, &start);
        plants::lay(&mut field, settings, &start.heaps);
        Self { field }
    }
}

impl Model for ContinuumModel {
    fn step(&mut self, settings: &Settings, number: u64, engine: Engine) -> Tally {
        let field = &mut self.field;
        if settings.plants.growth > 0.0 {
            field.make_room_for_plants();
        }
        field.make_room_to_work();
        let mut tally = Tally::default();
        for sweep in Sweep::all(settings, number) {
            tally += supply::redraw_source(field, &sweep);
            let counts = match engine {
                Engine::Reference => reference::sweep(field, &sweep),
                _ => hops::all(field, &sweep, engine) + creep::all(field, &sweep, engine),
            };
            tally += counts.tally();
        }
        if settings.plants.growth == 0.0 {
            field.forget_plants_if_gone();
        }
        tally
    }

    fn read_row(&self, layer: Layer, row: usize, out: &mut [f32]) {
        self.field.read_row(layer, row, out);
    }

    fn canvas(&self) -> &dyn Canvas {
        &self.field
    }

    fn canvas_mut(&mut self) -> &mut dyn Canvas {
        &mut self.field
    }

    fn has_plants(&self) -> bool {
        self.field.has_plants()
    }

    fn has_rock(&self) -> bool {
        self.field.ground.differs_from(&self.field.footing)
    }

    fn arrays(&self, progress: &Progress) -> Vec<Values<'_>> {
        self.field.arrays(progress)
    }

    fn total_sand(&self) -> f64 {
        field::units(self.field.total_grains())
    }

    fn set_depth(&mut self, settings: &Settings, _: &mut Stream) -> Tally {
        supply::set_depth(&mut self.field, settings)
    }

    fn set_sand(&mut self, depth: &Shape) {
        let width = self.field.width;
        for (cell, sand) in self.field.sand.iter_mut().enumerate() {
            *sand = field::grains(depth(cell % width, cell / width).into()) as i32;
        }
    }

    fn set_cover(&mut self, _: &Settings, cover: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
        plants::set_cover(&mut self.field, cover);
    }

    /// No slope is forbidden here: one that is too steep slides during the next steps.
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
