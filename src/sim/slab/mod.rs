//! The slab model of Werner 1995, Momiji et al. 2000 and Bishop et al. 2002, with plants.
//!
//! A step makes random *polls*. Each picks a cell, and may lift its top slab, which hops downwind along a wind line
//! (see `lines`) until it stays. There are two implementations, or *paths*: `reference` is plain and serial, and `tuned`
//! is vectorised and parallel. `docs/models.md` has the rules.

mod avalanche;
mod editing;
mod expected_flux;
mod field;
mod lines;
mod plants;
mod reference;
mod rules;
mod shadow;
mod state;
mod step;
mod supply;
#[cfg(test)]
mod tests;
mod tuned;

pub use rules::{Clock, ReferenceHeight, ShadowLift, SlabRules};

use rayon::prelude::*;

use self::avalanche::Avalanches;
use self::field::SlabField;
use self::reference::Reference;
use self::step::{SlabCounts, StepContext};
use super::brush::EditableField;
use super::description::{Description, OwnLayer};
use super::model::{Engine, Family, Model, SandTotals};
use super::random::{Purpose, Stream, stream};
use super::start::{self, HeightFn};
use super::state::{Progress, Values};
use super::{Edges, Journey, Layer, Settings, WindLayers, flat_flux};

/// A slab is one cell wide and a third of a cell high.
const SLAB_HEIGHT_CELLS: f64 = 1.0 / 3.0;
/// Above 1, vigour is a reserve that lets a plant survive burial. Below 0 the plant is buried, and takes time to
/// regrow.
const VIGOUR: OwnLayer = OwnLayer { name: "plant vigour", unit: "× full cover" };
const COUNTED_POLLS_NOTE: &str = "A step lasts as long as the real wind would take to carry the same sand over deep, \
    flat sand. With this slab clock a step does more on bare or sheltered ground, so dunes there move too fast.";

pub(super) static FAMILY: Family = Family {
    describe: |settings| Description {
        title: "Simple",
        papers: "Werner 1995 and Momiji et al. 2000",
        height_unit: "slabs",
        height_unit_cells: SLAB_HEIGHT_CELLS,
        has_whole_heights: true,
        is_smooth: false,
        least_height: 1.0,
        is_physical: false,
        steps_per_second: 40.0,
        years_note: if settings.slab.clock == Clock::All { flat_flux::YEARS_NOTE } else { COUNTED_POLLS_NOTE },
        useful_inflow_shares: [0.8, 1.4],
        slip_face_steps: if settings.slab.clock == Clock::All { 4 } else { 1 },
        wind_shadow_deg: Some(settings.slab.shadow_deg),
        has_airflow: false,
        can_trace: true,
        own_layers: &[VIGOUR],
    },
    step_years: flat_flux::step_years,
    full_inflow: supply::full_inflow,
    cautions: flat_flux::cautions,
    check: |settings| settings.slab.check(),
    joined_axes: |settings, _| [settings.lattice.edges == Edges::Periodic; 2],
    settles_after_constant_edits: true,
    slope_limit_keys: &["slab.repose_side_slabs", "slab.repose_diagonal_slabs"],
    start: |settings, ground| Box::new(SlabModel::new(settings, ground)),
    restore: |settings, progress, store| {
        let field = SlabField::restore(settings.lattice.width, progress, store)?;
        Ok(Box::new(SlabModel { field, sheared: tuned::ShearedField::default() }))
    },
};

#[derive(Clone)]
pub(super) struct SlabModel {
    field: SlabField,
    sheared: tuned::ShearedField,
}

impl SlabModel {
    pub fn new(settings: &Settings, ground_shape: &HeightFn) -> Self {
        let (width, height) = (settings.lattice.width, settings.lattice.height);
        let mut ground = vec![0; width * height];
        fill(&mut ground, width, ground_shape);
        let mut field = SlabField::bare(width, ground);

        let mut random = stream(settings.seed, Purpose::Start, 0, 1);
        let start = start::sand(settings);
        supply::initialise(&mut field, settings, &start, &mut random);
        Avalanches::new(settings).settle_all(&mut field, &mut random);
        let cover = settings.plants.cover as f32;
        if cover > 0.0 {
            plants::set_cover(&mut field, &|column, row, _| if (start.heaps)(column, row) > 0.0 { 0.0 } else { cover });
        }
        Self { field, sheared: tuned::ShearedField::default() }
    }
}

