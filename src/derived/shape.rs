//! The shape that is drawn: the field blurred until the lattice does not show, with its creases made sharp again.

use super::blur::blur;
use super::creases::{Crease, Creases, MIN_BLUR_TEXELS};
use super::region::Region;
use super::{Plane, combine, remainder};
use crate::figures::filters::{convolve, smoothstep};
use crate::figures::sampling::fill_rows;
use crate::sim::{Description, Grid};

/// The weights of a texel and its neighbours in the spline, at that texel.
const SPLINE: [f32; 3] = [0.125, 0.75, 0.125];
/// The drawn surface keeps this near to the lightly smoothed one, in the model's smallest features.
const TOLERANCE: f32 = 0.6;
/// The blend over steps lags by at most this much, in the same unit, so it cannot smear a moving dune.
const MAX_LAG: f32 = 0.2;

/// Deviations of the blurs, in cells.
#[derive(Clone, Copy)]
struct Blurs {
    /// Just enough to hide single slabs.
    light: f32,
    /// Enough to hide the dimples that they add up to.
    wide: f32,
}

impl Blurs {
    fn of(model: &Description) -> Self {
        match (model.is_smooth, model.has_whole_heights) {
            (true, _) => Self { light: 0.0, wide: 0.0 },
            (false, true) => Self { light: 1.3, wide: 3.0 },
            (false, false) => Self { light: 0.9, wide: 1.2 },
        }
    }
}

/// The wide blur of earlier steps, which calms the noise from one step to the next.
pub(super) struct Memory<'a> {
    pub blurred: &'a mut Option<Plane>,
    /// The weight of the present step.
    pub share: f32,
}

/// Heights are in cell sides.
pub(super) struct Shape {
    /// A spline through these, and the creases' lifts, give the height anywhere.
    pub rounded: Plane,
    pub creases: Creases,
    /// The height, and the depth of sand, at each texel.
    pub heights: Plane,
    pub sand: Plane,
}

impl Shape {
    pub fn new(surface: &Plane, sand: &Plane, region: &Region, model: &Description, memory: Memory) -> Self {
        let (blurs, least) = (Blurs::of(model), (model.least_height * model.height_unit_cells) as f32);
        let [light, wide] = [blurs.light, blurs.wide].map(|cells| (cells / region.stride as f32).max(MIN_BLUR_TEXELS));
        let [smoothed, smoothed_sand] = [surface, sand].map(|plane| blur(plane, light, region.wraps));
        let [mut blurred, blurred_sand] = [surface, sand].map(|plane| blur(plane, wide, region.wraps));
        if let Some(earlier) = memory.blurred.as_ref().filter(|_| !model.is_smooth) {
            let lag =
                |now: f32, then: f32| remainder(then - now, memory.share).clamp(-MAX_LAG * least, MAX_LAG * least);
            blurred = combine([&blurred, earlier], |[now, then]| now + lag(now, then));
        }

        let looseness = combine([&blurred_sand], |[sand]| smoothstep([0.0, 0.4 * least], sand));
        let creases = Creases::find(&blurred, &looseness, region, wide);
        let lifts = lifts(&creases);
        let spline = |plane: &Plane| convolve(plane, SPLINE, SPLINE, region.wraps);
        let sharpened = combine([&spline(&blurred), &lifts], |[rounded, lift]| rounded + lift);
        let tolerance = if model.is_smooth { f32::MAX } else { TOLERANCE * least };
        let eased = (!model.is_smooth)
            .then(|| eased(&sharpened, &smoothed, &looseness, tolerance, |strays| blur(strays, wide, region.wraps)));
        let heights =
            combine([eased.as_ref().unwrap_or(&sharpened), &smoothed, &blurred_sand], |[height, smoothed, sand]| {
                // Bare rock keeps its own shape.
                let tolerance = tolerance.min(2.0 * sand);
                height.max(smoothed - tolerance).min(smoothed + tolerance).max(0.0)
            });
        // The spline will take some of the correction away again, so that much more is put in.
        let correction = combine([&heights, &sharpened], |[height, sharpened]| height - sharpened);
        let rounded = combine([&blurred, &correction, &spline(&correction)], |[blurred, whole, left]| {
            blurred + 2.0 * whole - left
        });
        let sand = combine([&heights, &smoothed, &smoothed_sand], |[height, surface, sand]| {
            (height - surface + sand).max(0.0)
        });
        *memory.blurred = Some(blurred);
        Self { rounded, creases, heights, sand }
    }

