//! A surface as triangles, with a vertex at the centre of each cell.

use super::surface::Surface;
use crate::formats::picture::Rgb;
use crate::formats::terrain::resample::resample;
use crate::formats::terrain::{Facts, Notice};
use crate::sim::Grid;

/// A single row or column is widened into a strip of this width, as a share of its length.
const STRIP_WIDTH_SHARE: f64 = 0.1;
/// Unlit vertex colours, in sRGB. The program that opens the model supplies the light.
const SAND: [f32; 3] = [236.0, 184.0, 124.0];
const ROCK: [f32; 3] = [112.0, 92.0, 78.0];
const PLANTS: [f32; 3] = [92.0, 124.0, 62.0];
/// The depth of sand, in height units, that hides the rock completely.
const OPAQUE_SAND_DEPTH: f32 = 1.5;
const PLANT_OPACITY: f32 = 0.85;

/// At least two vertices each way, numbered row by row from the north-west.
pub(super) struct Mesh {
    /// Above the lowest vertex.
    pub heights_m: Grid<f32>,
    /// In sRGB.
    pub colours: Grid<Rgb>,
    spacing_m: [f64; 2],
}

impl Mesh {
    /// The mesh, and notices about any resampling.
    pub fn of(surface: &Surface, max_side_cells: usize, exaggeration: f64) -> (Self, Vec<Notice>) {
        let squared = surface.terrain.squared([max_side_cells; 2]);
        let (heights, lowest_m) = (&squared.heights_m, Facts::of(&squared.heights_m).min_m);
        let sides = [heights.width(), heights.height()];
        let layers = surface
            .sand_and_cover
            .as_ref()
            .map(|both| both.each_ref().map(|grid| resample(grid, sides, squared.ratio)));
        let cell = |column: usize, row: usize| (column.min(sides[0] - 1), row.min(sides[1] - 1));
        let [columns, rows] = sides.map(|side| side.max(2));
        let strip_cells = (STRIP_WIDTH_SHARE * columns.max(rows) as f64).max(1.0);
        let mesh = Self {
            heights_m: Grid::from_fn(columns, rows, |column, row| {
                (heights[cell(column, row)] - lowest_m) * exaggeration as f32
            }),
            colours: Grid::from_fn(columns, rows, |column, row| {
                let at = cell(column, row);
                layers
                    .as_ref()
                    .map_or(SAND, |[sand, cover]| vertex_colour(sand[at], cover[at]))
                    .map(|level| level as u8)
            }),
            spacing_m: sides.map(|side| squared.cell_m * if side == 1 { strip_cells } else { 1.0 }),
        };
        (mesh, squared.notices)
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
        normalised([-slope(west, east, 0), -slope(south, north, 1), 1.0])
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
    pub fn boundary(&self) -> Vec<usize> {
        let (width, last_row) = (self.heights_m.width(), self.heights_m.height() - 1);
        let west = (0..last_row).map(|row| row * width);
        let south = (0..width - 1).map(|column| last_row * width + column);
        let east = (1..=last_row).rev().map(|row| row * width + width - 1);
        west.chain(south).chain(east).chain((1..width).rev()).collect()
    }
}

fn vertex_colour(sand_depth: f32, cover: f32) -> [f32; 3] {
    let lerp = |from: f32, to: f32, share: f32| from + (to - from) * share;
    std::array::from_fn(|channel| {
        let soil = lerp(ROCK[channel], SAND[channel], (sand_depth / OPAQUE_SAND_DEPTH).min(1.0));
        lerp(soil, PLANTS[channel], PLANT_OPACITY * cover)
    })
}

pub(super) fn normalised(vector: [f64; 3]) -> [f64; 3] {
    let length = vector.iter().map(|part| part * part).sum::<f64>().sqrt();
    vector.map(|part| part / length)
}
