//! The shape of the sheet: the lattice sheared so that every wind line is one row in memory.

use rand::RngExt;

use crate::sim::random::Stream;
use crate::sim::slab::lines::{Place, WindLines};

/// Cells copied at a time between the lattice and the sheet.
pub(super) const LANES: usize = 16;
/// Rows that an avalanche test can reach on each side: one for the neighbour and one for the staircase.
pub(super) const REACH_ROWS: usize = 2;
/// Rows polled by one thread at a time. With margins of half as many they stay in a core's own cache.
const BAND_ROWS: usize = 32;

/// A cell of the sheet: its row in the upper 16 bits, and its distance along the line in the lower.
pub(super) type Spot = u32;

pub(super) fn spot(row: usize, along: usize) -> Spot {
    (row << 16 | along) as Spot
}

pub(super) fn row_of(spot: Spot) -> usize {
    (spot >> 16) as usize
}

pub(super) fn along_of(spot: Spot) -> usize {
    (spot & 0xFFFF) as usize
}

pub(super) struct Layout<'a> {
    pub lines: &'a WindLines,
    /// Rows wrap round after this many. On an open lattice that includes a gap of void.
    pub rows: usize,
    /// Row 0 is the line that starts this far across. It moves the bands from step to step.
    pub shift: usize,
    /// Cells before each row that repeat the end of the line leading into it, for the shadow test.
    pub halo: usize,
    pub stride: usize,
    /// Regions that can work at once; 0 if the lattice is too narrow to cut.
    pub regions: usize,
}

impl<'a> Layout<'a> {
    pub fn new(lines: &'a WindLines, halo: usize, longest_hop: usize, random: &mut Stream) -> Self {
        let (rows, shift) = if lines.cross_len == 1 {
            // Void on both sides spares the one line the slow test for cells at the rim.
            (2 * REACH_ROWS + 1, REACH_ROWS + 1)
        } else if lines.periodic {
            (lines.cross_len, 0)
        } else {
            // Neither a hop nor a shadow may span the gap.
            let rows = lines.cross_len + lines.rise[halo.max(longest_hop).min(lines.along_len)] + 3;
            (rows, random.random_range(0..rows))
        };
        let wide_enough = lines.along_len.min(lines.cross_len) >= BAND_ROWS;
        Self {
            lines,
            rows,
            shift,
            halo,
            // An odd number of cache lines keeps neighbouring rows from evicting each other.
            stride: ((halo + lines.along_len).div_ceil(32) | 1) * 32,
            regions: if wide_enough { (rows + BAND_ROWS) / (2 * BAND_ROWS) } else { 0 },
        }
    }

    /// The row at which the `quarter`th quarter of a region starts. A region polls its middle two
    /// quarters, and the second phase starts two quarters on.
    pub fn quarter_row(&self, quarter: usize) -> usize {
        quarter * self.rows / (4 * self.regions.max(1))
    }

    /// Rows after the last that repeat the first, so that the region that wraps round is in one piece.
    pub fn tail_rows(&self) -> usize {
        if self.regions == 0 { 0 } else { self.quarter_row(2) }
    }

    pub fn index(&self, spot: Spot) -> usize {
        row_of(spot) * self.stride + self.halo + along_of(spot)
    }

    pub fn wrap_row(&self, row: isize) -> usize {
        if (0..self.rows as isize).contains(&row) { row as usize } else { row.rem_euclid(self.rows as isize) as usize }
    }

    pub fn spot_at(&self, place: Place) -> Spot {
        spot(self.wrap_row(place.cross as isize - (self.shift + self.lines.rise[place.along]) as isize), place.along)
    }

    /// The spot `along` cells down the line in `row`, which may be past either end of it, or `None`
    /// beyond an open edge.
    pub fn follow(&self, mut row: isize, mut along: isize) -> Option<Spot> {
        let (len, rise) = (self.lines.along_len as isize, self.lines.rise[self.lines.along_len] as isize);
        if !(0..len).contains(&along) {
            if !self.lines.periodic {
                return None;
            }
            row += rise * along.div_euclid(len);
            along = along.rem_euclid(len);
        }
        Some(spot(self.wrap_row(row), along as usize))
    }

    /// How far the staircase rises on the way into `along`, and on the way out: 0 or 1 each.
    pub fn stairs(&self, along: usize) -> [usize; 2] {
        let rise = &self.lines.rise;
        let before = if along == 0 { self.lines.along_len - 1 } else { along - 1 };
        [rise[before + 1] - rise[before], rise[along + 1] - rise[along]]
    }
}

/// The `(row, along)` offsets of a cell's neighbours on the lattice: four sides, then four diagonals.
#[inline(always)]
pub(super) fn neighbour_offsets([rise_in, rise_out]: [usize; 2]) -> [(isize, isize); 8] {
    let (back, on) = (rise_in as isize, -(rise_out as isize));
    [(back, -1), (on, 1), (-1, 0), (1, 0), (back - 1, -1), (back + 1, -1), (on - 1, 1), (on + 1, 1)]
}
