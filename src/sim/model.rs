//! What every family of rules must do for a `Simulation`.

use std::ops::AddAssign;

use super::brush::Canvas;
use super::description::{Description, OwnLayer};
use super::random::Stream;
use super::simd::SimdLevel;
use super::start::Shape;
use super::state::{Progress, RestoreError, Store, Values};
use super::{Journey, ModelKind, Settings, SettingsError, continuum, slab};

/// All that `sim` needs of a model before there is a field. Each model's module has one.
pub(super) struct Family {
    pub describe: fn(&Settings) -> Description,
    /// Checks the rules that tie the model's constants together.
    pub check: fn(&Settings) -> Result<(), SettingsError>,
    /// The field at step 0, over this hard ground.
    pub start: fn(&Settings, &Shape) -> Box<dyn Model>,
    pub restore: fn(&Settings, &Progress, &mut dyn Store) -> Restored,
}

type Restored = Result<Box<dyn Model>, RestoreError>;

impl ModelKind {
    /// The one place that tells models apart.
    pub(super) fn family(self) -> &'static Family {
        match self {
            Self::Slab => &slab::FAMILY,
            Self::Continuum => &continuum::FAMILY,
        }
    }
}

/// One quantity of the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// Depth of sand, in height units.
    Sand,
    /// Height of the hard ground, in height units.
    Ground,
    /// Ground and sand together.
    Surface,
    /// Plant cover, 0 to 1.
    Cover,
}

/// Which implementation of the rules takes the steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Engine {
    /// Threads, and the best vector instructions that the processor has.
    #[default]
    Tuned,
    /// The tuned path without run-time vector instructions. It gives the same bits.
    Portable,
    /// The plain serial loop that the others are held against.
    Reference,
}

impl Engine {
    pub fn simd(self) -> SimdLevel {
        if self == Self::Tuned { SimdLevel::best() } else { SimdLevel::PORTABLE }
    }
}

/// What some stepping or editing did. Volumes are in height units times cells.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    /// Sand picked up by the wind.
    pub moved: f64,
    /// Sand times the distance that it flew, in cells.
    pub carried: f64,
    pub added: f64,
    pub removed: f64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.moved += other.moved;
        self.carried += other.carried;
        self.added += other.added;
        self.removed += other.removed;
    }
}

pub(super) trait Model: Send + Sync {
    fn step(&mut self, settings: &Settings, step: u64, engine: Engine) -> Tally;

    /// One poll of `cell` under the wind of `step`, made on a copy. `None` if the model has no single slabs.
    fn trace(&self, _settings: &Settings, _step: u64, _cell: usize, _random: Stream) -> Option<Journey> {
        None
    }

    fn read_row(&self, layer: Layer, row: usize, out: &mut [f32]);

    /// Fills one row of a layer that the model's description declares.
    fn read_own_row(&self, layer: &OwnLayer, _row: usize, _out: &mut [f32]) {
        unreachable!("the model does not declare the layer `{}`", layer.name);
    }

    fn canvas(&self) -> &dyn Canvas;

    fn canvas_mut(&mut self) -> &mut dyn Canvas;

    fn has_plants(&self) -> bool;

    /// Whether the footing differs from the ground.
    fn has_rock(&self) -> bool;

    /// The field as a saved file holds it.
    fn arrays(&self, progress: &Progress) -> Vec<Values<'_>>;

    /// Counted from the field, so that the ledger is a real check.
    fn total_sand(&self) -> f64;

    /// Adds or removes sand until its mean depth is `settings.sand.depth`.
    fn set_depth(&mut self, settings: &Settings, random: &mut Stream) -> Tally;

    /// Replaces the sand by `depth(column, row)`, which must already be at rest.
    fn set_sand(&mut self, depth: &(dyn Fn(usize, usize) -> f32 + Sync));

    /// Replaces the plants by `cover(column, row, present cover)`.
    fn set_cover(&mut self, settings: &Settings, cover: &(dyn Fn(usize, usize, f32) -> f32 + Sync));

    /// Lets the field come to rest after a change of edges or constants.
    fn settle(&mut self, settings: &Settings, random: &mut Stream);

    /// Bytes that a copy would hold, with a share of the ground.
    fn field_bytes(&self) -> usize;

    fn working_bytes(&self) -> usize;

    /// Frees what the next step can make again.
    fn release_working_memory(&mut self);

    fn boxed_clone(&self) -> Box<dyn Model>;
}

impl Clone for Box<dyn Model> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