    /// The height at any place, as `shaders/field.wgsl` finds it.
    pub fn height_at(&self, region: &Region, cell: [f32; 2]) -> f32 {
        let [columns, rows] = region.position(cell).map(|part| {
            let (nearest, off) = (part.round() as isize, part - part.round());
            [
                (nearest - 1, (0.5 - off).powi(2) / 2.0),
                (nearest, 0.75 - off * off),
                (nearest + 1, (0.5 + off).powi(2) / 2.0),
            ]
        });
        let (mut height, mut brink, mut toe) = (0.0, Crease::default(), Crease::default());
        for ((column, across), (row, down)) in itertools::iproduct!(columns, rows) {
            let (texel, weight) = (region.index([column, row]), across * down);
            height += weight * self.rounded[texel];
            for (sum, crease) in [(&mut brink, self.creases.brinks[texel]), (&mut toe, self.creases.toes[texel])] {
                sum.offset = [0, 1].map(|axis| sum.offset[axis] + weight * crease.offset[axis]);
                sum.jump = [0, 1].map(|axis| sum.jump[axis] + weight * crease.jump[axis]);
            }
        }
        height + brink.lift(self.creases.reach_cells) - toe.lift(self.creases.reach_cells)
    }
}

/// Bends loose sand towards `smoothed` wherever it strays by over half the `tolerance`. Cutting single texels back would
/// leave dents, so their surroundings move with them.
fn eased(
    heights: &Plane,
    smoothed: &Plane,
    looseness: &Plane,
    tolerance: f32,
    blur: impl Fn(&Plane) -> Plane,
) -> Plane {
    /// The blur lowers a stray patch by about this much.
    const GAIN: f32 = 2.0;
    let strays = combine([smoothed, heights, looseness], |[smoothed, height, looseness]| {
        let error = smoothed - height;
        looseness * (error - error.clamp(-tolerance / 2.0, tolerance / 2.0))
    });
    combine([heights, &blur(&strays)], |[height, stray]| height + GAIN * stray)
}

