//! The wind shadow, kept up to date cell by cell for the reference path.

use super::field::SlabField;
use super::lines::{Place, WindLines};
use super::rules::SHADE_PER_SLAB;

/// The height of the shadow line over every cell.
#[derive(Debug, PartialEq)]
pub(super) struct KeptShadow {
    shade: Vec<i32>,
    drop: [i32; 2],
}

impl KeptShadow {
    pub fn new(field: &SlabField, lines: &WindLines, drop: [i32; 2]) -> Self {
        let mut shadow = Self { shade: vec![0; field.sand.len()], drop };
        // Rows are taken in the order that the wind meets them, so that most changes stop at once.
        let (columns, rows) = if lines.along_rows { (lines.along, lines.cross) } else { (lines.cross, lines.along) };
        for row in (0..field.height).map(|row| rows.to_lattice(row)) {
            for column in (0..field.width).map(|column| columns.to_lattice(column)) {
                shadow.cast(field, lines, (lines.place((column, row)), field.index((column, row))));
            }
        }
        // Shadows that cross a periodic edge fall on cells that were taken too early.
        if lines.periodic {
            let front = (0..lines.cross_len).map(|cross| Place { along: 0, cross });
            let side = (0..lines.along_len).map(|along| Place { along, cross: 0 });
            front.chain(side).for_each(|place| shadow.update(field, lines, place));
        }
        shadow
    }

    pub fn covers(&self, field: &SlabField, index: usize) -> bool {
        field.surface(index) * SHADE_PER_SLAB < self.shade[index]
    }

    /// Follows a change of height at `place` downwind for as long as it changes the shadow.
    pub fn update(&mut self, field: &SlabField, lines: &WindLines, place: Place) {
        let mut caster = (place, field.index(lines.coordinates(place)));
        while let Some(changed) = self.cast(field, lines, caster) {
            caster = changed;
        }
    }

    /// Sets the shadow over the cell downwind of a place and index, and returns that cell if it changed.
    #[inline(always)]
    fn cast(&mut self, field: &SlabField, lines: &WindLines, (place, from): (Place, usize)) -> Option<(Place, usize)> {
        let next = lines.downwind(place, 1, 0)?;
        let to = field.index(lines.coordinates(next));
        let shade = (field.surface(from) * SHADE_PER_SLAB - self.drop[0]).max(self.shade[from] - self.drop[1]).max(0);
        (std::mem::replace(&mut self.shade[to], shade) != shade).then_some((next, to))
    }
}
