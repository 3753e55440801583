//! The continuum field as the arrays of a saved file. Heights are in units, which an `f64` holds exactly.

use super::field::{ContinuumField, GRAINS_PER_UNIT, MAX_SAND_GRAINS, grains, units};
use crate::sim::brush::EditableField;
use crate::sim::state::{Array, Number, Progress, RestoreError, Store, Values};

const SAND: Array = Array::heights("sand", Number::F64, MAX_SAND_GRAINS as f64 / GRAINS_PER_UNIT as f64);
const GROUND: Array = Array::ground(Number::F64);
const BASE_GROUND: Array = Array::base_ground(Number::F64);

impl ContinuumField {
    pub fn arrays(&self, progress: &Progress) -> Vec<Values<'_>> {
        let mut arrays: Vec<Values> = vec![
            (SAND, Box::new(|cell| units(self.sand[cell].into()))),
            (GROUND, Box::new(|cell| units(self.ground.at(cell).into()))),
            (Array::PLANTS, Box::new(|cell| self.cover_at(cell).into())),
        ];
        if progress.has_rock {
            arrays.push((BASE_GROUND, Box::new(|cell| units(self.base_ground.at(cell).into()))));
        }
        arrays
    }

    pub fn restore(width: usize, progress: &Progress, store: &mut dyn Store) -> Result<Self, RestoreError> {
        let height = |value: f64| grains(value) as i32;
        let mut field =
            Self { sand: store.collect(SAND, height)?, ..Self::on_ground(width, store.collect(GROUND, height)?) };
        if progress.has_rock {
            field.base_ground = store.collect(BASE_GROUND, height)?.into();
        }
        if progress.has_plants {
            field.cover = store.collect(Array::PLANTS, |cover| cover as f32)?;
        }
        Ok(field)
    }
}