fn lifts(Creases { brinks, toes, reach_cells }: &Creases) -> Plane {
    let mut lifts = Grid::filled(brinks.width(), brinks.height(), 0.0);
    fill_rows(
        &mut lifts,
        #[inline(always)]
        |row, lifts| {
            for (lift, brink, toe) in itertools::izip!(lifts, brinks.row(row), toes.row(row)) {
                *lift = brink.lift(*reach_cells) - toe.lift(*reach_cells);
            }
        },
    );
    lifts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;
    use crate::sim::{Layer, Simulation};

    fn shape_of(simulation: &Simulation, blurred: &mut Option<Plane>) -> (Shape, Region, Plane) {
        let (lattice, model) = (&simulation.settings().lattice, simulation.settings().description());
        let region = Region::whole(lattice, 1, 1024, false);
        let read = |layer: Layer| {
            region.sample(lattice, model.height_unit_cells as f32, |row, cells| simulation.read_row(layer, row, cells))
        };
        let surface = read(Layer::Surface);
        (Shape::new(&surface, &read(Layer::Sand), &region, &model, Memory { blurred, share: 0.3 }), region, surface)
    }

    #[test]
    fn a_curved_brink_is_rebuilt_between_the_cells_where_it_lay() {
        // A gentle mound whose middle has slid away at 33°.
        let (centre, brink_radius) = ([31.3, 32.6], 12.4);
        let height =
            |radius: f32| (6.0 + (radius - brink_radius) * if radius < brink_radius { 0.65 } else { -0.1 }).max(1.0);
        let real =
            Plane::from_fn(64, 64, |column, row| height((column as f32 - centre[0]).hypot(row as f32 - centre[1])));
        let scenario =
            Scenario::preset("saltation-barchans").unwrap().with(["lattice.width=64", "lattice.height=64"]).unwrap();
        let region = Region::whole(&scenario.settings.lattice, 1, 1024, false);
        let shape = Shape::new(
            &real,
            &real,
            &region,
            &scenario.settings.description(),
            Memory { blurred: &mut None, share: 1.0 },
        );
        for (sin, cos) in (0..72).map(|turn| (5.0 * turn as f32).to_radians().sin_cos()) {
            let drawn = |radius: f32| shape.height_at(&region, [centre[0] + radius * cos, centre[1] + radius * sin]);
            let radii = (-100..100).map(|step| brink_radius + 0.01 * step as f32);
            let top = radii.max_by(|&one, &other| drawn(one).total_cmp(&drawn(other))).unwrap();
            let jump = (2.0 * drawn(top) - drawn(top - 0.1) - drawn(top + 0.1)) / 0.1;
            assert!((top - brink_radius).abs() < 0.1 && (drawn(top) - 6.0).abs() < 0.1, "{top}, {}", drawn(top));
            assert!((jump - 0.75).abs() < 0.15, "{jump}");
        }
    }

    #[test]
    fn a_patch_that_strays_is_brought_back_without_a_dent_and_rock_is_left_alone() {
        let level = Plane::filled(32, 32, 5.0);
        let radius = |column: usize, row: usize| (column as f32 - 16.0).hypot(row as f32 - 16.0);
        let hollow = Plane::from_fn(32, 32, |column, row| 5.0 - 0.3 * (-radius(column, row).powi(2) / 18.0).exp());
        let eased = |looseness| {
            eased(&level, &hollow, &Plane::filled(32, 32, looseness), 0.2, |strays| blur(strays, 3.0, true))
        };
        let sharpest_bend = |heights: &Plane| {
            heights
                .row(16)
                .array_windows()
                .map(|[west, here, east]| (west + east - 2.0 * here).abs())
                .fold(0.0, f32::max)
        };
        let (sand, cut_back) = (eased(1.0), combine([&hollow], |[height]| (height + 0.2).min(5.0)));
        assert!(sand[(16, 16)] - hollow[(16, 16)] < 0.2, "{}", sand[(16, 16)]);
        assert!(sharpest_bend(&sand) < 0.4 * sharpest_bend(&cut_back), "{}", sharpest_bend(&sand));
        assert_eq!(eased(0.0), level);
    }

    #[test]
    fn moving_slab_dunes_lose_their_dimples_and_stay_within_a_slab_of_the_smoothed_field() {
        // Ridges leave little level ground, and their own curvature must stay.
        for (preset, most_left) in [("barchans", 0.25), ("transverse", 0.6)] {
            let mut run = Scenario::preset(preset)
                .unwrap()
                .with(["lattice.width=128", "lattice.height=96"])
                .unwrap()
                .start()
                .unwrap();
            run.advance(250);
            let mut memory = None;
            let mut next = || {
                run.advance(1);
                shape_of(run.simulation(), &mut memory)
            };
            let (shape, region, real) = std::iter::repeat_with(&mut next).nth(7).unwrap();
            let smoothed = blur(&real, 1.3, true);
            let drawn = Plane::from_fn(128, 96, |column, row| shape.height_at(&region, [column as f32, row as f32]));
            let errors = combine([&drawn, &smoothed], |[drawn, smoothed]| 3.0 * (drawn - smoothed).abs());
            let worst_slabs = errors.cells().iter().copied().fold(0.0, f32::max);
            // The middle bend is that of the backs and the plain, where the dimples are.
            let dimpling = |heights: &Plane| {
                let mut bends = Vec::from_iter(
                    heights.cells().array_windows().map(|[west, here, east]| (west + east - 2.0 * here).abs()),
                );
                bends.sort_by(f32::total_cmp);
                bends[bends.len() / 2]
            };
            let left = dimpling(&drawn) / dimpling(&smoothed);
            assert!(worst_slabs < 1.0 && left < most_left, "{preset}: {worst_slabs}, {left}");
        }
    }
}