fn fill(array: &mut [u16], width: usize, shape: &HeightFn) {
    array.par_chunks_mut(width).enumerate().for_each(|(row, array)| {
        array.iter_mut().enumerate().for_each(|(column, slabs)| *slabs = (shape(column, row) + 0.5) as u16);
    });
}

impl Model for SlabModel {
    fn step(&mut self, settings: &Settings, number: u64, engine: Engine) -> SandTotals {
        let step = StepContext::new(&self.field, settings, number);
        let counts = match engine {
            _ if step.rules.poll_share == 0.0 => SlabCounts::default(),
            Engine::Tuned | Engine::Portable => tuned::run(&mut self.field, &mut self.sheared, &step, engine.simd()),
            Engine::Reference => Reference::new(&mut self.field, &step).run(),
        };
        if (number + 1).is_multiple_of(plants::GROWTH_PERIOD_STEPS) {
            let loosened = plants::grow(&mut self.field, &settings.plants, engine.simd());
            if !loosened.is_empty() {
                let mut random = stream(settings.seed, Purpose::Plants, number, 0);
                tuned::crew::serial(self.field.sand.len() / field::CHUNK_CELLS, || {
                    Avalanches::new(settings).settle(&mut self.field, loosened, &mut random);
                });
            }
        }
        SandTotals {
            moved: counts.lifted as f64,
            carried: counts.line_steps as f64 * step.lines.step_cells,
            added: counts.blown_in as f64,
            removed: counts.blown_out as f64,
        }
    }

    fn trace(&self, settings: &Settings, number: u64, cell: usize, random: Stream) -> Option<Journey> {
        Some(Reference::trace(&mut self.field.clone(), &StepContext::new(&self.field, settings, number), cell, random))
    }

    fn read_row(&self, layer: Layer, row: usize, out: &mut [f32]) {
        self.field.read_row(layer, row, out);
    }

    fn read_own_row(&self, layer: &OwnLayer, row: usize, out: &mut [f32]) {
        assert_eq!(layer, &VIGOUR);
        plants::read_vigour_row(&self.field, row, out);
    }

    fn wind_layers(&self, settings: &Settings, number: u64) -> WindLayers {
        let step = StepContext::new(&self.field, settings, number);
        WindLayers::of_launches(expected_flux::launches(&self.field, &step, flat_flux::flux_unit_m2_year(settings)))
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
        self.field.total_sand() as f64
    }

    fn set_depth(&mut self, settings: &Settings, random: &mut Stream) -> SandTotals {
        let before = self.total_sand();
        supply::change_total(&mut self.field, supply::slabs_for_depth(settings), random);
        let change = self.total_sand() - before;
        self.settle(settings, random);
        SandTotals { added: change.max(0.0), removed: (-change).max(0.0), ..SandTotals::default() }
    }

    fn set_sand(&mut self, depth: &HeightFn) {
        fill(&mut self.field.sand, self.field.width, depth);
    }

    fn set_cover(&mut self, _: &Settings, cover: &(dyn Fn(usize, usize, f32) -> f32 + Sync)) {
        plants::set_cover(&mut self.field, cover);
    }

    fn settle(&mut self, settings: &Settings, random: &mut Stream) {
        Avalanches::new(settings).settle_all(&mut self.field, random);
    }

    fn field_bytes(&self) -> usize {
        self.field.memory_bytes()
    }

    fn working_bytes(&self) -> usize {
        self.sheared.memory_bytes()
    }

    fn release_working_memory(&mut self) {
        self.sheared = tuned::ShearedField::default();
    }

    fn boxed_clone(&self) -> Box<dyn Model> {
        Box::new(self.clone())
    }
}
