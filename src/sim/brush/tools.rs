//! What each tool does to the cells in its ring.

use rand::RngExt;

use super::{Dab, Ring, Tool};
use crate::sim::Settings;
use crate::sim::model::Tally;
use crate::sim::parameters::MAX_RELIEF;
use crate::sim::random::Stream;

/// The outer share of the radius over which planted cover thins out.
const PLANT_FRINGE: f64 = 0.3;

/// One cell's heights, in the model's smallest amounts: slabs or grains.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::sim) struct Stack {
    pub sand: i64,
    pub ground: i64,
    /// The ground without the rock that brushes have raised on it.
    pub footing: i64,
}

/// A model's field, one cell at a time. Cells are counted row by row.
pub(in crate::sim) trait Canvas {
    /// How many of a stack's amounts make a height unit.
    fn amounts_per_unit(&self) -> f64;

    fn stack(&self, cell: usize) -> Stack;

    /// Sand above the model's ceiling is left out.
    fn set_stack(&mut self, cell: usize, stack: Stack);

    fn cover_at(&self, cell: usize) -> f32;

    fn set_cover_at(&mut self, cell: usize, cover: f32);

    /// Lets sand that is too steep slide, starting from the cells in `suspects`.
    fn settle_from(&mut self, suspects: Vec<u32>, settings: &Settings, random: &mut Stream);
}

/// Applies a dab that has been checked, and lets the sand come to rest.
pub(in crate::sim) fn paint(canvas: &mut dyn Canvas, settings: &Settings, dab: &Dab, random: &mut Stream) -> Tally {
    let (ring, per_unit) = (Ring::of(&settings.lattice, dab), canvas.amounts_per_unit());
    let height = dab.amount / settings.height_unit_cells() * per_unit;
    let soft = |reach: f64| (1.0 - reach * reach).powi(2);
    let tally = match dab.tool {
        Tool::AddSand => heap(canvas, ring, random, |reach| height * soft(reach)),
        Tool::Dig => heap(canvas, ring, random, |reach| -height * soft(reach)),
        Tool::Mound => heap(canvas, ring, random, |reach| (height * (1.0 - reach)).round()),
        Tool::Plant => {
            replant(canvas, ring, |cover, reach| cover.max(dab.amount * ((1.0 - reach) / PLANT_FRINGE).min(1.0)))
        }
        Tool::ClearPlants => replant(canvas, ring, |cover, _| cover * (1.0 - dab.amount)),
        Tool::Rock => {
            let top = canvas.stack(ring.middle()).footing as f64 + settings.sand.depth * per_unit + height;
            raise_rock(canvas, ring, top.min(MAX_RELIEF * per_unit).round() as i64)
        }
        Tool::Erase => level(canvas, ring),
        Tool::Source => return Tally::default(),
    };
    canvas.settle_from(ring.with_rim().cells().map(|(cell, _)| cell as u32).collect(), settings, random);
    tally
}

/// Gives each cell the stack `wanted(stack, reach)`, and counts the sand that really came and went.
fn restack(canvas: &mut dyn Canvas, ring: Ring, mut wanted: impl FnMut(Stack, f64) -> Stack) -> Tally {
    let (mut added, mut removed) = (0, 0);
    for (cell, reach) in ring.cells() {
        let before = canvas.stack(cell);
        canvas.set_stack(cell, wanted(before, reach));
        let change = canvas.stack(cell).sand - before.sand;
        added += change.max(0);
        removed -= change.min(0);
    }
    let [added, removed] = [added, removed].map(|amounts| amounts as f64 / canvas.amounts_per_unit());
    Tally { added, removed, ..Tally::default() }
}

/// Each rounding error is carried to the next cell, so that a dose thinner than a slab still has its volume.
fn heap(canvas: &mut dyn Canvas, ring: Ring, random: &mut Stream, dose: impl Fn(f64) -> f64) -> Tally {
    let mut owed: f64 = random.random();
    restack(canvas, ring, |stack, reach| {
        owed += dose(reach);
        let paid = owed.floor();
        owed -= paid;
        Stack { sand: (stack.sand + paid as i64).max(0), ..stack }
    })
}

fn replant(canvas: &mut dyn Canvas, ring: Ring, wanted: impl Fn(f64, f64) -> f64) -> Tally {
    for (cell, reach) in ring.cells() {
        let present = canvas.cover_at(cell);
        let wanted = wanted(present.into(), reach) as f32;
        if wanted != present {
            canvas.set_cover_at(cell, wanted);
        }
    }
    Tally::default()
}

fn raise_rock(canvas: &mut dyn Canvas, ring: Ring, top: i64) -> Tally {
    for (cell, _) in ring.cells() {
        let stack = canvas.stack(cell);
        if stack.ground + stack.sand < top && canvas.cover_at(cell) > 0.0 {
            canvas.set_cover_at(cell, 0.0);
        }
    }
    restack(canvas, ring, |stack, _| {
        let ground = stack.ground.max(top);
        Stack { sand: (stack.ground + stack.sand - ground).max(0), ground, ..stack }
    })
}

/// Looks through built rock for the lowest ground, so that it works in the middle of a wide block too.
fn level(canvas: &mut dyn Canvas, ring: Ring) -> Tally {
    let lowest = ring.with_rim().cells().map(|(cell, _)| canvas.stack(cell).footing).min().unwrap_or(0);
    restack(canvas, ring, |stack, _| Stack { ground: lowest, footing: lowest, ..stack })
}
