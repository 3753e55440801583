//! A surface as triangles, with a vertex at the centre of each cell.

use super::Field;
use crate::figures::relief::{SAND, soil_colour};
use crate::formats::picture::Rgb;
use crate::formats::terrain::resample::resample;
use crate::formats::terrain::{Facts, Notice};
use crate::sim::Grid;

/// A single row or column becomes a strip this share as broad as it is long.
const STRIP_BREADTH: f64 = 0.1;

/// At least two vertices each way, numbered row by row from the north-west.
pub(super) struct Mesh {
    /// Above the lowest vertex.
    pub heights_m: Grid<f32>,
    /// In sRGB.
    pub colours: Grid<Rgb>,
    spacing_m: [f64; 2],
}

impl Mesh {
    pub fn of(field: &Field, max_side_cells: usize, exaggeration: f64, notices: &mut Vec<Notice>) -> Self {
        let squared = field.surface.squared([max_side_cells; 2]);
        notices.extend(squared.notices);
        let (heights, lowest_m) = (&squared.heights_m, Facts::of(&squared.heights_m).min_m);
        let sides = [heights.width(), heights.height()];
        let layers =
            field.sand_and_cover.as_ref().map(|both| both.each_ref().map(|grid| resample(grid, sides, squared.ratio)));
        let cell = |column: usize, row: usize| (column.min(sides[0] - 1), row.min(sides[1] - 1));
        let [columns, rows] = sides.map(|side| side.max(2));
        let strip_cells = (STRIP_BREADTH * columns.max(rows) as f64).max(1.0);
        Self {
            heights_m: Grid::from_fn(columns, rows, |column, row| {
                (heights[cell(column, row)] - lowest_m) * exaggeration as f32
            }),
            colours: Grid::from_fn(columns, rows, |column, row| {
                let at = cell(column, row);
                layers.as_ref().map_or(SAND, |[sand, cover]| soil_colour(sand[at], cover[at])).map(|part| part as u8)
            }),
            spacing_m: sides.map(|side| squared.cell_m * if side == 1 { strip_cells } else { 1.0 }),
        }
    }

    /// From west to east, and from south to north.
    pub fn extent_m(&self) -> [f64; 2] {
        let sides = [self.heights_m.width(), self.heights_m.height()];
        [0, 1].map(|axis| (sides[axis] - 1) as f64 * self.spacing_m[axis])
    }

    /// East, north and up from the south-west corner of the lowest level.
    pub fn position_m(&self, vertex: usize) -> [f64; 3] {
        let (column, row) = (vertex % self.heights_m.width(), vertex / self.heights_m.width());
        let north_m = (self.heights_m.height() - 1 - row) as f64 * self.spacing_m[1];
        [column as f64 * self.spacing_m[0], north_m, self.heights_m.cells()[vertex].into()]
    }

    /// The unit vector out of the surface: east, north and up.
    pub fn normal(&self, vertex: usize) -> [f64; 3] {
        let (width, cells) = (self.heights_m.width(), self.heights_m.cells().len());
        let slope = |from: usize, to: usize, axis: usize| {
            let (from, to) = (self.position_m(from), self.position_m(to));
            (to[2] - from[2]) / (to[axis] - from[axis])
        };
        let (west, east) = (
            vertex - usize::from(!vertex.is_multiple_of(width)),
            vertex + usize::from(!(vertex + 1).is_multiple_of(width)),
        );
        let (north, south) =
            (vertex.checked_sub(width).unwrap_or(vertex), if vertex + width < cells { vertex + width } else { vertex });
        unit([-slope(west, east, 0), -slope(south, north, 1), 1.0])
    }

    pub fn triangle_count(&self) -> usize {
        2 * (self.heights_m.width() - 1) * (self.heights_m.height() - 1)
    }

    /// The vertices of a triangle, anticlockwise from above.
    pub fn triangle(&self, index: usize) -> [usize; 3] {
        let width = self.heights_m.width();
        let north_west = index / 2 / (width - 1) * width + index / 2 % (width - 1);
        let (north_east, south_west) = (north_west + 1, north_west + width);
        if index.is_multiple_of(2) {
            [north_west, south_west, north_east]
        } else {
            [north_east, south_west, south_west + 1]
        }
    }

    /// The vertices of the edge, anticlockwise from above.
    pub fn rim(&self) -> Vec<usize> {
        let (width, last_row) = (self.heights_m.width(), self.heights_m.height() - 1);
        let west = (0..last_row).map(|row| row * width);
        let south = (0..width - 1).map(|column| last_row * width + column);
        let east = (1..=last_row).rev().map(|row| row * width + width - 1);
        west.chain(south).chain(east).chain((1..width).rev()).collect()
    }
}

pub(super) fn unit(vector: [f64; 3]) -> [f64; 3] {
    let length = vector.iter().map(|part| part * part).sum::<f64>().sqrt();
    vector.map(|part| part / length)
}
