//! A surface in the layout that the graphics card reads. `shaders/field.wgsl` declares the same channels.

use half::f16;
use half::slice::HalfFloatSliceExt;

use super::blur::blur;
use super::creases::Crease;
use super::sunlight::{Lighting, SunShadow};
use super::surface::{Surface, gradient};
use super::{Plane, combine};
use crate::figures::filters::smoothstep;
use crate::figures::sampling::fill_rows;
use crate::sim::Grid;

/// Sand is drawn as dust on the ground below the first of these, and as a dune above the second. They are
/// multiples of [`Surface::dust_depth`], and `terrain.wgsl` has the same.
const SANDY_DEPTHS: [f32; 2] = [0.6, 1.5];
/// A surface that rises by this multiple in a step is burying its plants as fast as it is drawn to.
const FULL_BURIAL: f32 = 0.05;
/// The slab model's flux is as noisy as its slabs.
const FLUX_BLUR_TEXELS: f32 = 0.9;

pub(crate) struct Texels {
    /// The rounded heights of the whole, and under them those of any close-up. They need all their bits.
    pub heights: Grid<f32>,
    /// [`Self::LAYERS`] for the whole, and as many for any close-up. Every graphics card can filter half floats.
    pub layers: Vec<Grid<[f16; 4]>>,
    /// The whole as it is seen from afar, at each halving of its size: sunlight, sand, plant cover and their burial.
    pub distant: Vec<Grid<[u8; 4]>>,
}

impl Texels {
    /// The ground (rises to the east and south, sand, plant cover), the brinks, the toes, and the air (the depth and
    /// penumbra of the sun's shadow, the flux as a share of the usual, the overlay's values).
    pub const LAYERS: usize = 4;

    pub fn new(
        surface: &Surface,
        lighting: Lighting,
        usual_flux_m2_year: f32,
        overlay: impl Fn(&Surface) -> Plane + Sync,
    ) -> Self {
        rayon::scope(|_| {
            let surfaces = || [Some(surface), surface.close_up.as_deref()].into_iter().flatten();
            let shadows = SunShadow::cast(surface, lighting);
            let heights = Vec::from_iter(surfaces().map(|surface| surface.shape.rounded.cells())).concat();
            let layers = surfaces()
                .zip(&shadows)
                .flat_map(|(surface, shadow)| layers(surface, shadow, usual_flux_m2_year, &overlay(surface)));
            let halvings = std::iter::successors(Some(distant(surface, &shadows[0], lighting)), halved);
            Self {
                heights: Grid::from_cells(surface.region.texels[0], heights),
                layers: layers.collect(),
                distant: halvings.collect(),
            }
        })
    }

    pub fn bytes(&self) -> usize {
        let layers = self.layers.iter().map(|layer| size_of_val(layer.cells()));
        let distant = self.distant.iter().map(|level| size_of_val(level.cells()));
        size_of_val(self.heights.cells()) + layers.chain(distant).sum::<usize>()
    }
}

fn layers(
    surface: &Surface,
    shadow: &SunShadow,
    usual_flux_m2_year: f32,
    overlay: &Plane,
) -> [Grid<[f16; 4]>; Texels::LAYERS] {
    let (shape, region) = (&surface.shape, &surface.region);
    let [east, south] = gradient(&shape.rounded, region);
    // The shader adds the creases' lifts to the sand, as it does to the heights.
    let sand =
        combine([&shape.sand, &shape.rounded, &shape.heights], |[sand, rounded, height]| sand + rounded - height);
    let flux = surface.wind.as_ref().map_or_else(
        || region.filled(0.0),
        |wind| combine([&blur(&wind.flux_m2_year, FLUX_BLUR_TEXELS, region.wraps)], |[flux]| flux / usual_flux_m2_year),
    );
    let of_planes = |planes: [&Plane; 4]| {
        pack(surface, |row, floats| {
            let rows = planes.map(|plane| &plane.row(row)[..floats.len()]);
            // An infinite texel would spoil its neighbours when it is filtered.
            let finite = |value: f32| value.min(f16::MAX.to_f32_const());
            floats
                .iter_mut()
                .enumerate()
                .for_each(|(column, texel)| *texel = std::array::from_fn(|plane| finite(rows[plane][column])));
        })
    };
    let of_creases = |creases: &Grid<Crease>| {
        pack(surface, |row, floats| {
            for (texel, &Crease { offset: [east, south], jump: [cos, sin] }) in floats.iter_mut().zip(creases.row(row))
            {
                *texel = [east, south, cos, sin];
            }
        })
    };
    [
        of_planes([&east, &south, &sand, &surface.cover]),
        of_creases(&shape.creases.brinks),
        of_creases(&shape.creases.toes),
        of_planes([&shadow.depth, &shadow.penumbra, &flux, overlay]),
    ]
}

