//! A field as shaded relief, north up, with no need of a display.

use std::io::{self, Write};

use crate::formats::picture::{Picture, Rgb, encode_png};
use crate::sim::{Edges, Layer, Simulation};

pub(crate) const SAND: [f32; 3] = [236.0, 184.0, 124.0];
const ROCK: [f32; 3] = [112.0, 92.0, 78.0];
const PLANT: [f32; 3] = [92.0, 124.0, 62.0];
const SKY: [f32; 3] = [226.0, 234.0, 242.0];
/// Towards a sun in the north-west, as on maps: (east, south, up).
const SUN: [f32; 3] = [-0.66, -0.46, 0.59];
/// A one-dimensional field is drawn from the side, this many pixels high.
const PROFILE_PIXELS: usize = 200;

/// Encodes the field as a PNG with one pixel a cell.
pub(crate) fn encode(out: impl Write, simulation: &Simulation) -> io::Result<()> {
    let (size, draw_row) = painter(simulation);
    encode_png(out, size, draw_row)
}

/// The same picture, in memory.
pub(crate) fn picture(simulation: &Simulation) -> Picture<'static> {
    let ((width, height), draw_row) = painter(simulation);
    let mut pixels = vec![[0; 3]; width * height];
    pixels.chunks_mut(width).enumerate().for_each(|(row, pixels)| draw_row(row, pixels));
    Picture { width, height, pixels: pixels.into() }
}

/// The picture's size, and what draws each of its rows.
fn painter(simulation: &Simulation) -> ((usize, usize), impl Fn(usize, &mut [Rgb])) {
    let lattice = &simulation.settings().lattice;
    let profile = (lattice.height == 1).then(|| {
        let layers = [Layer::Surface, Layer::Ground, Layer::Cover].map(|layer| simulation.layer(layer));
        (SideView::spanning(extremes(layers[0].cells()), PROFILE_PIXELS), layers)
    });
    let size = (lattice.width, if profile.is_some() { PROFILE_PIXELS } else { lattice.height });
    (size, move |row: usize, pixels: &mut [Rgb]| {
        let Some((view, layers)) = &profile else { return draw_row(simulation, row, pixels) };
        for (column, pixel) in pixels.iter_mut().enumerate() {
            *pixel = view.colour(row, layers.each_ref().map(|layer| layer.cells()[column]));
        }
    })
}

/// The lowest and highest of some heights.
pub(crate) fn extremes(heights: &[f32]) -> [f32; 2] {
    heights.iter().fold([f32::MAX, 0.0], |[low, high], &height| [low.min(height), high.max(height)])
}

/// A one-dimensional field from the side.
pub(crate) struct SideView {
    top: f32,
    height_per_pixel: f32,
}

impl SideView {
    pub fn spanning([lowest, highest]: [f32; 2], rows: usize) -> Self {
        let relief = (highest - lowest).max(1.0);
        Self { top: highest + 0.2 * relief, height_per_pixel: 1.4 * relief / rows as f32 }
    }

    pub fn colour(&self, row: usize, [surface, ground, cover]: [f32; 3]) -> Rgb {
        let height = self.top - row as f32 * self.height_per_pixel;
        let depth_pixels = (surface - height) / self.height_per_pixel;
        let soil = if height > ground { SAND } else { ROCK };
        let green = if depth_pixels < 4.0 { cover } else { 0.0 };
        mix(SKY, mix(soil, PLANT, green), (depth_pixels + 1.0).clamp(0.0, 1.0)).map(|part| part as u8)
    }
}

/// The colour, before any light or shade, of this depth of sand under this plant cover.
pub(crate) fn soil_colour(sand: f32, cover: f32) -> [f32; 3] {
    mix(mix(ROCK, SAND, (sand / 1.5).min(1.0)), PLANT, 0.85 * cover)
}

pub(crate) fn mix<const N: usize>(from: [f32; N], to: [f32; N], share: f32) -> [f32; N] {
    std::array::from_fn(|part| from[part] + (to[part] - from[part]) * share)
}

pub(crate) const SMOOTH: [f32; 5] = [0.0625, 0.25, 0.375, 0.25, 0.0625];
pub(crate) const SLOPE: [f32; 5] = [-0.125, -0.25, 0.0, 0.25, 0.125];

/// One row of a field whose rows `read` gives, weighted by `down` over five rows and by `across` over five columns.
pub(crate) fn filtered(
    ([width, height], edges): ([usize; 2], Edges),
    read: impl Fn(usize, &mut [f32]),
    row: usize,
    [down, across]: [[f32; 5]; 2],
) -> Vec<f32> {
    let inside = |shifted: usize, len: usize| match edges {
        Edges::Periodic => (shifted + 2 * len - 2) % len,
        Edges::Open => shifted.saturating_sub(2).min(len - 1),
    };
    let (mut values, mut padded) = (vec![0.0; width], vec![0.0; width + 4]);
    for (offset, weight) in down.into_iter().enumerate() {
        read(inside(row + offset, height), &mut values);
        padded[2..].iter_mut().zip(&values).for_each(|(sum, value)| *sum += weight * value);
    }
    for edge in [0, 1, width + 2, width + 3] {
        padded[edge] = padded[2 + inside(edge, width)];
    }
    padded.windows(5).map(|five| five.iter().zip(across).map(|(value, weight)| value * weight).sum()).collect()
}

/// Shades a row from the five rows around it, which smooths away the steps between slabs.
fn draw_row(simulation: &Simulation, row: usize, pixels: &mut [Rgb]) {
    let lattice = &simulation.settings().lattice;
    let filter = |layer, weights| {
        let read = |row, values: &mut [f32]| simulation.read_row(layer, row, values);
        filtered(([lattice.width, lattice.height], lattice.edges), read, row, weights)
    };
    let unit = simulation.settings().height_unit_cells() as f32;
    let [rise_east, rise_south] = [[SMOOTH, SLOPE], [SLOPE, SMOOTH]].map(|weights| filter(Layer::Surface, weights));
    let [sand, cover] = [Layer::Sand, Layer::Cover].map(|layer| filter(layer, [SMOOTH; 2]));
    for (column, pixel) in pixels.iter_mut().enumerate() {
        let sunlight = sunlight(SUN, [rise_east[column] * unit, rise_south[column] * unit]);
        let colour = soil_colour(sand[column], cover[column]);
        *pixel = colour.map(|part| (part * (0.38 + 0.86 * sunlight)) as u8);
    }
}

/// How squarely a slope faces the sun, from 0 to 1.
pub(crate) fn sunlight(sun: [f32; 3], [east, south]: [f32; 2]) -> f32 {
    ((sun[2] - east * sun[0] - south * sun[1]) / (1.0 + east * east + south * south).sqrt()).max(0.0)
}
