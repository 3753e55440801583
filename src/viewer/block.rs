//! The block of desert as it is drawn: its size, and the way between lattice, ground and rays of sight.

use bevy::prelude::*;

use super::desert::Desert;
use super::overlay::round_below;
use crate::live::Frame;
use crate::sim;

/// A ray of sight is tested against the surface at no more points than this.
const MOST_RAY_STEPS: f32 = 3000.0;

/// The unit vector over the ground that a wind from this bearing blows along.
pub(super) fn downwind(from_deg: f64) -> Vec2 {
    sim::downwind(from_deg).map(|part| part as f32).into()
}

/// Lengths are in cell sides. A point on the ground is (east, south) of the block's centre.
#[derive(Resource, Clone, Copy)]
pub(super) struct Block {
    pub extent: Vec2,
    /// The lattice's columns and rows. They are its extent, unless it is one-dimensional.
    cells: Vec2,
    /// The height that is drawn level with the camera's focus.
    pub datum: f32,
    /// The ends of the height overlay's scale, and the height between its contours.
    pub mapped_heights: (f32, f32),
    pub contour_interval: f32,
}

impl Default for Block {
    fn default() -> Self {
        Self { extent: Vec2::ONE, cells: Vec2::ONE, datum: 0.0, mapped_heights: (0.0, 1.0), contour_interval: 1.0 }
    }
}

impl Block {
    /// Two fields share one block, so that their colours and sizes can be compared.
    pub fn follow(&mut self, desert: &Desert) {
        let Some(status) = &desert.status else { return };
        let (lattice, frames) = (&status.settings.lattice, desert.frames.iter());
        let cells = Vec2::new(lattice.width as f32, lattice.height as f32);
        let is_new = status.step == 0 || cells != self.cells;
        // A one-dimensional desert is drawn as a strip.
        self.extent = if cells.min_element() == 1.0 { cells.max(cells.yx() / 10.0) } else { cells };
        self.cells = cells;
        let (lowest, highest) =
            frames.fold((f32::MAX, 0.0_f32), |(low, high), frame| (low.min(frame.lowest), high.max(frame.highest)));
        // The lowest point jitters from step to step, and neither the block nor the scale may follow that.
        let (relief, drift) = ((highest - lowest).max(2.0), lowest - self.datum);
        self.datum += if is_new { drift } else { 0.1 * (drift - drift.clamp(-2.0, 2.0)) };
        let (low, high) = self.mapped_heights;
        if is_new || lowest < low || highest > high || relief < 0.4 * (high - low) {
            let cell_m = lattice.cell_m as f32;
            let interval = round_below(relief * cell_m / 4.0) / cell_m;
            self.mapped_heights =
                ((lowest / interval).floor() * interval, ((lowest + relief) / interval).ceil() * interval);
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

    pub fn texel(&self, frame: &Frame, ground: Vec2) -> Vec2 {
        let texels = Vec2::new(frame.heights.width() as f32, frame.heights.height() as f32);
        ((ground / self.extent + 0.5) * texels - 0.5).clamp(Vec2::ZERO, texels - 1.0)
    }

    pub fn height(&self, frame: &Frame, ground: Vec2) -> f32 {
        let position = self.texel(frame, ground);
        let (near, far, share) = (position.as_uvec2(), position.ceil().as_uvec2(), position.fract());
        let along = |row: u32| {
            frame.heights[(near.x as usize, row as usize)].lerp(frame.heights[(far.x as usize, row as usize)], share.x)
        };
        along(near.y).lerp(along(far.y), share.y)
    }

    /// The drawn point over `ground`.
    pub fn surface_point(&self, frame: &Frame, vertical_scale: f32, ground: Vec2) -> Vec3 {
        Vec3::new(ground.x, (self.height(frame, ground) - self.datum) * vertical_scale, ground.y)
    }

    /// Where a falling ray first meets the surface. One that misses the block gives a point outside it.
    pub fn pick(&self, frame: &Frame, vertical_scale: f32, ray: Ray3d) -> Option<Vec2> {
        let distance_to = |height: f32| ((height - self.datum) * vertical_scale - ray.origin.y) / ray.direction.y;
        let (near, far) = (distance_to(frame.highest).max(0.0), distance_to(frame.lowest));
        if ray.direction.y >= 0.0 || far < near {
            return None;
        }
        let steps = (4.0 * (far - near)).ceil().clamp(1.0, MOST_RAY_STEPS);
        let mut points = (0..=steps as u32).map(|step| ray.get_point(near.lerp(far, step as f32 / steps)));
        let is_under = |point: &Vec3| {
            self.contains(point.xz()) && point.y <= self.surface_point(frame, vertical_scale, point.xz()).y
        };
        Some(points.find(is_under).unwrap_or(ray.get_point(far)).xz())
    }
}
