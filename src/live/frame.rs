//! The field made ready to draw: smoothed, shadowed and packed into textures.

use super::history::{History, Profiles};
use super::planes::{Plane, blur, shifted};
use super::regime::Regime;
use super::shadows::{Caster, Light};
use crate::analysis::Winds;
use crate::figures::sampling::{blend_in, fill_rows};
use crate::sim::{Edges, Grid, Layer, ModelKind, Settings, Simulation};

/// A low sun from the north-west, as on maps.
pub(crate) const SUN_FROM_DEG: f64 = 305.0;
pub(crate) const SUN_ELEVATION_DEG: f32 = 21.0;
/// The rise or fall in a step, in cell sides, that fills the scale of erosion and deposition.
pub(crate) const CHANGE_RANGE_CELLS: f32 = 0.15;
/// Larger lattices are drawn with several cells to a texel.
const MOST_TEXELS: usize = 2048;
/// The drawn surface forgets the past over this many steps, which stills the flicker of single slabs.
const MEMORY_STEPS: f32 = 2.5;
/// Erosion and deposition are measured against a surface that forgets over this many.
const CHANGE_MEMORY_STEPS: f32 = 8.0;
/// Blurs that hide the steps between slabs.
const SLAB_BLUR_CELLS: f32 = 1.9;
const CONTINUUM_BLUR_CELLS: f32 = 0.9;
/// Seasons shorter than this are drawn all at once, since one after another they would strobe.
/// A record's winds are drawn as their mean over this many steps.
const STROBING_SEASON_STEPS: u64 = 12;
/// The packed depth of wind shadow from which `terrain.wgsl` tints the ground.
const SHELTER_SHOWN: f32 = 0.52;

/// Lengths and heights are in cell sides.
pub(crate) struct Frame {
    pub heights: Grid<f32>,
    /// Rise to the east, rise to the south, depth of sand, plant cover. `terrain.wgsl` unpacks them.
    pub surface: Grid<[u8; 4]>,
    /// Depth in the sun's shadow, depth in the wind's, change of height, and the ground as a share of `highest`.
    pub light: Grid<[u8; 4]>,
    pub lowest: f32,
    pub highest: f32,
    /// The bearings that the drawn wind shadows come from.
    pub winds_from_deg: Vec<f64>,
    pub profiles: Option<Profiles>,
}

/// What the picture shows at one texel.
pub(crate) struct Spot {
    pub height_cells: f32,
    pub slope_deg: f32,
    pub cover: f32,
    pub is_sheltered: bool,
}

impl Frame {
    pub fn spot(&self, texel: (usize, usize)) -> Spot {
        let ([east, south, _, cover], [_, shelter, ..]) = (unpack(self.surface[texel]), unpack(self.light[texel]));
        let [east, south] = [east, south].map(|share| (2.0 * share - 1.0) / (1.0 - (2.0 * share - 1.0).abs()));
        let slope_deg = east.hypot(south).atan().to_degrees();
        Spot { height_cells: self.heights[texel], slope_deg, cover, is_sheltered: shelter > SHELTER_SHOWN }
    }
}

pub(super) struct Painter {
    stride: usize,
    observed_step: Option<u64>,
    /// Blended over the last few steps.
    recent_surface: Plane,
    recent_sand: Plane,
    /// An older blend of the smoothed surface, and the step that it stands for.
    earlier_heights: Plane,
    earlier_step: f64,
    painted_step: Option<u64>,
    change: Plane,
    work: [Plane; 5],
    caster: Caster,
    history: Option<History>,
}

impl Painter {
    pub fn new(simulation: &Simulation) -> Self {
        let lattice = &simulation.settings().lattice;
        let stride = lattice.width.max(lattice.height).div_ceil(MOST_TEXELS);
        let (width, height) = (lattice.width.div_ceil(stride), lattice.height.div_ceil(stride));
        let plane = || Plane::filled(width, height, 0.0);
        Self {
            stride,
            observed_step: None,
            recent_surface: plane(),
            recent_sand: plane(),
            earlier_heights: plane(),
            earlier_step: 0.0,
            painted_step: None,
            change: plane(),
            work: std::array::from_fn(|_| plane()),
            caster: Caster::new(width, height),
            history: (lattice.height == 1).then(|| History::new(simulation)),
        }
    }

    /// How many steps may pass before `record_profile` has work to do.
    pub fn steps_to_next_profile(&self, simulation: &Simulation) -> u64 {
        self.history
            .as_ref()
            .map_or(u64::MAX, |history| history.next_step().saturating_sub(simulation.steps_taken()).max(1))
    }

