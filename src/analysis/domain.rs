//! The rectangle that is measured: its neighbour relations, and smoothing that respects its edges.

use super::vector::{Vector, wrapped};

/// The offsets of the eight neighbours, clockwise from north.
pub(super) const NEIGHBOUR_OFFSETS: [[i32; 2]; 8] =
    [[0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1]];

/// The size and edges of the measured rectangle. Cells are indexed row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Domain {
    /// Columns and rows.
    pub sides: [usize; 2],
    /// Whether each axis joins up with itself.
    pub wraps: [bool; 2],
}

impl Domain {
    pub fn cell_count(&self) -> usize {
        self.sides[0] * self.sides[1]
    }

    /// Whether it is a single row or column.
    pub fn is_profile(&self) -> bool {
        self.sides.contains(&1)
    }

    pub fn coords(&self, cell: usize) -> [i32; 2] {
        let (cell, width) = (cell as u32, self.sides[0] as u32);
        [(cell % width) as i32, (cell / width) as i32]
    }

    /// The index of the cell at coordinates that may lie past the edges. Everything past an open edge maps to the extra
    /// index `cell_count()`, so a list with one spare entry can be read without further checks.
    #[inline]
    pub fn cell(&self, coords: [i32; 2]) -> usize {
        let [width, height] = self.sides.map(|side| side as i32);
        let inside = |at: i32, side: i32, wraps: bool| {
            if (0..side).contains(&at) { Some(at) } else { wraps.then(|| at.rem_euclid(side)) }
        };
        match (inside(coords[0], width, self.wraps[0]), inside(coords[1], height, self.wraps[1])) {
            (Some(x), Some(y)) => (y * width + x) as usize,
            _ => self.cell_count(),
        }
    }

    /// The neighbours of `cell`, in the order of `NEIGHBOUR_OFFSETS`.
    #[inline]
    pub fn neighbours(&self, cell: usize) -> [usize; 8] {
        let ([x, y], [width, height]) = (self.coords(cell), self.sides);
        if x > 0 && y > 0 && x + 1 < width as i32 && y + 1 < height as i32 {
            let (north, south) = (cell - width, cell + width);
            [north, north + 1, cell + 1, south + 1, south, south - 1, cell - 1, north - 1]
        } else {
            NEIGHBOUR_OFFSETS.map(|[east, south]| self.cell([x + east, y + south]))
        }
    }

    /// The coordinate `at` along `axis`, wrapped if the axis is periodic and clamped if not.
    pub fn nearest(&self, axis: usize, at: isize) -> usize {
        let side = self.sides[axis] as isize;
        (if self.wraps[axis] { at.rem_euclid(side) } else { at.clamp(0, side - 1) }) as usize
    }

    /// `[previous, own, next]` for each coordinate along `axis`, wrapped or clamped as by `nearest`.
    pub fn neighbour_triples(&self, axis: usize) -> Vec<[usize; 3]> {
        (0..self.sides[axis])
            .map(|at| [self.nearest(axis, at as isize - 1), at, self.nearest(axis, at as isize + 1)])
            .collect()
    }

    /// Whether `coords` is less than `margin` cells from an open edge. An axis one cell long has no edges.
    pub fn near_open_edge(&self, coords: [i32; 2], margin: i32) -> bool {
        (0..2).any(|axis| {
            let side = self.sides[axis] as i32;
            !self.wraps[axis] && side > 1 && (coords[axis] < margin || coords[axis] >= side - margin)
        })
    }

    /// The shortest offset that is equivalent to `offset` across periodic edges.
    pub fn shortest(&self, offset: Vector) -> Vector {
        [0, 1].map(|axis| if self.wraps[axis] { wrapped(offset[axis], self.sides[axis] as f64) } else { offset[axis] })
    }

    /// A triangular blur that reaches `2 * radius` cells each way, at a cost that does not grow with the radius.
    pub fn blurred(&self, values: &[f32], radius: usize) -> Vec<f32> {
        self.box_mean(&self.box_mean(values, radius), radius)
    }

    fn box_mean(&self, values: &[f32], radius: usize) -> Vec<f32> {
        let ([width, height], reach) = (self.sides, radius as isize);
        let row = |at: isize| &values[self.nearest(1, at) * width..][..width];
        let share = 1.0 / ((2 * radius + 1) as f64).powi(2);
        // Running sums are in double precision, so that rounding errors do not build up behind a dune.
        let mut columns = vec![0.0; width + 2 * radius + 1];
        for at in -reach..=reach {
            columns[radius..].iter_mut().zip(row(at)).for_each(|(sum, &value)| *sum += f64::from(value));
        }
        let mut means = Vec::with_capacity(values.len());
        for at in 0..height as isize {
            for pad in (0..radius).chain(width + radius..columns.len()) {
                columns[pad] = columns[radius + self.nearest(0, pad as isize - reach)];
            }
            let mut sum: f64 = columns[..=2 * radius].iter().sum();
            means.extend(columns.iter().zip(&columns[2 * radius + 1..]).map(|(leaving, entering)| {
                let mean = sum * share;
                sum += entering - leaving;
                mean as f32
            }));
            for ((sum, &entering), &leaving) in
                columns[radius..].iter_mut().zip(row(at + reach + 1)).zip(row(at - reach))
            {
                *sum += f64::from(entering) - f64::from(leaving);
            }
        }
        means
    }
}
