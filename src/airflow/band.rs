//! A banded matrix, solved by elimination. The solver's matrices are positive, so they need no pivoting.

pub(super) struct Band {
    size: usize,
    /// How far from the diagonal an entry may lie.
    reach: usize,
    /// Row by row, with the diagonal in the middle of each.
    entries: Vec<f64>,
}

/// The lower and upper factors of a [`Band`], in its place.
pub(super) struct Factors(Band);

impl Band {
    pub fn zero(size: usize, reach: usize) -> Self {
        Self { size, reach, entries: vec![0.0; size * (2 * reach + 1)] }
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let place = self.place(row, column);
        self.entries[place] += value;
    }

    fn place(&self, row: usize, column: usize) -> usize {
        debug_assert!(row.abs_diff(column) <= self.reach);
        2 * self.reach * row + self.reach + column
    }

    /// How many entries row `row` has after its diagonal.
    fn tail(&self, row: usize) -> usize {
        self.reach.min(self.size - 1 - row)
    }

    pub fn factor(mut self) -> Factors {
        for pivot in 0..self.size {
            let (diagonal, tail) = (self.place(pivot, pivot), self.tail(pivot));
            let (done, rest) = self.entries.split_at_mut(diagonal + 1 + self.reach);
            let (inverse, pivot_row) = (done[diagonal].recip(), &done[diagonal + 1..][..tail]);
            for below in 0..tail {
                let row = &mut rest[(2 * below + 1) * self.reach - 1..][..=tail];
                let multiple = row[0] * inverse;
                row[0] = multiple;
                row[1..].iter_mut().zip(pivot_row).for_each(|(entry, above)| *entry -= multiple * above);
            }
        }
        Factors(self)
    }
}

impl Factors {
    /// Turns the right-hand side into the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let Self(band) = self;
        for row in 0..band.size {
            let first = row.saturating_sub(band.reach);
            values[row] -= dot(&band.entries[band.place(row, first)..band.place(row, row)], &values[first..row]);
        }
        for row in (0..band.size).rev() {
            let (diagonal, tail) = (band.place(row, row), band.tail(row));
            let known = dot(&band.entries[diagonal + 1..][..tail], &values[row + 1..][..tail]);
            values[row] = (values[row] - known) / band.entries[diagonal];
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
