//! Finds the sharp creases that a blur has rounded off: brinks, and the toes of slip faces.
//!
//! A blur turns a crease into a bell of curvature. The bell's peak is where the crease lay, between the texels, and its
//! area is the jump in slope. From those two, [`Crease::lift`] and `shaders/field.wgsl` put back what the blur took.

use std::f32::consts::TAU;

use super::Plane;
use super::blur::blur;
use super::region::Region;
use crate::figures::filters::smoothstep;
use crate::figures::sampling::{fill_rows, offset_index};
use crate::sim::Grid;

/// Less leaves the lattice's steps in a brink.
pub(super) const MIN_BLUR_TEXELS: f32 = 0.6;
/// Gentler curvature is a rounded form, and no crease. It is the change of slope over one deviation of the blur.
const ROUNDED_BEND: f32 = 0.022;
/// A jump in slope is left rounded below the first of these, and is wholly sharpened above the second.
const BRINK_JUMPS: [f32; 2] = [0.1, 0.3];
const TOE_JUMPS: [f32; 2] = [0.2, 0.4];
/// A field that needs a wider blur is noisier, and its dimples must not be taken for creases.
const NOISY_JUMP_PER_CELL: f32 = 0.04;
/// Two slip faces back to back.
const MAX_JUMP: f32 = 1.35;
/// The variances that a second difference adds to the blur, and that a slope and the spline between texels add.
const CURVATURE_VARIANCE: f32 = 0.17;
const SLOPE_VARIANCE: f32 = 0.55;
/// The cusp that stands in for a Gaussian's ends this many deviations from the crease.
const REACH_DEVIATIONS: f32 = 2.4;

/// The nearest crease to a texel. Both parts are the same from either side, so they can be interpolated across it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Crease {
    /// From the crease to the texel, east and south, in cells.
    pub offset: [f32; 2],
    /// The jump in slope, times the cosine and the sine of twice the angle of the crease's normal.
    pub jump: [f32; 2],
}

impl Crease {
    /// How far the blur has lowered a brink here, or raised a toe.
    #[inline(always)]
    pub fn lift(self, reach_cells: f32) -> f32 {
        let Self { offset: [east, south], jump: [cos, sin] } = self;
        let jump = (cos * cos + sin * sin).sqrt();
        let along_normal = ((jump + cos) * east * east + (jump - cos) * south * south) / 2.0 + sin * east * south;
        let distance = (along_normal / jump.max(1e-6)).max(0.0).sqrt();
        jump * reach_cells / 6.0 * (1.0 - distance / reach_cells).max(0.0).powi(3)
    }
}

pub(super) struct Creases {
    pub brinks: Grid<Crease>,
    pub toes: Grid<Crease>,
    /// How far from a crease the surface is changed.
    pub reach_cells: f32,
}

impl Creases {
    /// `heights` have been blurred with a deviation of `blur_texels`. `looseness`, 0 to 1, keeps creases off bare rock.
    pub fn find(heights: &Plane, looseness: &Plane, region: &Region, blur_texels: f32) -> Self {
        let bell_variance = blur_texels.powi(2) + CURVATURE_VARIANCE;
        // This second blur evens out the crease along its length.
        let evening_texels = (0.6 * blur_texels).max(0.9);
        let curvature = curvature(heights, region);
        let [brinks, toes] = [(1.0, BRINK_JUMPS), (-1.0, TOE_JUMPS)].map(|(sign, jumps)| {
            let bends = bends(&curvature, sign, ROUNDED_BEND / bell_variance.sqrt());
            let bends = bends.map(|plane| blur(&plane, evening_texels, region.wraps));
            let jumps =
                jumps.map(|jump| jump + NOISY_JUMP_PER_CELL * (blur_texels - MIN_BLUR_TEXELS) * region.stride as f32);
            locate(&bends, looseness, region, bell_variance + evening_texels.powi(2), jumps)
        });
        let reach_cells = REACH_DEVIATIONS * (blur_texels.powi(2) + SLOPE_VARIANCE).sqrt() * region.stride as f32;
        Self { brinks, toes, reach_cells }
    }
}

