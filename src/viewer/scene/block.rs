//! The block of desert as it is drawn: its size, and conversions between cells, ground and rays of sight.

use bevy::prelude::*;

use crate::derived::{Region, Surface};
use crate::session::{ChangeKind, Revision};
use crate::sim::{self, Lattice, Settings, World};
use crate::viewer::fields::DrawnSurface;
use crate::viewer::preferences::Preferences;
use crate::viewer::session::Snapshot;
use crate::viewer::ui::format::round_below;

/// A ray of sight is tested against the surface at no more points than this.
const MAX_RAY_STEPS: f32 = 3000.0;
const EYE_HEIGHT_M: f32 = 1.7;
/// Dunes under water are centimetres high, so there the eye is held lower.
const MAX_EYE_HEIGHT_CELLS: f32 = 2.0;
/// Ripples, pebbles and plants have their true size on Earth with cells in this range, in metres.
const TRUE_SCALE_CELLS_M: (f32, f32) = (0.2, 50.0);
/// On other worlds they are in the same proportion to the dunes as on Earth with cells of this size.
const USUAL_CELL_M: f32 = 2.0;

/// The unit vector over the ground that a wind from this bearing blows along.
pub(in crate::viewer) fn downwind(from_deg: f64) -> Vec2 {
    sim::downwind(from_deg).map(|part| part as f32).into()
}

/// Lengths are in cell sides. A point on the ground is (east, south) of the block's centre.
#[derive(Resource, Clone, Copy)]
pub(in crate::viewer) struct Block {
    pub extent: Vec2,
    /// The lattice's columns and rows. They are its extent, unless it is one-dimensional.
    cells: Vec2,
    cell_m: f32,
    /// The length by which ripples, pebbles and plants are sized.
    pub(super) metre: f32,
    /// Whether the desert goes on beyond the lattice, or is cut off as a solid block.
    pub has_horizon: bool,
    /// The height that is drawn level with the camera's focus.
    pub datum: f32,
    /// The ends of the height overlay's scale, and the height between its contours.
    pub contour_range: [f32; 2],
    pub contour_interval: f32,
}

impl Default for Block {
    fn default() -> Self {
        Self {
            extent: Vec2::ONE,
            cells: Vec2::ONE,
            cell_m: 1.0,
            metre: 1.0,
            has_horizon: true,
            datum: 0.0,
            contour_range: [0.0, 1.0],
            contour_interval: 1.0,
        }
    }
}

/// Real terrain does not repeat, and a one-dimensional desert has nothing to either side.
pub(in crate::viewer) fn can_have_horizon(snapshot: &Snapshot) -> bool {
    let Lattice { width, height, .. } = snapshot.settings().lattice;
    snapshot.scenario().site.is_none() && width.min(height) > 1
}

pub(super) fn has_horizon(snapshot: &Snapshot, preferences: &Preferences) -> bool {
    !preferences.block && can_have_horizon(snapshot)
}

/// All fields share one block, so that their colours and sizes can be compared.
pub(super) fn fit_block(
    surfaces: Query<&DrawnSurface>,
    snapshot: Res<Snapshot>,
    preferences: Res<Preferences>,
    mut block: ResMut<Block>,
    mut seen: Local<Option<Revision>>,
) {
    let surfaces = || surfaces.iter().map(|drawn| &drawn.surface);
    let Some(first) = surfaces().next() else { return };
    // Just after a restart, one field may still be of the desert before.
    if surfaces().any(|other| other.field.revision.changed_at_least(ChangeKind::Restarted, first.field.revision)) {
        return;
    }
    let revision = first.field.revision;
    let is_new = seen.replace(revision).is_none_or(|seen| revision.changed_at_least(ChangeKind::Restarted, seen));
    let lowest = surfaces().map(|surface| surface.lowest).fold(f32::MAX, f32::min);
    let highest = surfaces().map(|surface| surface.highest).fold(0.0, f32::max);
    block.fit_lattice(first.field.settings());
    block.has_horizon = has_horizon(&snapshot, &preferences);
    block.fit_heights([lowest, highest], is_new || first.field.step() == 0, snapshot.is_playing);
}

impl Block {
    fn fit_lattice(&mut self, Settings { lattice, world, .. }: &Settings) {
        let (cells, cell_m) = (Vec2::new(lattice.width as f32, lattice.height as f32), lattice.cell_m as f32);
        // A one-dimensional desert is drawn as a strip.
        self.extent = if cells.min_element() == 1.0 { cells.max(cells.yx() / 10.0) } else { cells };
        (self.cells, self.cell_m) = (cells, cell_m);
        let (finest_m, coarsest_m) = TRUE_SCALE_CELLS_M;
        self.metre = 1.0 / if *world == World::Earth { cell_m.clamp(finest_m, coarsest_m) } else { USUAL_CELL_M };
    }

