//! Puts north up, however a grid is stored.

use super::notice::Notice;
use super::resample::mean_over;
use super::transform::Transform;
use crate::formats::limits::MAX_GRID_CELLS;
use crate::scenario::place::{Crs, Map};
use crate::sim::Grid;

#[derive(Debug, thiserror::Error)]
pub(crate) enum OrientError {
    #[error("its corner or its cell size is zero or out of range")]
    BadTransform,
    #[error("it lies askew on its map, and is too large or too thin to be turned north up")]
    TooLargeToRotate,
    #[error("it lies askew on its map, and no height is left once it is turned north up")]
    EmptyAfterRotation,
}

/// Reorders the cells so that columns run most nearly east and rows south.
pub(super) fn flip_north_up(grid: &mut Grid<f32>, mut transform: Transform) -> Result<Transform, OrientError> {
    let parts = [transform.corner, transform.per_column, transform.per_row];
    if !parts.as_flattened().iter().all(|part| part.abs() < 1e12) || !transform.signed_area().is_normal() {
        return Err(OrientError::BadTransform);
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

/// Resamples a grid that is still rotated or sheared after [`flip_north_up`].
pub(super) fn rotate_north_up(
    grid: &mut Grid<f32>,
    transform: Transform,
    notices: &mut Vec<Notice>,
) -> Result<Map, OrientError> {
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
    if columns * rows > (64.0 * width * height).min(MAX_GRID_CELLS as f64) {
        return Err(OrientError::TooLargeToRotate);
    }
    *grid = Grid::from_fn(columns as usize, rows as usize, |column, row| {
        let [x, y] = transform.column_and_row([west + (column as f64 + 0.5) * step, north - (row as f64 + 0.5) * step]);
        let is_inside = (0.0..=width).contains(&x) && (0.0..=height).contains(&y);
        if is_inside { mean_over(grid, [x, y], [1.0; 2]) } else { f32::NAN }
    });
    if grid.cells().iter().all(|height| height.is_nan()) {
        return Err(OrientError::EmptyAfterRotation);
    }
    let rotation_deg = per_column[1].atan2(per_column[0]).to_degrees().abs();
    let text =
        format!("The grid lies {rotation_deg:.1}° askew, so it is resampled to {columns}×{rows} cells with north up.");
    notices.push(Notice::new(text));
    Ok(map([west, north], step, step))
}
