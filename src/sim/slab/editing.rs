//! Cell-by-cell access to the slab field, for brushes.

use super::avalanche::Avalanches;
use super::field::{MAX_SURFACE_SLABS, SlabField};
use super::plants;
use crate::sim::Settings;
use crate::sim::brush::{CellHeights, EditableField};
use crate::sim::random::Stream;

impl EditableField for SlabField {
    fn quanta_per_unit(&self) -> f64 {
        1.0
    }

    fn heights_at(&self, cell: usize) -> CellHeights {
        CellHeights {
            sand: self.sand[cell].into(),
            ground: self.ground[cell].into(),
            base_ground: self.base_ground.at(cell).into(),
        }
    }

    fn set_heights_at(&mut self, cell: usize, heights: CellHeights) {
        self.sand[cell] = heights.sand.min(i64::from(MAX_SURFACE_SLABS) - heights.ground) as u16;
        self.ground.set(cell, heights.ground as u16, self.sand.len());
        self.base_ground.set(cell, heights.base_ground as u16, self.sand.len());
        self.uneven |= heights.ground > 0;
    }

    fn cover_at(&self, cell: usize) -> f32 {
        self.vigour.get(cell).copied().map_or(0.0, plants::cover_share)
    }

    fn set_cover_at(&mut self, cell: usize, cover: f32) {
        plants::allocate(self);
        self.vigour[cell] = plants::vigour_for(cover);
    }

    fn settle_from(&mut self, suspects: Vec<u32>, settings: &Settings, random: &mut Stream) {
        Avalanches::new(settings).settle(self, suspects, random);
    }
}