/// Half floats of what `fill` puts in each row.
fn pack(surface: &Surface, fill: impl Fn(usize, &mut [[f32; 4]]) + Sync) -> Grid<[f16; 4]> {
    let [width, height] = surface.region.texels;
    let mut packed = Grid::filled(width, height, [f16::ZERO; 4]);
    fill_rows(&mut packed, |row, texels| {
        let mut floats = vec![[0.0; 4]; width];
        fill(row, &mut floats);
        texels.as_flattened_mut().convert_from_f32_slice(floats.as_flattened());
    });
    packed
}

/// Averaging slopes and shadows would lose them, so it is the light that is averaged.
fn distant(surface: &Surface, shadow: &SunShadow, lighting: Lighting) -> Grid<[u8; 4]> {
    let ([width, height], dust_depth) = (surface.region.texels, surface.dust_depth());
    let [sun_east, sun_south, sun_up] = lighting.sun.direction();
    let [east, south] = gradient(surface.heights(), &surface.region);
    let sunlight = combine([&east, &south, &shadow.depth, &shadow.penumbra], |[east, south, depth, penumbra]| {
        let [east, south] = [east * lighting.vertical_scale, south * lighting.vertical_scale];
        let facing = (sun_up - east * sun_east - south * sun_south) / (1.0 + east * east + south * south).sqrt();
        facing * (1.0 - smoothstep([-penumbra - 0.02, penumbra + 0.02], depth))
    });
    let sandy = combine([surface.sand()], |[sand]| smoothstep(SANDY_DEPTHS, sand / dust_depth));
    let burial = combine([&surface.rise_per_step], |[rise]| rise / (FULL_BURIAL * dust_depth));
    let mut distant = Grid::filled(width, height, [0; 4]);
    fill_rows(
        &mut distant,
        #[inline(always)]
        |row, texels| {
            let rows = [&sunlight, &sandy, &surface.cover, &burial].map(|plane| &plane.row(row)[..width]);
            for (column, texel) in texels.iter_mut().enumerate() {
                *texel = std::array::from_fn(|plane| (255.0 * rows[plane][column] + 0.5) as u8);
            }
        },
    );
    distant
}

/// The next smaller mipmap, until there is only one texel.
fn halved(level: &Grid<[u8; 4]>) -> Option<Grid<[u8; 4]>> {
    let (width, height) = (level.width(), level.height());
    let mut halved = Grid::filled((width / 2).max(1), (height / 2).max(1), [0; 4]);
    let pair = |texel: usize, len: usize| [0, 1].map(|next| (texel * len / (len / 2).max(1) + next).min(len - 1));
    let columns = Vec::from_iter((0..halved.width()).map(|column| pair(column, width)));
    fill_rows(&mut halved, |row, texels| {
        let [north, south] = pair(row, height).map(|row| level.row(row));
        for (texel, &[west, east]) in texels.iter_mut().zip(&columns) {
            let sum = |channel: usize| {
                [north[west], north[east], south[west], south[east]]
                    .iter()
                    .map(|texel| u16::from(texel[channel]))
                    .sum::<u16>()
            };
            *texel = std::array::from_fn(|channel| ((sum(channel) + 2) / 4) as u8);
        }
    });
    (width * height > 1).then_some(halved)
}
