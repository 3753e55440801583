//! The history of a one-dimensional run as a picture: west to east across, and time downwards.

use std::io::{self, Write};

use crate::formats::picture::encode_png;
use crate::sim::{Layer, Simulation};

/// Not counting the first row.
const MAX_ROWS: u64 = 600;

pub(crate) struct SpaceTime {
    /// A row is due at each multiple of this many steps.
    pub interval_steps: u64,
    width: usize,
    depths: Vec<f32>,
}

impl SpaceTime {
    /// A picture for `steps` steps of `simulation`, if that is one-dimensional.
    pub fn new(simulation: &Simulation, steps: u64) -> Option<Self> {
        let lattice = &simulation.settings().lattice;
        let interval_steps = steps.div_ceil(MAX_ROWS).max(1);
        let mut picture =
            (lattice.height == 1).then(|| Self { interval_steps, width: lattice.width, depths: Vec::new() })?;
        // A resumed run may be stopped before its first row is due, and a PNG cannot be empty.
        if !simulation.steps_taken().is_multiple_of(interval_steps) {
            picture.push(simulation);
        }
        Some(picture)
    }

    /// Adds the sand as it is now, as the next row.
    pub fn push(&mut self, simulation: &Simulation) {
        self.depths.extend(simulation.layer(Layer::Sand).cells());
    }

    /// Encodes a PNG with one pixel a cell.
    pub fn encode(&self, out: impl Write) -> io::Result<()> {
        let colour = depth_colour_map(self.depths.iter().copied());
        encode_png(out, (self.width, self.depths.len() / self.width), |row, pixels| {
            for (pixel, depth) in pixels.iter_mut().zip(&self.depths[row * self.width..]) {
                *pixel = colour(*depth);
            }
        })
    }
}

/// From dark for the thinnest of `depths` to bright for the deepest.
pub(crate) fn depth_colour_map(depths: impl Iterator<Item = f32>) -> impl Fn(f32) -> [u8; 3] + Sync {
    let (min, max) = depths.fold((f32::MAX, 0.0_f32), |(min, max), depth| (min.min(depth), max.max(depth)));
    let shades: [[u8; 3]; 256] = std::array::from_fn(|shade| colorous::INFERNO.eval_rational(shade, 256).as_array());
    move |depth| shades[usize::from((255.0 * (depth - min) / (max - min).max(f32::MIN_POSITIVE)) as u8)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn a_resumed_run_that_stops_before_its_first_row_still_has_a_picture() {
        let mut run = Scenario::parse("lattice = { width = 32, height = 1 }").unwrap().start().unwrap();
        run.advance(3);
        SpaceTime::new(run.simulation(), 1_000_000).unwrap().encode(io::sink()).unwrap();
    }
}
