//! The part of a lattice that a surface shows, and how coarsely.

use super::Plane;
use crate::figures::sampling::{fill_rows, offset_index};
use crate::sim::{Edges, Lattice};

/// A margin of plain is this share of the lattice's longer side, and at least this many texels.
const MARGIN_SHARE: usize = 10;
const MIN_MARGIN_TEXELS: usize = 16;
/// A close-up moves by this share of its side at a time.
const CLOSE_UP_STEPS: usize = 8;

/// Places are (column, row) in cells, and a cell's centre is a whole number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region {
    /// Its first cell, which may lie outside the lattice.
    pub origin: [isize; 2],
    pub cells: [usize; 2],
    pub texels: [usize; 2],
    /// Cells to the side of a texel.
    pub stride: usize,
    /// Whether its opposite edges join.
    pub wraps: bool,
    /// The texels on each side that lie beyond the lattice.
    pub margin_texels: usize,
}

impl Region {
    /// All of the lattice, and perhaps a margin of plain round it, in at most `max_texels` a side.
    pub(super) fn whole(lattice: &Lattice, min_stride: usize, max_texels: usize, has_margin: bool) -> Self {
        let (longest, wraps) = (lattice.width.max(lattice.height), lattice.edges == Edges::Periodic && !has_margin);
        let widest = if has_margin { longest + 2 * longest.div_ceil(MARGIN_SHARE) } else { longest };
        let stride = widest.div_ceil(max_texels).max(min_stride);
        let margin = if has_margin { (longest / stride / MARGIN_SHARE).max(MIN_MARGIN_TEXELS) } else { 0 };
        let cells = [lattice.width, lattice.height].map(|side| side + 2 * margin * stride);
        let texels = cells.map(|side| side.div_ceil(stride));
        Self { origin: [-((margin * stride) as isize); 2], cells, texels, stride, wraps, margin_texels: margin }
    }

    /// As many texels as `self`, at the finest stride that spans `cells_across` round `centre`. It is `None` if that is
    /// no finer than `self`.
    pub(super) fn close_up(&self, lattice: &Lattice, centre: [f32; 2], cells_across: f32) -> Option<Self> {
        let longest = self.texels[0].max(self.texels[1]);
        let stride = ((cells_across / longest as f32).ceil() as usize).next_power_of_two();
        let cells = self.texels.map(|texels| texels * stride);
        let origin = [(0, lattice.width), (1, lattice.height)].map(|(axis, side)| {
            let step = (self.texels[axis].div_ceil(CLOSE_UP_STEPS) * stride) as f32;
            let first = (((centre[axis] - cells[axis] as f32 / 2.0) / step).round() * step) as isize;
            if self.wraps { first } else { first.min(side as isize - cells[axis] as isize).max(0) }
        });
        (stride < self.stride).then_some(Self { origin, cells, stride, wraps: false, margin_texels: 0, ..*self })
    }

    /// The place of a cell among the texels, whose centres are whole numbers. It may lie outside them.
    pub fn position(&self, cell: [f32; 2]) -> [f32; 2] {
        let texels_per_cell = |axis: usize| self.texels[axis] as f32 / self.cells[axis] as f32;
        [0, 1].map(|axis| (cell[axis] + 0.5 - self.origin[axis] as f32) * texels_per_cell(axis) - 0.5)
    }

    /// The cell at the middle of a texel.
    pub(super) fn cell(&self, texel: [usize; 2]) -> [f32; 2] {
        let cells_per_texel = |axis: usize| self.cells[axis] as f32 / self.texels[axis] as f32;
        [0, 1].map(|axis| (texel[axis] as f32 + 0.5) * cells_per_texel(axis) - 0.5 + self.origin[axis] as f32)
    }

    /// The texels along its four edges.
    pub(super) fn rim(&self) -> impl Iterator<Item = (usize, usize)> {
        let [width, height] = self.texels;
        let north_and_south = (0..width).flat_map(move |column| [(column, 0), (column, height - 1)]);
        north_and_south.chain((0..height).flat_map(move |row| [(0, row), (width - 1, row)]))
    }

    /// The texel that stands for (column, row), which may lie outside.
    pub fn index(&self, texel: [isize; 2]) -> (usize, usize) {
        [0, 1].map(|axis| offset_index(0, texel[axis], self.texels[axis], self.wraps)).into()
    }

    /// The texel nearest to a cell.
    pub fn texel(&self, cell: [f32; 2]) -> (usize, usize) {
        self.index(self.position(cell).map(|part| part.round() as isize))
    }

    /// `plane`'s value at a cell, linear between texels.
    pub fn interpolate(&self, plane: &Plane, cell: [f32; 2]) -> f32 {
        let [columns, rows] = self.position(cell).map(|part| {
            let (near, share) = (part.floor() as isize, part - part.floor());
            [(near, 1.0 - share), (near + 1, share)]
        });
        let corners = itertools::iproduct!(columns, rows);
        corners.map(|((column, across), (row, down))| across * down * plane[self.index([column, row])]).sum()
    }

