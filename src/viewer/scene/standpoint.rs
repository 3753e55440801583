//! Finds a good place to stand: in the sun, on sand if there is any, and in sight of the tallest dune's slip face.

use bevy::prelude::*;

use super::Block;
use crate::derived::Surface;
use crate::sim::Grid;

/// The summit is sought on a grid of this many points each way from the middle.
const SEARCH_POINTS: i16 = 30;
/// Places are tried in this many directions from it, at these multiples of its height.
const DIRECTIONS: u8 = 40;
const DISTANCES: [f32; 3] = [5.0, 6.5, 8.5];
/// The lines of sight that judge a place, in radians from its middle, and the points along each.
const SIGHT_LINES: [f32; 5] = [-0.44, -0.22, 0.0, 0.22, 0.44];
const SIGHT_POINTS: u8 = 20;
const SLIP_FACE_DEG: f32 = 25.0;
/// Slip faces should fill about this much of the view's height, in radians.
const FACE_IN_VIEW: f32 = 0.09;

pub(super) struct Standpoint {
    pub ground: Vec2,
    /// The point to face.
    pub summit: Vec2,
}

struct Survey<'a> {
    surface: &'a Surface,
    block: &'a Block,
    slopes_deg: Grid<f32>,
    to_sun: Vec3,
}

/// Looks within `radius` cells of `near`.
pub(super) fn find(surface: &Surface, block: &Block, near: Vec2, radius: f32, to_sun: Vec3) -> Standpoint {
    let survey = Survey { surface, block, slopes_deg: surface.slopes_deg(), to_sun };
    let offsets = itertools::iproduct!(-SEARCH_POINTS..=SEARCH_POINTS, -SEARCH_POINTS..=SEARCH_POINTS);
    let spacing = radius / f32::from(SEARCH_POINTS);
    let points = offsets.map(|(east, south)| block.clamp(near + spacing * Vec2::new(east.into(), south.into())));
    let relief = |ground: Vec2| survey.height(ground) - surface.lowest;
    // Of two that are alike, the nearer wins.
    let summit = best(points, |ground| (relief(ground) + 0.01) * (1.0 - 0.2 * ground.distance(near) / radius));

    let around = itertools::iproduct!(0..DIRECTIONS, DISTANCES).map(|(turn, heights)| {
        let way = Vec2::from_angle(std::f32::consts::TAU * f32::from(turn) / f32::from(DIRECTIONS));
        block.clamp(summit + way * heights * relief(summit).max(2.0))
    });
    Standpoint { ground: best(around, |ground| survey.merit(ground, summit - ground)), summit }
}

fn best(points: impl Iterator<Item = Vec2>, merit: impl Fn(Vec2) -> f32) -> Vec2 {
    let scored = points.map(|point| (point, merit(point)));
    scored.max_by(|(_, one), (_, other)| one.total_cmp(other)).map_or(Vec2::ZERO, |(point, _)| point)
}

/// Shares of a line, closer together near its start.
fn along_line() -> impl Iterator<Item = f32> {
    (1..=SIGHT_POINTS).map(|point| (f32::from(point) / f32::from(SIGHT_POINTS)).powf(1.5))
}

impl Survey<'_> {
    fn value(&self, plane: &Grid<f32>, ground: Vec2) -> f32 {
        self.surface.region.interpolate(plane, self.block.exact_cell(ground))
    }

    fn height(&self, ground: Vec2) -> f32 {
        self.value(self.surface.heights(), ground)
    }

    fn is_shaded(&self, ground: Vec2, within_cells: f32) -> bool {
        let feet = ground.extend(self.height(ground) + 0.05).xzy();
        along_line()
            .map(|share| feet + share * within_cells * self.to_sun)
            .any(|point| self.height(point.xz()) > point.y)
    }

    /// The angle that steep ground fills, up and down, for someone who looks along `sight`.
    fn face_seen(&self, ground: Vec2, sight: Vec2) -> f32 {
        let (eye, mut skyline, mut face) = (self.height(ground) + self.block.eye_height(), -0.5_f32, 0.0);
        for point in along_line().map(|share| ground + share * sight) {
            let rise = (self.height(point) - eye).atan2(point.distance(ground));
            if self.value(&self.slopes_deg, point) > SLIP_FACE_DEG {
                face += (rise - skyline).max(0.0);
            }
            skyline = skyline.max(rise);
        }
        face
    }

    fn merit(&self, ground: Vec2, to_summit: Vec2) -> f32 {
        let faces = SIGHT_LINES.map(|turn| self.face_seen(ground, Vec2::from_angle(turn).rotate(1.5 * to_summit)));
        let face = faces.iter().sum::<f32>() / (faces.len() as f32 * FACE_IN_VIEW);
        let foreground = [ground, ground + 0.2 * to_summit];
        let shaded = foreground.iter().filter(|&&point| self.is_shaded(point, to_summit.length())).count();
        let sandy = (self.value(self.surface.sand(), ground) / (2.0 * self.surface.dust_depth())).min(1.0);
        // Light from the side shows shapes best.
        let off_side_light = (to_summit.normalize_or_zero().dot(self.to_sun.xz()) - 0.25).abs();
        let steepness = (self.value(&self.slopes_deg, ground) / SLIP_FACE_DEG).powi(4);
        sandy - 1.5 * (face - 1.0).abs() - 0.5 * shaded as f32 - 0.9 * off_side_light - steepness
    }
}
