//! The staircase lines that the wind follows across the lattice.
//!
//! A line goes one cell along the axis nearest the wind and 0 or 1 across it. Every cell then has one
//! cell upwind and one downwind, so no sand is lost at any bearing.

use rand::RngExt;

use crate::sim::random::Stream;
use crate::sim::{Breeze, Edges, Lattice, downwind};

/// A cell in the wind's frame, whose axes are oriented so that both components of the wind are non-negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct WindCoord {
    pub along: usize,
    pub cross: usize,
}

/// How one axis of the wind's frame maps to an axis of the lattice.
#[derive(Clone, Copy)]
pub(super) struct FrameAxis {
    pub len: usize,
    pub reversed: bool,
    pub origin: usize,
}

impl FrameAxis {
    /// The change in the lattice coordinate when the frame coordinate increases by one.
    pub fn sign(self) -> isize {
        if self.reversed { -1 } else { 1 }
    }

    pub fn to_lattice(self, position: usize) -> usize {
        let shifted = wrap_once(position + self.origin, self.len);
        if self.reversed { self.len - 1 - shifted } else { shifted }
    }

    pub fn to_frame(self, coordinate: usize) -> usize {
        let shifted = if self.reversed { self.len - 1 - coordinate } else { coordinate };
        wrap_once(shifted + self.len - self.origin, self.len)
    }
}

pub(super) fn wrap_once(position: usize, len: usize) -> usize {
    if position >= len { position - len } else { position }
}

pub(super) struct WindLines {
    pub along_len: usize,
    pub cross_len: usize,
    pub along: FrameAxis,
    pub cross: FrameAxis,
    /// Whether the lines run nearer east-west than north-south.
    pub along_rows: bool,
    pub periodic: bool,
    /// How far a line has moved across after each number of line steps, 0 to `along_len`.
    pub rise: Vec<usize>,
    /// The mean length of a line step (a move to the next cell of a line), 1 to √2.
    pub step_cells: f64,
    /// The wind's strength; on a one-dimensional lattice, its part along the lattice.
    pub strength: f64,
}

impl WindLines {
    /// Picks a random phase for the staircase and, on a periodic lattice, a random origin for the frame.
    pub fn new(lattice: &Lattice, breeze: Breeze, random: &mut Stream) -> Self {
        let [mut east, mut south] = downwind(breeze.from_deg);
        if lattice.height == 1 {
            south = 0.0;
        } else if lattice.width == 1 {
            east = 0.0;
        }
        let periodic = lattice.edges == Edges::Periodic;
        let mut axis = |len: usize, part: f64| FrameAxis {
            len,
            reversed: part < 0.0,
            origin: if periodic { random.random_range(0..len) } else { 0 },
        };
        let (columns, rows) = (axis(lattice.width, east), axis(lattice.height, south));
        let along_rows = east.abs() >= south.abs();
        let (along, cross) = if along_rows { (columns, rows) } else { (rows, columns) };
        let (major, minor) = (east.abs().max(south.abs()), east.abs().min(south.abs()));
        let slope = if major > 0.0 { minor / major } else { 0.0 };
        let phase = f64::from(random.random::<u16>()) / 65536.0;
        let one_dimensional = lattice.width == 1 || lattice.height == 1;
        Self {
            along_len: along.len,
            cross_len: cross.len,
            along,
            cross,
            along_rows,
            periodic,
            rise: (0..=along.len).map(|steps| (phase + slope * steps as f64) as usize).collect(),
            step_cells: (1.0 + slope * slope).sqrt(),
            strength: breeze.strength * if one_dimensional { major } else { 1.0 },
        }
    }

    /// The lattice's `(column, row)` for a cell of the wind's frame.
    pub fn lattice_coords(&self, coord: WindCoord) -> (usize, usize) {
        let (along, cross) = (self.along.to_lattice(coord.along), self.cross.to_lattice(coord.cross));
        if self.along_rows { (along, cross) } else { (cross, along) }
    }

    pub fn wind_coord(&self, (column, row): (usize, usize)) -> WindCoord {
        let (along, cross) = if self.along_rows { (column, row) } else { (row, column) };
        WindCoord { along: self.along.to_frame(along), cross: self.cross.to_frame(cross) }
    }

    /// The cell `steps` down the line and `cross_offset` lines across, or `None` past an open edge.
    #[inline]
    pub fn downwind(&self, from: WindCoord, steps: usize, cross_offset: i32) -> Option<WindCoord> {
        let mut along = from.along + steps;
        let mut cross = from.cross as isize + cross_offset as isize - self.rise[from.along] as isize;
        while along >= self.along_len {
            if !self.periodic {
                return None;
            }
            along -= self.along_len;
            cross += self.rise[self.along_len] as isize;
        }
        cross += self.rise[along] as isize;
        if !(0..self.cross_len as isize).contains(&cross) {
            if !self.periodic {
                return None;
            }
            cross = cross.rem_euclid(self.cross_len as isize);
        }
        Some(WindCoord { along, cross: cross as usize })
    }

    /// Where each line enters an open lattice.
    pub fn entries(&self) -> impl Iterator<Item = WindCoord> {
        let front = (0..self.cross_len).map(|cross| WindCoord { along: 0, cross });
        let side = (1..self.along_len).filter(|&along| self.rise[along] > self.rise[along - 1]);
        front.chain(side.map(|along| WindCoord { along, cross: 0 }))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::sim::random::{Purpose, stream};
    use crate::sim::{Settings, Wind};

    fn lines(width: usize, height: usize, from_deg: f64) -> WindLines {
        let lattice = Lattice { width, height, ..Settings::default().lattice };
        WindLines::new(&lattice, Wind { from_deg, ..Wind::default() }.at(0, 1), &mut stream(1, Purpose::Lines, 0, 0))
    }

    #[test]
    fn a_hop_maps_cells_one_to_one_at_any_bearing() {
        for from_deg in (0..360).step_by(15) {
            let lines = lines(13, 7, f64::from(from_deg));
            let landings: HashSet<_> = (0..13 * 7)
                .map(|cell| {
                    lines.lattice_coords(lines.downwind(lines.wind_coord((cell % 13, cell / 13)), 17, 0).unwrap())
                })
                .collect();
            assert_eq!(landings.len(), 13 * 7, "from {from_deg}°");
        }
    }

    #[test]
    fn lines_follow_the_wind() {
        for from_deg in (0..360).step_by(7) {
            let lines = lines(501, 501, f64::from(from_deg));
            let (column, row) = lines.lattice_coords(lines.downwind(lines.wind_coord((250, 250)), 100, 0).unwrap());
            let expected = downwind(f64::from(from_deg)).map(|part| 250.0 + part * 100.0 * lines.step_cells);
            assert!((column as f64 - expected[0]).hypot(row as f64 - expected[1]) < 2.0, "from {from_deg}°");
        }
    }
}
