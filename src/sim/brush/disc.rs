//! The cells that a brush covers.

use super::Dab;
use crate::sim::{Edges, Lattice};

/// A filled circle on the lattice. It wraps round periodic edges, and is a line segment in one dimension.
#[derive(Clone, Copy)]
pub(in crate::sim) struct Disc {
    centre: [f64; 2],
    radius_cells: f64,
    sides: [usize; 2],
    periodic: bool,
}

impl Disc {
    pub fn new(lattice: &Lattice, centre: [f64; 2], radius_cells: f64) -> Self {
        let (sides, periodic) = ([lattice.width, lattice.height], lattice.edges == Edges::Periodic);
        Self { centre, radius_cells, sides, periodic }
    }

    pub fn of(lattice: &Lattice, dab: &Dab) -> Self {
        Self::new(lattice, dab.at, dab.radius_cells)
    }

    /// This disc, enlarged to include the neighbours of all its cells.
    pub fn with_rim(self) -> Self {
        Self { radius_cells: self.radius_cells + 1.5, ..self }
    }

    /// The index of the cell under the centre.
    pub fn centre_cell(self) -> usize {
        let [column, row] = [0, 1].map(|axis| (self.centre[axis].round() as usize).min(self.sides[axis] - 1));
        row * self.sides[0] + column
    }

    /// The distance from the centre to `point`, as a fraction of the radius.
    pub fn relative_distance(self, point: [f64; 2]) -> f64 {
        (self.offset(0, point[0]).powi(2) + self.offset(1, point[1]).powi(2)).sqrt() / self.radius_cells
    }

    /// The index and relative distance of each cell inside. No cell is repeated, even if the disc wraps onto itself.
    pub fn cells(self) -> impl Iterator<Item = (usize, f64)> {
        let bounding_box = self.span(1).flat_map(move |row| self.span(0).map(move |column| (column, row)));
        bounding_box
            .map(move |(column, row)| {
                (row * self.sides[0] + column, self.relative_distance([column as f64, row as f64]))
            })
            .filter(|&(_, distance)| distance <= 1.0)
    }

    fn offset(self, axis: usize, position: f64) -> f64 {
        let (offset, side) = (position - self.centre[axis], self.sides[axis] as f64);
        match self.sides[axis] {
            1 => 0.0,
            _ if self.periodic => offset.abs().min(side - offset.abs()),
            _ => offset,
        }
    }

    /// The coordinates along `axis` of the disc's bounding box.
    fn span(self, axis: usize) -> impl Iterator<Item = usize> {
        let side = self.sides[axis] as isize;
        let [first, last] = [-1.0, 1.0].map(|sign| (self.centre[axis] + sign * self.radius_cells).round() as isize);
        let span = if self.periodic { first..=last.min(first + side - 1) } else { first.max(0)..=last.min(side - 1) };
        span.map(move |position| position.rem_euclid(side) as usize)
    }
}