    pub fn record_profile(&mut self, simulation: &Simulation) {
        if let Some(history) = &mut self.history {
            history.record(simulation);
        }
    }

    pub fn forget_profiles_after(&mut self, simulation: &Simulation) {
        self.history.iter_mut().for_each(|history| history.forget_after(simulation));
    }

    /// After a jump in time there is nothing to blend with, or to measure change against.
    pub fn forget_surface(&mut self) {
        (self.observed_step, self.painted_step) = (None, None);
        self.change.cells_mut().fill(0.0);
    }

    /// Blends the field as it is now into the picture. `is_edited` shows it whole even if no step has passed.
    pub fn observe(&mut self, simulation: &Simulation, is_edited: bool) {
        let step = simulation.steps_taken();
        let share = match self.observed_step.replace(step) {
            Some(then) if !is_edited => 1.0 - (-((step - then) as f32) / MEMORY_STEPS).exp(),
            _ => 1.0,
        };
        if share > 0.0 {
            let scale = simulation.settings().height_unit_cells() as f32;
            blend_in(&mut self.recent_surface, simulation, Layer::Surface, self.stride, scale, share);
            blend_in(&mut self.recent_sand, simulation, Layer::Sand, self.stride, scale, share);
        }
    }

    pub fn paint(&mut self, simulation: &Simulation) -> Frame {
        self.observe(simulation, false);
        let settings = simulation.settings();
        let (wraps, texel_cells) = (settings.lattice.edges == Edges::Periodic, self.stride as f32);
        let blur_cells = if settings.model == ModelKind::Slab { SLAB_BLUR_CELLS } else { CONTINUUM_BLUR_CELLS };
        let shadow_deg = shadow_deg(settings);
        let (width, height) = (self.change.width(), self.change.height());
        let mut heights = Plane::filled(width, height, 0.0);
        blur(&self.recent_surface, &mut heights, blur_cells / texel_cells, wraps);
        self.measure_change(&heights, simulation.steps_taken());
        // Heights are never negative, so their bits sort as they do, and whole numbers vectorise.
        let bits = heights.cells().iter().map(|height| height.to_bits() as i32);
        let [lowest, highest] =
            [bits.clone().fold(i32::MAX, i32::min), bits.fold(0, i32::max)].map(|bits| f32::from_bits(bits as u32));

        let [sand, cover, sun, wind, spare] = &mut self.work;
        blur(&self.recent_sand, sand, blur_cells / texel_cells, wraps);
        blend_in(spare, simulation, Layer::Cover, self.stride, 1.0, 1.0);
        blur(spare, cover, 1.0, wraps);

        self.caster.surface_changed();
        let mut cast = |from_deg: f64, angle_deg: f32, depths: &mut Plane| {
            let light = Light { from_deg, drop: angle_deg.min(89.0).to_radians().tan() * texel_cells };
            self.caster.cast(&heights, highest - lowest, &light, wraps, depths);
        };
        cast(SUN_FROM_DEG, SUN_ELEVATION_DEG, sun);
        let winds_from_deg = shown_winds(simulation);
        match winds_from_deg.split_first() {
            Some((&first, others)) => {
                cast(first, shadow_deg as f32, wind);
                for &from_deg in others {
                    cast(from_deg, shadow_deg as f32, spare);
                    wind.cells_mut()
                        .iter_mut()
                        .zip(spare.cells())
                        .for_each(|(depth, other)| *depth = depth.max(*other));
                }
            }
            None => wind.cells_mut().fill(f32::MIN),
        }

        let (mut surface, mut light) = (Grid::filled(width, height, [0; 4]), Grid::filled(width, height, [0; 4]));
        fill_rows(
            &mut surface,
            #[inline(always)]
            |row, texels| pack_surface(&heights, row, sand.row(row), cover.row(row), texel_cells, wraps, texels),
        );
        fill_rows(
            &mut light,
            #[inline(always)]
            |row, texels| {
                let [sun, wind, change, sand, heights] =
                    [&*sun, &*wind, &self.change, &*sand, &heights].map(|plane| &plane.row(row)[..texels.len()]);
                for (column, texel) in texels.iter_mut().enumerate() {
                    let bedrock = (heights[column] - sand[column]) * (1.0 / highest.max(1e-6));
                    let change = change[column] * (0.5 / CHANGE_RANGE_CELLS);
                    *texel = pack([0.5 + sun[column] / 4.0, 0.5 + wind[column] / 4.0, 0.5 + change, bedrock]);
                }
            },
        );
        let profiles = self.history.as_ref().map(|history| history.profiles(simulation));
        Frame { heights, surface, light, lowest, highest, winds_from_deg, profiles }
    }

