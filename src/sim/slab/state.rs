//! The slab field as the arrays of a saved file.

use super::field::{MAX_SURFACE_SLABS, SlabField};
use super::plants::{MAX_VIGOUR, MIN_VIGOUR};
use crate::sim::brush::EditableField;
use crate::sim::state::{Array, Number, Progress, RestoreError, Store, Values};

const SAND: Array = Array::heights("sand", Number::U16, MAX_SURFACE_SLABS as f64);
const GROUND: Array = Array::ground(Number::U16);
const BASE_GROUND: Array = Array::base_ground(Number::U16);
const VIGOUR: Array = Array { name: "vigour", number: Number::I16, min: MIN_VIGOUR as f64, max: MAX_VIGOUR as f64 };
const SAND_AT_LAST_GROWTH: Array = Array { name: "sand_at_last_growth", ..SAND };

impl SlabField {
    pub fn arrays(&self, progress: &Progress) -> Vec<Values<'_>> {
        let mut arrays: Vec<Values> = vec![
            (SAND, Box::new(|cell| self.sand[cell].into())),
            (GROUND, Box::new(|cell| self.ground[cell].into())),
            (Array::PLANTS, Box::new(|cell| self.cover_at(cell).into())),
        ];
        if progress.has_rock {
            arrays.push((BASE_GROUND, Box::new(|cell| self.base_ground[cell].into())));
        }
        if progress.has_plants {
            arrays.push((VIGOUR, Box::new(|cell| self.vigour[cell].into())));
            arrays.push((SAND_AT_LAST_GROWTH, Box::new(|cell| self.sand_at_last_growth[cell].into())));
        }
        arrays
    }

    pub fn restore(width: usize, progress: &Progress, store: &mut dyn Store) -> Result<Self, RestoreError> {
        let slabs = |value: f64| value as u16;
        let mut field = Self { sand: store.collect(SAND, slabs)?, ..Self::bare(width, store.collect(GROUND, slabs)?) };
        if (0..field.sand.len()).any(|cell| field.surface(cell) > MAX_SURFACE_SLABS) {
            return Err(RestoreError::TooHigh { max_slabs: MAX_SURFACE_SLABS });
        }
        if progress.has_rock {
            field.base_ground = store.collect(BASE_GROUND, slabs)?.into();
        }
        if progress.has_plants {
            field.vigour = store.collect(VIGOUR, |value| value as i16)?;
            field.sand_at_last_growth = store.collect(SAND_AT_LAST_GROWTH, slabs)?;
        }
        Ok(field)
    }
}
