//! The affine transform from a grid's columns and rows to map coordinates.

/// Each field is (east, north), in map units.
#[derive(Clone, Copy)]
pub(super) struct Transform {
    /// The outer corner of the first cell.
    pub corner: [f64; 2],
    pub per_column: [f64; 2],
    pub per_row: [f64; 2],
}

impl Transform {
    pub fn north_up(corner: [f64; 2], [column_step, row_step]: [f64; 2]) -> Self {
        Self { corner, per_column: [column_step, 0.0], per_row: [0.0, -row_step] }
    }

    pub fn at(self, column: f64, row: f64) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + column * self.per_column[axis] + row * self.per_row[axis])
    }

    /// The area of a cell. Its sign tells whether the grid is mirrored.
    pub fn signed_area(self) -> f64 {
        self.per_column[0] * self.per_row[1] - self.per_column[1] * self.per_row[0]
    }

    pub fn column_and_row(self, point: [f64; 2]) -> [f64; 2] {
        let [east, north] = [0, 1].map(|axis| (point[axis] - self.corner[axis]) / self.signed_area());
        [east * self.per_row[1] - north * self.per_row[0], north * self.per_column[0] - east * self.per_column[1]]
    }
}