    fn measure_change(&mut self, heights: &Plane, step: u64) {
        let share = match self.painted_step.replace(step) {
            Some(then) if then == step => return,
            Some(then) => {
                let (earlier, per_step) = (&self.earlier_heights, 1.0 / (step as f64 - self.earlier_step) as f32);
                fill_rows(
                    &mut self.change,
                    #[inline(always)]
                    |row, changes| {
                        for ((change, now), then) in changes.iter_mut().zip(heights.row(row)).zip(earlier.row(row)) {
                            *change = (now - then) * per_step;
                        }
                    },
                );
                1.0 - (-((step - then) as f32) / CHANGE_MEMORY_STEPS).exp()
            }
            None => 1.0,
        };
        self.earlier_step += f64::from(share) * (step as f64 - self.earlier_step);
        fill_rows(
            &mut self.earlier_heights,
            #[inline(always)]
            |row, earlier| {
                earlier.iter_mut().zip(heights.row(row)).for_each(|(then, now)| *then += share * (now - *then));
            },
        );
    }
}

/// The continuum model casts no shadow, and is drawn with the slab model's usual one.
pub(crate) fn shadow_deg(settings: &Settings) -> f64 {
    if settings.model == ModelKind::Slab { settings.slab.shadow_deg } else { Settings::default().slab.shadow_deg }
}

fn shown_winds(simulation: &Simulation) -> Vec<f64> {
    let (wind, breeze) = (&simulation.settings().wind, simulation.breeze());
    match breeze.season {
        _ if wind.strength == 0.0 => Vec::new(),
        Some(now)
            if wind.seasons.len() <= 4 && wind.seasons.iter().all(|season| season.steps < STROBING_SEASON_STEPS) =>
        {
            wind.seasons.iter().map(|season| season.from_deg + breeze.from_deg - wind.seasons[now].from_deg).collect()
        }
        Some(_) if Regime::of(wind) == Regime::Record => {
            let (now, seed) = (simulation.steps_taken(), simulation.settings().seed);
            let lately =
                (now.saturating_sub(STROBING_SEASON_STEPS)..=now).map(|step| (wind.at(step, seed).from_deg, 1.0));
            vec![Winds::new(lately).resultant_from_deg().unwrap_or(breeze.from_deg)]
        }
        _ => vec![breeze.from_deg],
    }
}

#[inline(always)]
fn pack_surface(
    heights: &Plane,
    row: usize,
    sand: &[f32],
    cover: &[f32],
    texel_cells: f32,
    wraps: bool,
    texels: &mut [[u8; 4]],
) {
    let width = texels.len();
    let [north, south] = [-1, 1].map(|offset| &heights.row(shifted(row, offset, heights.height(), wraps))[..width]);
    let here = heights.row(row);
    let padded = [&[here[shifted(0, -1, width, wraps)]], here, &[here[shifted(width, 0, width, wraps)]]].concat();
    let (west, east, sand, cover) = (&padded[..width], &padded[2..][..width], &sand[..width], &cover[..width]);
    for (column, texel) in texels.iter_mut().enumerate() {
        // Squashed so that gentle slopes and thin sand get the most of the eight bits.
        let slope = |rise: f32| 0.5 + 0.5 * rise / (2.0 * texel_cells + rise.abs());
        let depth = sand[column] / (1.0 + sand[column]);
        *texel = pack([slope(east[column] - west[column]), slope(south[column] - north[column]), depth, cover[column]]);
    }
}

/// Shares from 0 to 1 as bytes from 0 to 254, so that a half is exact.
#[inline(always)]
fn pack(shares: [f32; 4]) -> [u8; 4] {
    // Adding 2²³ leaves the nearest whole number in the lowest bits, and unlike a cast it vectorises.
    let byte = |share: f32| (share.clamp(0.0, 1.0) * 254.0 + 8_388_608.0).to_bits() & 0xFF;
    (byte(shares[0]) | byte(shares[1]) << 8 | byte(shares[2]) << 16 | byte(shares[3]) << 24).to_le_bytes()
}

fn unpack(texel: [u8; 4]) -> [f32; 4] {
    texel.map(|byte| f32::from(byte) / 254.0)
}
