//! The block of desert as it is drawn: its size, and conversions between cells, ground and rays of sight.

use bevy::prelude::*;

use crate::derived::Surface;
use crate::session::{ChangeKind, Revision};
use crate::sim;
use crate::viewer::fields::DrawnSurface;
use crate::viewer::ui::format::round_below;

/// A ray of sight is tested against the surface at no more points than this.
const MAX_RAY_STEPS: f32 = 3000.0;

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
    /// The height that is drawn level with the camera's focus.
    pub datum: f32,
    /// The ends of the height overlay's scale, and the height between its contours.
    pub contour_range: [f32; 2],
    pub contour_interval: f32,
}

impl Default for Block {
    fn default() -> Self {
        Self { extent: Vec2::ONE, cells: Vec2::ONE, datum: 0.0, contour_range: [0.0, 1.0], contour_interval: 1.0 }
    }
}

/// All fields share one block, so that their colours and sizes can be compared.
pub(super) fn fit_block(surfaces: Query<&DrawnSurface>, mut block: ResMut<Block>, mut seen: Local<Option<Revision>>) {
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
    let lattice = &first.field.settings().lattice;
    block.fit_lattice(Vec2::new(lattice.width as f32, lattice.height as f32));
    block.fit_heights([lowest, highest], lattice.cell_m as f32, is_new || first.field.step() == 0);
}

impl Block {
    fn fit_lattice(&mut self, cells: Vec2) {
        // A one-dimensional desert is drawn as a strip.
        self.extent = if cells.min_element() == 1.0 { cells.max(cells.yx() / 10.0) } else { cells };
        self.cells = cells;
    }

    /// The lowest point jitters from step to step, so the datum and the scale follow it only loosely.
    fn fit_heights(&mut self, [lowest, highest]: [f32; 2], cell_m: f32, is_new: bool) {
        let (relief, drift) = ((highest - lowest).max(2.0), lowest - self.datum);
        self.datum += if is_new { drift } else { 0.1 * (drift - drift.clamp(-2.0, 2.0)) };
        let [low, high] = self.contour_range;
        if is_new || lowest < low || highest > high || relief < 0.4 * (high - low) {
            let interval = round_below(relief * cell_m / 4.0) / cell_m;
            self.contour_range =
                [(lowest / interval).floor() * interval, ((lowest + relief) / interval).ceil() * interval];
            self.contour_interval = interval;
        }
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
        let cell = ((ground / self.extent + 0.5) * self.cells - 0.5).clamp(Vec2::ZERO, self.cells - 1.0);
        cell.to_array().map(|part| (f64::from(part) * 10.0).round() / 10.0)
    }

    pub fn texel(&self, surface: &Surface, ground: Vec2) -> Vec2 {
        let texels = Vec2::new(surface.heights.width() as f32, surface.heights.height() as f32);
        ((ground / self.extent + 0.5) * texels - 0.5).clamp(Vec2::ZERO, texels - 1.0)
    }

    pub fn height(&self, surface: &Surface, ground: Vec2) -> f32 {
        let position = self.texel(surface, ground);
        let (near, far, share) = (position.as_uvec2(), position.ceil().as_uvec2(), position.fract());
        let along = |row: u32| {
            surface.heights[(near.x as usize, row as usize)]
                .lerp(surface.heights[(far.x as usize, row as usize)], share.x)
        };
        along(near.y).lerp(along(far.y), share.y)
    }

    /// The drawn point over `ground`.
    pub fn surface_point(&self, surface: &Surface, vertical_scale: f32, ground: Vec2) -> Vec3 {
        Vec3::new(ground.x, (self.height(surface, ground) - self.datum) * vertical_scale, ground.y)
    }

    /// Where a falling ray first meets the surface. One that misses the block gives a point outside it.
    pub fn pick(&self, surface: &Surface, vertical_scale: f32, ray: Ray3d) -> Option<Vec2> {
        let distance_to = |height: f32| ((height - self.datum) * vertical_scale - ray.origin.y) / ray.direction.y;
        let (near, far) = (distance_to(surface.highest).max(0.0), distance_to(surface.lowest));
        if ray.direction.y >= 0.0 || far < near {
            return None;
        }
        let steps = (4.0 * (far - near)).ceil().clamp(1.0, MAX_RAY_STEPS);
        let mut points = (0..=steps as u32).map(|step| ray.get_point(near.lerp(far, step as f32 / steps)));
        let is_under = |point: &Vec3| {
            self.contains(point.xz()) && point.y <= self.surface_point(surface, vertical_scale, point.xz()).y
        };
        Some(points.find(is_under).unwrap_or(ray.get_point(far)).xz())
    }
}
