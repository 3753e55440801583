//! The slab field as brushes see it.

use super::avalanche::Slopes;
use super::field::{MAX_SURFACE_SLABS, SlabField};
use super::plants;
use crate::sim::Settings;
use crate::sim::brush::{Canvas, Stack};
use crate::sim::random::Stream;

impl Canvas for SlabField {
    fn amounts_per_unit(&self) -> f64 {
        1.0
    }

    fn stack(&self, cell: usize) -> Stack {
        Stack { sand: self.sand[cell].into(), ground: self.ground[cell].into(), footing: self.footing.at(cell).into() }
    }

    fn set_stack(&mut self, cell: usize, stack: Stack) {
        self.sand[cell] = stack.sand.min(i64::from(MAX_SURFACE_SLABS) - stack.ground) as u16;
        self.ground.set(cell, stack.ground as u16, self.sand.len());
        self.footing.set(cell, stack.footing as u16, self.sand.len());
        self.uneven |= stack.ground > 0;
    }

    fn cover_at(&self, cell: usize) -> f32 {
        self.vigour.get(cell).copied().map_or(0.0, plants::cover_share)
    }

    fn set_cover_at(&mut self, cell: usize, cover: f32) {
        plants::make_room(self);
        self.vigour[cell] = plants::vigour_for(cover);
    }

    fn settle_from(&mut self, suspects: Vec<u32>, settings: &Settings, random: &mut Stream) {
        Slopes::new(settings).settle(self, suspects, random);
    }
}