/// A row with one more texel at each end, and the same for the rows to its north and south.
#[inline(always)]
pub(super) fn padded_rows(plane: &Plane, row: usize, wraps: bool) -> [Vec<f32>; 3] {
    [-1, 0, 1].map(|offset| {
        let row = plane.row(offset_index(row, offset, plane.height(), wraps));
        let [west, east] = [-1, row.len() as isize].map(|column| row[offset_index(0, column, row.len(), wraps)]);
        [&[west], row, &[east]].concat()
    })
}

/// The fall in slope per texel: its mean over all directions, and the parts that vary as the cosine and the sine of
/// twice the direction.
fn curvature(heights: &Plane, region: &Region) -> Grid<[f32; 3]> {
    let (mut curvature, scale) =
        (Grid::filled(heights.width(), heights.height(), [0.0; 3]), -0.5 / region.stride as f32);
    fill_rows(
        &mut curvature,
        #[inline(always)]
        |row, texels| {
            let [north, here, south] = padded_rows(heights, row, region.wraps);
            let windows = itertools::izip!(north.array_windows(), here.array_windows(), south.array_windows());
            for (texel, ([north_west, north, north_east], [west, here, east], [south_west, south, south_east])) in
                texels.iter_mut().zip(windows)
            {
                let (across, down) = (west + east - 2.0 * here, north + south - 2.0 * here);
                let twist = (north_west + south_east - north_east - south_west) / 2.0;
                *texel = [scale * (across + down), scale * (across - down), scale * twist];
            }
        },
    );
    curvature
}

/// The sharpest bend of one `sign` beyond `least`: its size, and that times the cosine and sine of twice its direction.
fn bends(curvature: &Grid<[f32; 3]>, sign: f32, least: f32) -> [Plane; 3] {
    [0, 1, 2].map(|part| {
        let mut plane = Plane::filled(curvature.width(), curvature.height(), 0.0);
        fill_rows(
            &mut plane,
            #[inline(always)]
            |row, bends| {
                for (bend, &[mean, cos, sin]) in bends.iter_mut().zip(curvature.row(row)) {
                    let swing = (cos * cos + sin * sin).sqrt() + 1e-9;
                    // A dome bends alike in all directions, and is no crease.
                    let size = (sign * mean + swing - least).max(0.0).min(2.0 * swing);
                    *bend = size * [1.0, sign * cos / swing, sign * sin / swing][part];
                }
            },
        );
        plane
    })
}

/// Fits a bell of `variance` to the bends round each texel.
fn locate(
    [sizes, cosines, sines]: &[Plane; 3],
    looseness: &Plane,
    region: &Region,
    variance: f32,
    jumps: [f32; 2],
) -> Grid<Crease> {
    /// It keeps the logarithms finite, and smaller bends are passed over.
    const FLOOR: f32 = 1e-3;
    let (mut creases, area) = (Grid::filled(sizes.width(), sizes.height(), Crease::default()), (TAU * variance).sqrt());
    fill_rows(&mut creases, |row, creases| {
        let [north, here, south] = padded_rows(sizes, row, region.wraps);
        let (cosines, sines, looseness) = (cosines.row(row), sines.row(row), looseness.row(row));
        for (column, crease) in creases.iter_mut().enumerate().filter(|(column, _)| here[column + 1] > FLOOR) {
            let from_peak = |before: f32, after: f32| variance / 2.0 * ((before + FLOOR) / (after + FLOOR)).ln();
            let [east, south] =
                [from_peak(here[column], here[column + 2]), from_peak(north[column + 1], south[column + 1])];
            let size = (cosines[column].powi(2) + sines[column].powi(2)).sqrt().max(1e-9);
            let (cos, sin) = (cosines[column] / size, sines[column] / size);
            let offset = [(1.0 + cos) * east + sin * south, sin * east + (1.0 - cos) * south].map(|part| part / 2.0);
            let jump = size * area * ((offset[0].powi(2) + offset[1].powi(2)) / (2.0 * variance)).min(1.2).exp();
            // Where creases meet, their directions cancel, and neither is sharpened.
            let share = smoothstep(jumps, jump) * smoothstep([0.45, 0.8], size / here[column + 1]);
            let jump = (jump + ROUNDED_BEND).min(MAX_JUMP) * share * looseness[column];
            *crease = Crease { offset: offset.map(|part| part * region.stride as f32), jump: [jump * cos, jump * sin] };
        }
    });
    creases
}
