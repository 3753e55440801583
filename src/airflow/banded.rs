//! A banded matrix, solved by LU decomposition. The solver's matrices are positive, so they need no pivoting.

pub(super) struct BandedMatrix {
    size: usize,
    /// How far from the diagonal an entry may lie.
    half_bandwidth: usize,
    /// Row by row, with the diagonal in the middle of each.
    entries: Vec<f64>,
}

/// The lower and upper factors of a [`BandedMatrix`], stored in place of its entries.
pub(super) struct LuFactors(BandedMatrix);

impl BandedMatrix {
    pub fn zero(size: usize, half_bandwidth: usize) -> Self {
        Self { size, half_bandwidth, entries: vec![0.0; size * (2 * half_bandwidth + 1)] }
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let index = self.index(row, column);
        self.entries[index] += value;
    }

    fn index(&self, row: usize, column: usize) -> usize {
        debug_assert!(row.abs_diff(column) <= self.half_bandwidth);
        2 * self.half_bandwidth * row + self.half_bandwidth + column
    }

    /// The number of entries to the right of the diagonal in `row`.
    fn upper_len(&self, row: usize) -> usize {
        self.half_bandwidth.min(self.size - 1 - row)
    }

    pub fn factor(mut self) -> LuFactors {
        for pivot in 0..self.size {
            let (diagonal, upper_len) = (self.index(pivot, pivot), self.upper_len(pivot));
            let (done, rest) = self.entries.split_at_mut(diagonal + 1 + self.half_bandwidth);
            let (inverse, pivot_row) = (done[diagonal].recip(), &done[diagonal + 1..][..upper_len]);
            for below in 0..upper_len {
                let row = &mut rest[(2 * below + 1) * self.half_bandwidth - 1..][..=upper_len];
                let multiple = row[0] * inverse;
                row[0] = multiple;
                row[1..].iter_mut().zip(pivot_row).for_each(|(entry, above)| *entry -= multiple * above);
            }
        }
        LuFactors(self)
    }
}

impl LuFactors {
    /// Overwrites the right-hand side `values` with the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let Self(banded) = self;
        for row in 0..banded.size {
            let first = row.saturating_sub(banded.half_bandwidth);
            values[row] -= dot(&banded.entries[banded.index(row, first)..banded.index(row, row)], &values[first..row]);
        }
        for row in (0..banded.size).rev() {
            let (diagonal, upper_len) = (banded.index(row, row), banded.upper_len(row));
            let known = dot(&banded.entries[diagonal + 1..][..upper_len], &values[row + 1..][..upper_len]);
            values[row] = (values[row] - known) / banded.entries[diagonal];
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
