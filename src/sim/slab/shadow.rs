//! The wind shadow of the reference path, updated after each change to a cell.

use super::field::SlabField;
use super::lines::{WindCoord, WindLines};
use super::rules::SHADOW_UNITS_PER_SLAB;

/// The height of the shadow line over every cell.
#[derive(Debug, PartialEq)]
pub(super) struct IncrementalShadow {
    heights: Vec<i32>,
    drop: [i32; 2],
}

impl IncrementalShadow {
    pub fn new(field: &SlabField, lines: &WindLines, drop: [i32; 2]) -> Self {
        let mut shadow = Self { heights: vec![0; field.sand.len()], drop };
        // Visits rows from upwind to downwind, so that most updates stop at once.
        let (columns, rows) = if lines.along_rows { (lines.along, lines.cross) } else { (lines.cross, lines.along) };
        for row in (0..field.height).map(|row| rows.to_lattice(row)) {
            for column in (0..field.width).map(|column| columns.to_lattice(column)) {
                shadow.cast(field, lines, (lines.wind_coord((column, row)), field.index((column, row))));
            }
        }
        // Shadows that cross a periodic edge fall on cells that were already visited, so update those again.
        if lines.periodic {
            let front = (0..lines.cross_len).map(|cross| WindCoord { along: 0, cross });
            let side = (0..lines.along_len).map(|along| WindCoord { along, cross: 0 });
            front.chain(side).for_each(|coord| shadow.update(field, lines, coord));
        }
        shadow
    }

    pub fn covers(&self, field: &SlabField, index: usize) -> bool {
        field.surface(index) * SHADOW_UNITS_PER_SLAB < self.heights[index]
    }

    /// Propagates a change of height at `coord` downwind until the shadow stops changing.
    pub fn update(&mut self, field: &SlabField, lines: &WindLines, coord: WindCoord) {
        let mut caster = (coord, field.index(lines.lattice_coords(coord)));
        while let Some(changed) = self.cast(field, lines, caster) {
            caster = changed;
        }
    }

    /// Updates the shadow over the next cell downwind, and returns that cell if its shadow changed.
    #[inline(always)]
    fn cast(
        &mut self,
        field: &SlabField,
        lines: &WindLines,
        (coord, from): (WindCoord, usize),
    ) -> Option<(WindCoord, usize)> {
        let next = lines.downwind(coord, 1, 0)?;
        let to = field.index(lines.lattice_coords(next));
        let height =
            (field.surface(from) * SHADOW_UNITS_PER_SLAB - self.drop[0]).max(self.heights[from] - self.drop[1]).max(0);
        (std::mem::replace(&mut self.heights[to], height) != height).then_some((next, to))
    }
}