    /// `scale` times the mean of each texel's cells. In a margin, or beyond an open edge, they are copies of the edge.
    pub(super) fn sample(&self, lattice: &Lattice, scale: f32, read_row: impl Fn(usize, &mut [f32]) + Sync) -> Plane {
        let is_periodic = lattice.edges == Edges::Periodic && self.margin_texels == 0;
        let [columns, rows] = [(0, lattice.width), (1, lattice.height)].map(|(axis, side)| {
            let firsts = (0..self.texels[axis]).map(|texel| texel * self.cells[axis] / self.texels[axis]);
            let cells = firsts.flat_map(|first| first..first + self.stride);
            Vec::from_iter(cells.map(|cell| offset_index(cell, self.origin[axis], side, is_periodic)))
        });
        let (mut plane, weight) = (self.filled(0.0), scale / self.stride.pow(2) as f32);
        fill_rows(
            &mut plane,
            #[inline(always)]
            |row, texels| {
                let (mut cells, mut sums) = (vec![0.0; lattice.width], vec![0.0; lattice.width]);
                for &row in &rows[row * self.stride..][..self.stride] {
                    read_row(row, &mut cells);
                    sums.iter_mut().zip(&cells).for_each(|(sum, cell)| *sum += cell);
                }
                for (texel, columns) in texels.iter_mut().zip(columns.chunks_exact(self.stride)) {
                    *texel = weight * columns.iter().map(|&column| sums[column]).sum::<f32>();
                }
            },
        );
        plane
    }

    pub fn filled(&self, value: f32) -> Plane {
        Plane::filled(self.texels[0], self.texels[1], value)
    }

    /// Takes `plane`'s margin from the lattice's edge to a level plain, at the edge's median value. It changes by
    /// `fall` in each cell, or faster where the margin is too narrow for that.
    pub(super) fn level_margin(&self, plane: &mut Plane, fall: f32) {
        let (margin, [width, height]) = (self.margin_texels, self.texels);
        if margin == 0 {
            return;
        }
        let mut rim = Vec::from_iter(self.rim().map(|texel| plane[texel]));
        let middle = rim.len() / 2;
        let level = *rim.select_nth_unstable_by(middle, f32::total_cmp).1;
        let beyond = |texel: usize, len: usize| margin.saturating_sub(texel.min(len - 1 - texel)) as f32;
        fill_rows(plane, |row, values| {
            for (column, value) in values.iter_mut().enumerate() {
                let texels = (beyond(column, width).powi(2) + beyond(row, height).powi(2)).sqrt();
                let excess = (*value - level).abs();
                // The outer part is left level, since blurs and shadows reach into it.
                let fall = (fall * self.stride as f32).max(excess / (0.7 * margin as f32));
                *value += (fall * texels).min(excess).copysign(level - *value);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lattice(width: usize, height: usize, edges: Edges) -> Lattice {
        Lattice { width, height, cell_m: 1.0, edges }
    }

    /// Each cell holds its column and a thousand times its row.
    fn numbered(region: &Region, lattice: &Lattice) -> Plane {
        let number = |row: usize, cells: &mut [f32]| {
            (0..).zip(cells).for_each(|(column, cell)| *cell = (column + 1000 * row) as f32)
        };
        region.sample(lattice, 1.0, number)
    }

    #[test]
    fn a_texel_is_the_mean_of_its_cells_and_a_close_up_reaches_round_a_periodic_edge() {
        let lattice = lattice(64, 32, Edges::Periodic);
        let whole = Region::whole(&lattice, 1, 16, false);
        assert_eq!((whole.texels, whole.stride, whole.margin_texels), ([16, 8], 4, 0));
        assert_eq!(whole.interpolate(&numbered(&whole, &lattice), [20.0, 9.0]), 9020.0);

        let close = whole.close_up(&lattice, [0.0, 16.0], 10.0).unwrap();
        let plane = numbered(&close, &lattice);
        assert_eq!((close.stride, close.texels), (1, whole.texels));
        assert_eq!([[-1.0, 15.0], [2.0, 17.0]].map(|cell| plane[close.texel(cell)]), [15_063.0, 17_002.0]);
        assert_eq!(whole.close_up(&lattice, [0.0, 16.0], 40.0), None);
    }

    #[test]
    fn no_lattice_needs_more_texels_than_it_is_allowed() {
        for side in (1..=8192).step_by(7).chain([853, 854, 1024, 2048, 4096, 8192]) {
            assert!(Region::whole(&lattice(side, 9, Edges::Open), 1, 1024, true).texels[0] <= 1024, "{side}");
        }
    }

    #[test]
    fn an_open_desert_runs_on_into_a_level_plain() {
        let lattice = lattice(40, 40, Edges::Open);
        let region = Region::whole(&lattice, 1, 64, true);
        let ridge = |row: usize, cells: &mut [f32]| cells.fill(if (18..22).contains(&row) { 5.0 } else { 2.0 });
        let mut plane = region.sample(&lattice, 1.0, ridge);
        region.level_margin(&mut plane, 0.5);
        let along_ridge = [20.0, 39.0, 41.0, 45.0, 500.0, -2.0].map(|column| plane[region.texel([column, 20.0])]);
        assert_eq!(along_ridge, [5.0, 5.0, 4.0, 2.0, 2.0, 4.0]);
    }
}
