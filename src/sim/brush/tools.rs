//! What each tool does to the cells under the brush.

use rand::RngExt;

use super::{Dab, Disc, Tool};
use crate::sim::Settings;
use crate::sim::model::SandTotals;
use crate::sim::parameters::MAX_RELIEF;
use crate::sim::random::Stream;

/// The outer fraction of the radius over which planted cover fades to nothing.
const PLANT_FRINGE: f64 = 0.3;

/// One cell's heights in quanta, the model's smallest amount of sand: a slab or a grain.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::sim) struct CellHeights {
    pub sand: i64,
    pub ground: i64,
    /// The ground without the rock that brushes have raised on it.
    pub base_ground: i64,
}

/// Reads and writes single cells of a model's field. Cells are indexed row by row.
pub(in crate::sim) trait EditableField {
    /// The quanta in one height unit.
    fn quanta_per_unit(&self) -> f64;

    fn heights_at(&self, cell: usize) -> CellHeights;

    /// Discards any sand above the model's maximum height.
    fn set_heights_at(&mut self, cell: usize, heights: CellHeights);

    fn cover_at(&self, cell: usize) -> f32;

    fn set_cover_at(&mut self, cell: usize, cover: f32);

    /// Lets sand that is too steep slide, starting from the cells in `suspects`.
    fn settle_from(&mut self, suspects: Vec<u32>, settings: &Settings, random: &mut Stream);
}

/// Applies a dab that has passed `Dab::check`, then lets the sand settle.
pub(in crate::sim) fn paint(
    field: &mut dyn EditableField,
    settings: &Settings,
    dab: &Dab,
    random: &mut Stream,
) -> SandTotals {
    let (disc, per_unit) = (Disc::of(&settings.lattice, dab), field.quanta_per_unit());
    let height = dab.amount / settings.height_unit_cells() * per_unit;
    let falloff = |distance: f64| (1.0 - distance * distance).powi(2);
    let totals = match dab.tool {
        Tool::AddSand => add_sand(field, disc, random, |distance| height * falloff(distance)),
        Tool::Dig => add_sand(field, disc, random, |distance| -height * falloff(distance)),
        Tool::Mound => add_sand(field, disc, random, |distance| (height * (1.0 - distance)).round()),
        Tool::Plant => update_cover(field, disc, |cover, distance| {
            cover.max(dab.amount * ((1.0 - distance) / PLANT_FRINGE).min(1.0))
        }),
        Tool::ClearPlants => update_cover(field, disc, |cover, _| cover * (1.0 - dab.amount)),
        Tool::Rock => {
            let top = field.heights_at(disc.centre_cell()).base_ground as f64 + settings.sand.depth * per_unit + height;
            raise_rock(field, disc, top.min(MAX_RELIEF * per_unit).round() as i64)
        }
        Tool::Erase => level_ground(field, disc),
        Tool::Source => return SandTotals::default(),
    };
    field.settle_from(disc.with_rim().cells().map(|(cell, _)| cell as u32).collect(), settings, random);
    totals
}

/// Sets each cell to `wanted(heights, relative distance)`, and returns the sand actually added and removed.
fn update_heights(
    field: &mut dyn EditableField,
    disc: Disc,
    mut wanted: impl FnMut(CellHeights, f64) -> CellHeights,
) -> SandTotals {
    let (mut added, mut removed) = (0, 0);
    for (cell, distance) in disc.cells() {
        let before = field.heights_at(cell);
        field.set_heights_at(cell, wanted(before, distance));
        let change = field.heights_at(cell).sand - before.sand;
        added += change.max(0);
        removed -= change.min(0);
    }
    let [added, removed] = [added, removed].map(|quanta| quanta as f64 / field.quanta_per_unit());
    SandTotals { added, removed, ..SandTotals::default() }
}

/// Adds `dose(relative distance)` quanta to each cell. Each rounding error is carried to the next cell, so that a dose
/// thinner than a slab still has the right volume.
fn add_sand(field: &mut dyn EditableField, disc: Disc, random: &mut Stream, dose: impl Fn(f64) -> f64) -> SandTotals {
    let mut remainder: f64 = random.random();
    update_heights(field, disc, |heights, distance| {
        remainder += dose(distance);
        let whole = remainder.floor();
        remainder -= whole;
        CellHeights { sand: (heights.sand + whole as i64).max(0), ..heights }
    })
}

fn update_cover(field: &mut dyn EditableField, disc: Disc, wanted: impl Fn(f64, f64) -> f64) -> SandTotals {
    for (cell, distance) in disc.cells() {
        let present = field.cover_at(cell);
        let wanted = wanted(present.into(), distance) as f32;
        if wanted != present {
            field.set_cover_at(cell, wanted);
        }
    }
    SandTotals::default()
}

fn raise_rock(field: &mut dyn EditableField, disc: Disc, top: i64) -> SandTotals {
    for (cell, _) in disc.cells() {
        let heights = field.heights_at(cell);
        if heights.ground + heights.sand < top && field.cover_at(cell) > 0.0 {
            field.set_cover_at(cell, 0.0);
        }
    }
    update_heights(field, disc, |heights, _| {
        let ground = heights.ground.max(top);
        CellHeights { sand: (heights.ground + heights.sand - ground).max(0), ground, ..heights }
    })
}

/// Lowers the ground to the lowest base ground nearby. Ignoring brushed rock makes this work inside a wide block too.
fn level_ground(field: &mut dyn EditableField, disc: Disc) -> SandTotals {
    let lowest = disc.with_rim().cells().map(|(cell, _)| field.heights_at(cell).base_ground).min().unwrap_or(0);
    update_heights(field, disc, |heights, _| CellHeights { ground: lowest, base_ground: lowest, ..heights })
}
