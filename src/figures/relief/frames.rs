//! Frames of a running field with no display. Each is exposed over a few steps, so single slabs do not flicker.

use rayon::prelude::*;

use super::daylight::{Spot, loose_sand, shade, sun_shadows};
use crate::figures::relief::{SLOPE, SMOOTH, SideView, extremes, filtered, mix};
use crate::figures::sampling::blend_in;
use crate::formats::picture::{Picture, Rgb};
use crate::sim::{Edges, Grid, Layer, Simulation};

/// A frame shows the steps just before it, each older one this much fainter.
const FADING: f32 = 0.72;
/// Steps before these are too faint to count.
pub(crate) const EXPOSED_STEPS: u64 = 8;
/// The streams of loose sand between dunes are all noise, so they are blurred widely and fade in and out slowly.
const DUST_BLURS: usize = 12;
const DUST_FADING: f32 = 0.968;
const LAYERS: [Layer; 3] = [Layer::Surface, Layer::Sand, Layer::Cover];
/// A one-dimensional field is drawn this many times as wide as it is high.
const PROFILE_ASPECT: usize = 4;

pub(crate) struct Exposure {
    /// Of the picture.
    size: [usize; 2],
    /// Cells to a side of one value in `recent`; more than one where they are smaller than pixels.
    stride: usize,
    /// `LAYERS`, blended over the last few steps.
    recent: [Grid<f32>; 3],
    /// The last step observed, and the sum of the faded weights of all so far.
    observed: Option<(u64, f32)>,
    /// As of the last picture, and its step.
    dust: Option<(Grid<f32>, u64)>,
    /// The lowest and highest that a one-dimensional surface has been. The view only ever widens, so it does not jitter.
    span: [f32; 2],
}

impl Exposure {
    /// For pictures whose longer side is `long_side_pixels`.
    pub fn new(simulation: &Simulation, long_side_pixels: usize) -> Self {
        let lattice = &simulation.settings().lattice;
        let (sides, longest) = ([lattice.width, lattice.height], lattice.width.max(lattice.height));
        let size = match lattice.height {
            1 => [long_side_pixels, long_side_pixels.div_ceil(PROFILE_ASPECT)],
            _ => sides.map(|side| (side * long_side_pixels).div_ceil(longest)),
        };
        let stride = (longest / long_side_pixels).max(1);
        let [width, height] = sides.map(|side| side.div_ceil(stride));
        let recent = LAYERS.map(|_| Grid::filled(width, height, 0.0));
        Self { size, stride, recent, observed: None, dust: None, span: [f32::MAX, 0.0] }
    }

    /// Blends in the field as it is now. Call it for each of the last `EXPOSED_STEPS` before a picture.
    pub fn observe(&mut self, simulation: &Simulation) {
        let step = simulation.steps_taken();
        let weight = 1.0 + self.observed.map_or(0.0, |(then, weight)| weight * FADING.powf((step - then) as f32));
        self.observed = Some((step, weight));
        for (plane, layer) in self.recent.iter_mut().zip(LAYERS) {
            blend_in(plane, simulation, layer, self.stride, 1.0, 1.0 / weight);
        }
    }

    /// What has been observed: from above with north up, or from the side if it is one-dimensional.
    pub fn picture(&mut self, simulation: &Simulation) -> Picture<'static> {
        let settings = simulation.settings();
        let edges = settings.lattice.edges;
        let passes = if settings.description().has_whole_heights && self.stride == 1 { 2 } else { 0 };
        let [surface, sand, cover] = &self.recent;
        let [surface, sand] = [surface, sand].map(|plane| blurred(plane.clone(), edges, passes));
        let cover = blurred(cover.clone(), edges, 1);
        if settings.lattice.height == 1 {
            let [lowest, highest] = extremes(surface.cells());
            self.span = [lowest.min(self.span[0]), highest.max(self.span[1])];
            let view = SideView::spanning(self.span, self.size[1]);
            let columns = Grid::from_fn(surface.width(), 1, |column, row| {
                let at = (column, row);
                [surface[at], surface[at] - sand[at], cover[at]]
            });
            return self.draw(&columns, |row, values| view.colour(row, values));
        }
        let scale = settings.height_unit_cells() as f32 / self.stride as f32;
        let [east, south] = [[SMOOTH, SLOPE], [SLOPE, SMOOTH]].map(|weights| filter(&surface, edges, weights));
        let shadows = sun_shadows(&surface, scale, edges);
        let dust = self.renew_dust(&sand, edges, simulation.steps_taken());
        let spots = Grid::from_fn(surface.width(), surface.height(), |column, row| {
            let at = (column, row);
            [east[at] * scale, south[at] * scale, sand[at], dust[at], cover[at], shadows[at]]
        });
        self.draw(&spots, |_, [east, south, sand, dust, cover, shadow]| {
            shade(&Spot { rise: [east, south], sand, dust, cover, shadow })
        })
    }

    fn renew_dust(&mut self, sand: &Grid<f32>, edges: Edges, step: u64) -> &Grid<f32> {
        let loose = Grid::from_fn(sand.width(), sand.height(), |column, row| loose_sand(sand[(column, row)]));
        let now = blurred(loose, edges, DUST_BLURS);
        let (dust, then) = self.dust.get_or_insert_with(|| (now.clone(), step));
        let share = 1.0 - DUST_FADING.powf((step - std::mem::replace(then, step)) as f32);
        dust.cells_mut().iter_mut().zip(now.cells()).for_each(|(dust, now)| *dust += share * (now - *dust));
        dust
    }

    /// Colours each pixel from its row and the `values` interpolated there, which keeps edges sharp when cells are large.
    fn draw<const N: usize>(
        &self,
        values: &Grid<[f32; N]>,
        colour: impl Fn(usize, [f32; N]) -> Rgb + Sync,
    ) -> Picture<'static> {
        let [width, height] = self.size;
        let between = |pixel: usize, pixels: usize, len: usize| {
            let place = ((pixel as f32 + 0.5) * len as f32 / pixels as f32 - 0.5).max(0.0);
            (place as usize, (place as usize + 1).min(len - 1), place.fract())
        };
        let mut pixels = vec![[0; 3]; width * height];
        pixels.par_chunks_mut(width).enumerate().for_each(|(row, pixels)| {
            let (north, south, down) = between(row, height, values.height());
            let line: Vec<[f32; N]> =
                values.row(north).iter().zip(values.row(south)).map(|(&from, &to)| mix(from, to, down)).collect();
            for (column, pixel) in pixels.iter_mut().enumerate() {
                let (west, east, across) = between(column, width, line.len());
                *pixel = colour(row, mix(line[west], line[east], across));
            }
        });
        Picture { width, height, pixels: pixels.into() }
    }
}

fn blurred(plane: Grid<f32>, edges: Edges, passes: usize) -> Grid<f32> {
    (0..passes).fold(plane, |plane, _| filter(&plane, edges, [SMOOTH; 2]))
}

fn filter(plane: &Grid<f32>, edges: Edges, weights: [[f32; 5]; 2]) -> Grid<f32> {
    let (mut out, sides) = (plane.clone(), [plane.width(), plane.height()]);
    out.cells_mut().par_chunks_mut(sides[0]).with_min_len(32).enumerate().for_each(|(row, values)| {
        let read = |row, values: &mut [f32]| values.copy_from_slice(plane.row(row));
        values.copy_from_slice(&filtered((sides, edges), read, row, weights));
    });
    out
}
