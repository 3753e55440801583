//! Puts north up, however a grid is stored.

use std::io;

use super::resample::mean_over;
use super::{MAX_CELLS, Notice, refusal};
use crate::scenario::place::{Crs, Map};
use crate::sim::Grid;

/// Where a grid lies on its map. Each part is (east, north).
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

    fn signed_area(self) -> f64 {
        self.per_column[0] * self.per_row[1] - self.per_column[1] * self.per_row[0]
    }

    fn column_and_row(self, point: [f64; 2]) -> [f64; 2] {
        let [east, north] = [0, 1].map(|axis| (point[axis] - self.corner[axis]) / self.signed_area());
        [east * self.per_row[1] - north * self.per_row[0], north * self.per_column[0] - east * self.per_column[1]]
    }
}

/// Reorders the cells so that columns run most nearly east and rows south.
pub(super) fn flip_north_up(grid: &mut Grid<f32>, mut transform: Transform) -> io::Result<Transform> {
    let parts = [transform.corner, transform.per_column, transform.per_row];
    if !parts.as_flattened().iter().all(|part| part.abs() < 1e12) || !transform.signed_area().is_normal() {
        return Err(refusal("its corner or its cell size is zero or out of range"));
    }
    if transform.per_column[1].abs() > transform.per_column[0].abs() {
        *grid = Grid::from_fn(grid.height(), grid.width(), |column, row| grid[(row, column)]);
        std::mem::swap(&mut transform.per_column, &mut transform.per_row);
    }
    let (width, height) = (grid.width(), grid.height());
    let (runs_west, runs_north) = (transform.per_column[0] < 0.0, transform.per_row[1] > 0.0);
    if runs_north {
        grid.cells_mut().reverse();
        transform.corner = transform.at(0.0, height as f64);
        transform.per_row = transform.per_row.map(|part| -part);
    }
    // Reversing all the cells has reversed each row as well.
    if runs_west != runs_north {
        grid.cells_mut().chunks_mut(width).for_each(<[f32]>::reverse);
    }
    if runs_west {
        transform.corner = transform.at(width as f64, 0.0);
        transform.per_column = transform.per_column.map(|part| -part);
    }
    Ok(transform)
}

/// Resamples a flipped grid if it still lies askew on its map.
pub(super) fn turn_north_up(grid: &mut Grid<f32>, transform: Transform, notices: &mut Vec<Notice>) -> io::Result<Map> {
    let map = |[west, north]: [f64; 2], column_step, row_step| Map {
        west,
        north,
        column_step,
        row_step,
        crs: Crs::default(),
    };
    let (width, height) = (grid.width() as f64, grid.height() as f64);
    let Transform { corner, per_column, per_row } = transform;
    let skew_cells = (width * per_column[1] / per_row[1]).abs().max((height * per_row[0] / per_column[0]).abs());
    if skew_cells < 0.01 {
        return Ok(map(corner, per_column[0], -per_row[1]));
    }
    let corners = [corner, transform.at(width, 0.0), transform.at(0.0, height), transform.at(width, height)];
    let [west, south] = [0, 1].map(|axis| corners.iter().map(|at| at[axis]).fold(f64::MAX, f64::min));
    let [east, north] = [0, 1].map(|axis| corners.iter().map(|at| at[axis]).fold(f64::MIN, f64::max));
    let step = transform.signed_area().abs().sqrt();
    let [columns, rows] = [east - west, north - south].map(|extent| (extent / step).ceil().max(1.0));
    if columns * rows > (64.0 * width * height).min(MAX_CELLS as f64) {
        return Err(refusal("it lies askew on its map, and is too large or too thin to be turned north up"));
    }
    *grid = Grid::from_fn(columns as usize, rows as usize, |column, row| {
        let [x, y] = transform.column_and_row([west + (column as f64 + 0.5) * step, north - (row as f64 + 0.5) * step]);
        let is_inside = (0.0..=width).contains(&x) && (0.0..=height).contains(&y);
        if is_inside { mean_over(grid, [x, y], [1.0; 2]) } else { f32::NAN }
    });
    if grid.cells().iter().all(|height| height.is_nan()) {
        return Err(refusal("it lies askew on its map, and no height is left once it is turned north up"));
    }
    let turn_deg = per_column[1].atan2(per_column[0]).to_degrees().abs();
    let text =
        format!("The grid lies {turn_deg:.1}° askew, so it is resampled to {columns}×{rows} cells with north up.");
    notices.push(Notice::new(text));
    Ok(map([west, north], step, step))
}
