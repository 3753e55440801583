//! Between a field's ground and the part of the window that shows it, for drawing on the desert and pointing at it.

use std::sync::Arc;

use bevy::math::{Vec2, Vec3};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke};

use super::theme::DARK;
use crate::live::Frame;
use crate::viewer::block::Block;
use crate::viewer::camera::Orbit;

const CURVE_PIECES: usize = 64;

pub(super) struct Projector {
    /// 0, or 1 for the right-hand of two.
    pub field: usize,
    pub rect: Rect,
    pub painter: Painter,
    pub frame: Arc<Frame>,
    pub block: Block,
    pub orbit: Orbit,
    pub vertical_scale: f32,
}

impl Projector {
    /// Where the point `lift` cells above the surface at `ground` appears.
    pub fn over(&self, ground: Vec2, lift: f32) -> Option<Pos2> {
        self.at_height(ground, self.block.height(&self.frame, ground) + lift)
    }

    /// The drawn point on the surface.
    pub fn point(&self, ground: Vec2) -> Vec3 {
        self.block.surface_point(&self.frame, self.vertical_scale, ground)
    }

    pub fn at_height(&self, ground: Vec2, height_cells: f32) -> Option<Pos2> {
        let point = Vec3::new(ground.x, (height_cells - self.block.datum) * self.vertical_scale, ground.y);
        self.orbit.project(point).map(|seen| self.rect.center() + egui::vec2(seen.x, seen.y) * self.rect.height())
    }

    /// The ground that is seen at `point`. It may lie beyond the block.
    pub fn pick(&self, point: Pos2) -> Option<Vec2> {
        let seen = (point - self.rect.center()) / self.rect.height();
        self.block.pick(&self.frame, self.vertical_scale, self.orbit.ray(Vec2::new(seen.x, seen.y)))
    }

    /// Lays the curve `ground(0 to 1)` on the surface, with a dark edge so that it shows on sand and stone alike.
    pub fn curve(&self, colour: Color32, ground: impl Fn(f32) -> Vec2) {
        let grounds = (0..=CURVE_PIECES).map(|piece| ground(piece as f32 / CURVE_PIECES as f32));
        let points: Vec<Option<Pos2>> =
            grounds.map(|ground| self.over(ground, 0.0).filter(|_| self.block.contains(ground * 0.999))).collect();
        for stroke in [Stroke::new(4.0, Color32::from_black_alpha(110)), Stroke::new(2.0, colour)] {
            let parts = points.split(Option::is_none).filter(|part| part.len() > 1);
            let lines = parts.map(|part| Shape::line(part.iter().flatten().copied().collect(), stroke));
            self.painter.add(Shape::Vec(lines.collect()));
        }
    }

    pub fn ring(&self, centre: Vec2, radius_cells: f32, colour: Color32) {
        self.curve(colour, |share| centre + radius_cells * Vec2::from_angle(std::f32::consts::TAU * share));
    }

    pub fn dot(&self, ground: Vec2, radius: f32, colour: Color32) {
        if let Some(point) = self.over(ground, 0.0) {
            self.painter.circle(point, radius, colour, Stroke::new(1.0, DARK.panel));
        }
    }

    /// Writes `text` on a dark tag just above `ground`.
    pub fn tag(&self, ground: Vec2, text: &str, colour: Color32) {
        let Some(point) = self.over(ground, 0.0).filter(|&point| self.rect.contains(point)) else { return };
        let words = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(13.0), colour);
        let place = Align2::CENTER_BOTTOM.anchor_size(point - egui::vec2(0.0, 11.0), words.size());
        let inside = (self.rect.min + egui::vec2(6.0, 3.0) - place.min).max(egui::Vec2::ZERO)
            + (self.rect.max - egui::vec2(6.0, 3.0) - place.max).min(egui::Vec2::ZERO);
        let place = place.translate(inside);
        self.painter.rect_filled(place.expand2(egui::vec2(5.0, 2.0)), 5, DARK.panel.gamma_multiply(0.97));
        self.painter.galley(place.min, words, colour);
    }
}
