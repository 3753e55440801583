//! Cell-by-cell access to the continuum field, for brushes.

use std::collections::VecDeque;

use super::field::{ContinuumField, GRAINS_PER_UNIT, MAX_SAND_GRAINS};
use super::substep::{CreepRule, LatticeAxis};
use crate::sim::brush::{CellHeights, EditableField};
use crate::sim::random::Stream;
use crate::sim::{Edges, Settings};

/// A height difference that exceeds repose by at most this (half a unit, or 3°) is left for the next substep. This
/// bounds the work of settling.
const SLACK_GRAINS: i32 = 1 << 15;

impl EditableField for ContinuumField {
    fn quanta_per_unit(&self) -> f64 {
        GRAINS_PER_UNIT.into()
    }

    fn heights_at(&self, cell: usize) -> CellHeights {
        let [sand, ground, base_ground] =
            [self.sand[cell], self.ground.at(cell), self.base_ground.at(cell)].map(i64::from);
        CellHeights { sand, ground, base_ground }
    }

    fn set_heights_at(&mut self, cell: usize, heights: CellHeights) {
        self.sand[cell] = heights.sand.min(MAX_SAND_GRAINS.into()) as i32;
        self.ground.set(cell, heights.ground as i32, self.sand.len());
        self.base_ground.set(cell, heights.base_ground as i32, self.sand.len());
    }

    fn cover_at(&self, cell: usize) -> f32 {
        self.cover.get(cell).copied().unwrap_or(0.0)
    }

    fn set_cover_at(&mut self, cell: usize, cover: f32) {
        self.allocate_plants();
        self.cover[cell] = cover;
    }

    fn settle_from(&mut self, suspects: Vec<u32>, settings: &Settings, _: &mut Stream) {
        let (rule, periodic) = (CreepRule::new(settings, true), settings.lattice.edges == Edges::Periodic);
        let [columns, rows] = [self.width, self.height].map(|len| LatticeAxis { len, periodic: periodic && len > 1 });
        let neighbours = |cell: usize| {
            let (column, row) = ((cell % columns.len) as isize, (cell / columns.len) as isize);
            [[-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, 1], [-1, 1], [1, -1]].into_iter().filter_map(
                move |[east, south]| {
                    let link = if east == 0 || south == 0 { rule.side } else { rule.diagonal };
                    let neighbour = rows.cell(row + south)? * columns.len + columns.cell(column + east)?;
                    Some((neighbour, link.repose_grains as i32))
                },
            )
        };
        let mut suspects = VecDeque::from(suspects);
        while let Some(cell) = suspects.pop_front().map(|cell| cell as usize) {
            let sand_before = self.sand[cell];
            while let Some((flow, lower)) = (neighbours(cell))
                .map(|(lower, repose_grains)| (self.sliding_grains(cell, lower, repose_grains), lower))
                .max()
                .filter(|&(flow, _)| flow > 0)
            {
                self.sand[cell] -= flow;
                self.sand[lower] += flow;
                suspects.push_back(lower as u32);
            }
            if self.sand[cell] < sand_before {
                let undercut = neighbours(cell).filter(|&(upper, repose)| self.sliding_grains(upper, cell, repose) > 0);
                suspects.extend(undercut.map(|(upper, _)| upper as u32));
            }
        }
    }
}

impl ContinuumField {
    /// The grains that slide from one cell to its neighbour. They leave the slope a little under repose, as a real
    /// avalanche does, so that the next few grains do not start another.
    fn sliding_grains(&self, from: usize, to: usize, repose_grains: i32) -> i32 {
        let drop = (self.sand[from] + self.ground.at(from)) - (self.sand[to] + self.ground.at(to));
        let excess = drop.saturating_sub(repose_grains);
        if excess <= SLACK_GRAINS {
            return 0;
        }
        (excess.midpoint(SLACK_GRAINS).min(drop / 2)).min(self.sand[from]).min(MAX_SAND_GRAINS - self.sand[to])
    }
}