    /// The lowest point jitters from step to step, so the datum and the scale follow it only loosely.
    fn fit_heights(&mut self, [lowest, highest]: [f32; 2], is_new: bool, is_playing: bool) {
        let (relief, drift, cell_m) = ((highest - lowest).max(2.0), lowest - self.datum, self.cell_m);
        // A film that is made step by step must not depend on how many frames that takes.
        let share = if is_playing { 0.1 } else { 1.0 };
        self.datum += if is_new { drift } else { share * (drift - drift.clamp(-2.0, 2.0)) };
        let [low, high] = self.contour_range;
        if is_new || lowest < low || highest > high || relief < 0.4 * (high - low) {
            let interval = round_below(relief * cell_m / 4.0) / cell_m;
            self.contour_range =
                [(lowest / interval).floor() * interval, ((lowest + relief) / interval).ceil() * interval];
            self.contour_interval = interval;
        }
    }

    pub fn eye_height(&self) -> f32 {
        (EYE_HEIGHT_M / self.cell_m).min(MAX_EYE_HEIGHT_CELLS)
    }

    /// The y of the underside. With a horizon, it is just a y that no ground is below.
    pub(super) fn underside(&self, vertical_scale: f32) -> f32 {
        -2.0 * vertical_scale - if self.has_horizon { 1.0 } else { 0.03 * self.extent.max_element() }
    }

    pub fn contains(&self, ground: Vec2) -> bool {
        ground.abs().cmple(self.extent / 2.0).all()
    }

    pub fn clamp(&self, ground: Vec2) -> Vec2 {
        ground.clamp(-self.extent / 2.0, self.extent / 2.0)
    }

    /// The ground that stands for a point across a periodic edge.
    pub fn wrap(&self, ground: Vec2) -> Vec2 {
        ((ground / self.extent + 0.5).fract_gl() - 0.5) * self.extent
    }

    /// The way from one point to another, across a periodic edge if that is shorter.
    pub fn shortest(&self, from: Vec2, to: Vec2) -> Vec2 {
        to - from - ((to - from) / self.extent).round() * self.extent
    }

    /// The ground under a (column, row), which may lie across a periodic edge.
    pub fn ground(&self, [column, row]: [f64; 2]) -> Vec2 {
        (((Vec2::new(column as f32, row as f32) + 0.5) / self.cells).fract_gl() - 0.5) * self.extent
    }

    /// The (column, row) on the lattice that is nearest to `ground`, to a tenth of a cell.
    pub fn cell(&self, ground: Vec2) -> [f64; 2] {
        let cell = Vec2::from(self.exact_cell(ground)).clamp(Vec2::ZERO, self.cells - 1.0);
        cell.to_array().map(|part| (f64::from(part) * 10.0).round() / 10.0)
    }

    /// The same, unrounded, and off the lattice if `ground` is.
    pub fn exact_cell(&self, ground: Vec2) -> [f32; 2] {
        ((ground / self.extent + 0.5) * self.cells - 0.5).into()
    }

    /// The ground that a region covers.
    pub(super) fn square_of(&self, region: &Region) -> Rect {
        let (origin, cells) =
            (Vec2::from(region.origin.map(|cell| cell as f32)), Vec2::from(region.cells.map(|side| side as f32)));
        let [min, max] = [origin, origin + cells].map(|corner| (corner / self.cells - 0.5) * self.extent);
        Rect { min, max }
    }

    pub fn height(&self, surface: &Surface, ground: Vec2) -> f32 {
        surface.height_at(self.exact_cell(if self.has_horizon { ground } else { self.clamp(ground) }))
    }

    /// The drawn point over `ground`.
    pub fn surface_point(&self, surface: &Surface, vertical_scale: f32, ground: Vec2) -> Vec3 {
        Vec3::new(ground.x, (self.height(surface, ground) - self.datum) * vertical_scale, ground.y)
    }

    /// Where a ray first meets the surface. A falling one that misses the block gives a point outside it.
    pub fn pick(&self, surface: &Surface, vertical_scale: f32, ray: Ray3d) -> Option<Vec2> {
        let distance_to = |height: f32| ((height - self.datum) * vertical_scale - ray.origin.y) / ray.direction.y;
        let [top, bottom] = [surface.highest + 1.0, surface.lowest].map(distance_to);
        let (near, far) = (top.min(bottom).max(0.0), top.max(bottom));
        let searched = (far - near).min(self.extent.length());
        let steps = (4.0 * searched).ceil().clamp(1.0, MAX_RAY_STEPS);
        let mut points = (0..=steps as u32).map(|step| ray.get_point(near + searched * step as f32 / steps));
        let is_under = |point: &Vec3| {
            (self.has_horizon || self.contains(point.xz()))
                && point.y <= self.surface_point(surface, vertical_scale, point.xz()).y
        };
        let on_floor = (ray.direction.y < 0.0).then(|| ray.get_point(far));
        points.find(is_under).or(on_floor).filter(|point| far > 0.0 && point.is_finite()).map(Vec3::xz)
    }
}
