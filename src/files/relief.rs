//! A field as shaded relief, north up, with no need of a display.

use std::io::{self, Write};

use super::picture::{Rgb, encode_png};
use crate::sim::{Edges, Layer, Simulation};

const SAND: [f32; 3] = [236.0, 184.0, 124.0];
const ROCK: [f32; 3] = [112.0, 92.0, 78.0];
const PLANT: [f32; 3] = [92.0, 124.0, 62.0];
const SKY: Rgb = [226, 234, 242];
/// Towards a sun in the north-west, as on maps: (east, south, up).
const SUN: [f32; 3] = [-0.66, -0.46, 0.59];
/// A one-dimensional field is drawn from the side, this many pixels high.
const PROFILE_PIXELS: usize = 200;

/// Encodes the field as a PNG with one pixel a cell.
pub(crate) fn encode(out: impl Write, simulation: &Simulation) -> io::Result<()> {
    let lattice = &simulation.settings().lattice;
    if lattice.height == 1 {
        return encode_profile(out, simulation);
    }
    let mut shader = Shader::new(simulation);
    encode_png(out, (lattice.width, lattice.height), |row, pixels| shader.draw_row(row, pixels))
}

fn encode_profile(out: impl Write, simulation: &Simulation) -> io::Result<()> {
    let [surface, ground, cover] = [Layer::Surface, Layer::Ground, Layer::Cover].map(|layer| simulation.layer(layer));
    let (lowest, highest) =
        surface.cells().iter().fold((f32::MAX, 0.0_f32), |(low, high), &h| (low.min(h), high.max(h)));
    let relief = (highest - lowest).max(1.0);
    let height_per_pixel = 1.4 * relief / PROFILE_PIXELS as f32;
    encode_png(out, (surface.width(), PROFILE_PIXELS), |row, pixels| {
        let height = highest + 0.2 * relief - row as f32 * height_per_pixel;
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let depth_pixels = (surface.cells()[column] - height) / height_per_pixel;
            let soil = if height > ground.cells()[column] { SAND } else { ROCK };
            let green = if depth_pixels < 4.0 { cover.cells()[column] } else { 0.0 };
            *pixel = if depth_pixels < 0.0 { SKY } else { mix(soil, PLANT, green).map(|part| part as u8) };
        }
    })
}

fn mix(from: [f32; 3], to: [f32; 3], share: f32) -> [f32; 3] {
    [0, 1, 2].map(|part| from[part] + (to[part] - from[part]) * share)
}

/// Shades a row at a time from the five rows around it, which smooths away the steps between slabs.
struct Shader<'a> {
    simulation: &'a Simulation,
    values: Vec<f32>,
}

const SMOOTH: [f32; 5] = [0.0625, 0.25, 0.375, 0.25, 0.0625];
const SLOPE: [f32; 5] = [-0.125, -0.25, 0.0, 0.25, 0.125];

impl<'a> Shader<'a> {
    fn new(simulation: &'a Simulation) -> Self {
        Self { simulation, values: vec![0.0; simulation.settings().lattice.width] }
    }

    /// `layer` along `row`, weighted by `down` over five rows and by `across` over five columns.
    fn filtered(&mut self, layer: Layer, row: usize, down: [f32; 5], across: [f32; 5]) -> Vec<f32> {
        let lattice = &self.simulation.settings().lattice;
        let inside = |shifted: usize, len: usize| match lattice.edges {
            Edges::Periodic => (shifted + 2 * len - 2) % len,
            Edges::Open => shifted.saturating_sub(2).min(len - 1),
        };
        let width = lattice.width;
        let mut padded = vec![0.0; width + 4];
        for (offset, weight) in down.into_iter().enumerate() {
            self.simulation.read_row(layer, inside(row + offset, lattice.height), &mut self.values);
            padded[2..].iter_mut().zip(&self.values).for_each(|(sum, value)| *sum += weight * value);
        }
        for edge in [0, 1, width + 2, width + 3] {
            padded[edge] = padded[2 + inside(edge, width)];
        }
        padded.windows(5).map(|five| five.iter().zip(across).map(|(value, weight)| value * weight).sum()).collect()
    }

    fn draw_row(&mut self, row: usize, pixels: &mut [Rgb]) {
        let unit = self.simulation.settings().height_unit_cells() as f32;
        let rise_east = self.filtered(Layer::Surface, row, SMOOTH, SLOPE);
        let rise_south = self.filtered(Layer::Surface, row, SLOPE, SMOOTH);
        let sand = self.filtered(Layer::Sand, row, SMOOTH, SMOOTH);
        let cover = self.filtered(Layer::Cover, row, SMOOTH, SMOOTH);
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let (east, south) = (rise_east[column] * unit, rise_south[column] * unit);
            let sunlight =
                ((SUN[2] - east * SUN[0] - south * SUN[1]) / (1.0 + east * east + south * south).sqrt()).max(0.0);
            let soil = mix(ROCK, SAND, (sand[column] / 1.5).min(1.0));
            let colour = mix(soil, PLANT, 0.85 * cover[column]);
            *pixel = colour.map(|part| (part * (0.38 + 0.86 * sunlight)) as u8);
        }
    }
}
