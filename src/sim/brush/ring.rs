//! The cells that a brush covers.

use super::Dab;
use crate::sim::{Edges, Lattice};

/// A circle on the lattice. It wraps round periodic edges, and is a stretch of line in one dimension.
#[derive(Clone, Copy)]
pub(in crate::sim) struct Ring {
    centre: [f64; 2],
    radius_cells: f64,
    sides: [usize; 2],
    periodic: bool,
}

impl Ring {
    pub fn new(lattice: &Lattice, centre: [f64; 2], radius_cells: f64) -> Self {
        let (sides, periodic) = ([lattice.width, lattice.height], lattice.edges == Edges::Periodic);
        Self { centre, radius_cells, sides, periodic }
    }

    pub fn of(lattice: &Lattice, dab: &Dab) -> Self {
        Self::new(lattice, dab.at, dab.radius_cells)
    }

    /// This ring with the neighbours of all its cells.
    pub fn with_rim(self) -> Self {
        Self { radius_cells: self.radius_cells + 1.5, ..self }
    }

    /// The index of the cell under the centre.
    pub fn middle(self) -> usize {
        let [column, row] = [0, 1].map(|axis| (self.centre[axis].round() as usize).min(self.sides[axis] - 1));
        row * self.sides[0] + column
    }

    /// The distance from the centre to `point`, as a share of the radius.
    pub fn reach(self, point: [f64; 2]) -> f64 {
        (self.offset(0, point[0]).powi(2) + self.offset(1, point[1]).powi(2)).sqrt() / self.radius_cells
    }

    /// The index and reach of each cell inside, once each however small the lattice.
    pub fn cells(self) -> impl Iterator<Item = (usize, f64)> {
        let square = self.span(1).flat_map(move |row| self.span(0).map(move |column| (column, row)));
        square
            .map(move |(column, row)| (row * self.sides[0] + column, self.reach([column as f64, row as f64])))
            .filter(|&(_, reach)| reach <= 1.0)
    }

    fn offset(self, axis: usize, position: f64) -> f64 {
        let (offset, side) = (position - self.centre[axis], self.sides[axis] as f64);
        match self.sides[axis] {
            1 => 0.0,
            _ if self.periodic => offset.abs().min(side - offset.abs()),
            _ => offset,
        }
    }

    fn span(self, axis: usize) -> impl Iterator<Item = usize> {
        let side = self.sides[axis] as isize;
        let [first, last] = [-1.0, 1.0].map(|way| (self.centre[axis] + way * self.radius_cells).round() as isize);
        let span = if self.periodic { first..=last.min(first + side - 1) } else { first.max(0)..=last.min(side - 1) };
        span.map(move |position| position.rem_euclid(side) as usize)
    }
}
