//! The saltation model: dunes from the physics of wind and grains, after Kroy et al. 2002.
//!
//! A step is one or more *passes*, each under one steady wind. A pass finds the lee eddy, the stress of the wind over
//! it, and the flux of sand that the stress drives; then sand drifts downhill and avalanches. `reference` does that
//! plainly, and `tuned` with vectors and threads. `docs/saltation.md` has the rules.

mod aligned;
mod avalanche;
mod budget;
mod editing;
mod field;
mod frame;
mod inflow;
mod pass;
mod plants;
mod reference;
mod rules;
mod scales;
mod state;
mod supply;
mod survey;
#[cfg(test)]
mod tests;
mod tuned;

pub use rules::SaltationRules;

use self::field::SaltationField;
use self::frame::Frame;
use self::pass::Pass;
use self::scales::Scales;
use self::tuned::Workspace;
use super::brush::EditableField;
use super::description::Description;
use super::model::{Engine, Family, Model, SandTotals};
use super::random::Stream;
use super::start::{self, HeightFn};
use super::state::{Progress, Values};
use super::{Edges, Lattice, Layer, Settings, WindLayers};

pub(super) static FAMILY: Family = Family {
    describe: |settings| Description {
        title: "Physical",
        papers: "Kroy et al. 2002",
        height_unit: "m",
        height_unit_cells: 1.0 / settings.lattice.cell_m,
        has_whole_heights: false,
        is_smooth: true,
        least_height: Scales::of(settings).saturation_length_m / 8.0,
        is_physical: true,
        steps_per_second: 120.0,
        years_note: "Real time, for this wind's speed and its share of the year.",
        useful_inflow_shares: [0.0, 1.0],
        slip_face_steps: 24,
        wind_shadow_deg: None,
        has_airflow: true,
        can_trace: false,
        own_layers: &[],
    },
    step_years: scales::step_years,
    full_inflow: |_| 1.0,
    cautions: scales::cautions,
    check: |_| Ok(()),
    joined_axes: |settings, _| [settings.lattice.edges == Edges::Periodic; 2],
    settles_after_constant_edits: false,
    slope_limit_keys: &["saltation.repose_deg", "lattice.cell_m"],
    start: |settings, ground| Box::new(SaltationModel::new(settings, ground)),
    restore: |settings, progress, store| {
        Ok(Box::new(SaltationModel::from(SaltationField::restore(&settings.lattice, progress, store)?)))
    },
};

/// Makes the Fourier transforms of one pass at each call, and nothing else. The benchmark times a step against it.
pub(crate) fn saltation_transforms(lattice: &Lattice) -> impl FnMut() + use<> {
    let (frame, mut workspace) = (Frame::new(lattice, [1.0, 0.0], 0), Workspace::default());
    move || workspace.transform_only(frame)
}

pub(super) struct SaltationModel {
    field: SaltationField,
    workspace: Workspace,
}

impl From<SaltationField> for SaltationModel {
    fn from(field: SaltationField) -> Self {
        Self { field, workspace: Workspace::default() }
    }
}

impl SaltationModel {
    fn new(settings: &Settings, ground: &HeightFn) -> Self {
        let mut field = SaltationField::bare(&settings.lattice, ground);
        let start = start::sand(settings);
        supply::initialise(&mut field, settings, &start);
        avalanche::settle_all(&mut field, settings);
        let cover = settings.plants.cover as f32;
        plants::set_cover(&mut field, &|column, row, _| if (start.heaps)(column, row) > 0.0 { 0.0 } else { cover });
        field.into()
    }
}

impl Model for SaltationModel {
    fn step(&mut self, settings: &Settings, number: u64, engine: Engine) -> SandTotals {
        let mut totals = SandTotals::default();
        for pass in Pass::of_step(settings, number) {
            self.field.turn(pass.frame.is_transposed);
            totals += match engine {
                Engine::Reference => reference::run(&mut self.field, &pass),
                _ => self.workspace.run(&mut self.field, &pass, engine.simd()),
            };
        }
        if (number + 1).is_multiple_of(plants::GROWTH_PERIOD_STEPS) {
            plants::grow(&mut self.field, settings, engine.simd());
        }
        totals
    }

    fn read_row(&self, layer: Layer, row: usize, out: &mut [f32]) {
        self.field.read_row(layer, row, out);
    }

    fn wind_layers(&self, settings: &Settings, step: u64) -> WindLayers {
        Workspace::default().probe(self.field.clone(), settings, step)
    }

    fn editable_field(&self) -> &dyn EditableField {
        &self.field
    }

    fn editable_field_mut(&mut self) -> &mut dyn EditableField {
        &mut self.field
    }

    fn has_plants(&self) -> bool {
        !self.field.cover.is_empty()
    }

    fn has_rock(&self) -> bool {
        self.field.ground.differs_from(&self.field.base_ground)
    }

    fn arrays(&self, progress: &Progress) -> Vec<Values<'_>> {
        self.field.arrays(progress)
    }

    fn total_sand(&self) -> f64 {
        self.field.total_sand()
    }

    fn set_depth(&mut self, settings: &Settings, _: &mut Stream) -> SandTotals {
        let before = self.field.total_sand();
        supply::set_depth(&mut self.field, settings.sand.depth);
        avalanche::settle_all(&mut self.field, settings);
        let change = self.field.total_sand() - before;
        SandTotals { added: change.max(0.0), removed: (-change).max(0.0), ..SandTotals::default() }
    }

    fn set_sand(&mut self, depth: &HeightFn) {
        self.field.turn(false);
        let width = self.field.width;
        self.field
            .sand
            .iter_mut()
            .enumerate()
            .for_each(|(cell, sand)| *sand = depth(cell % width, cell / width).into());
    }

    fn set_cover(&mut self, _: &Settings, cover: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
        plants::set_cover(&mut self.field, cover);
    }

    fn settle(&mut self, settings: &Settings, _: &mut Stream) {
        avalanche::settle_all(&mut self.field, settings);
    }

    fn field_bytes(&self) -> usize {
        self.field.memory_bytes()
    }

    fn working_bytes(&self) -> usize {
        self.workspace.memory_bytes() + size_of_val(&self.field.transposed_ground[..])
    }

    fn release_working_memory(&mut self) {
        self.workspace = Workspace::default();
    }

    /// A copy is turned north up, since copies are read row by row.
    fn boxed_clone(&self) -> Box<dyn Model> {
        Box::new(Self::from(self.field.north_up()))
    }
}
