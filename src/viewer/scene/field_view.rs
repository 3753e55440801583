//! One field as its camera sees it, for drawing on the desert with egui and for pointing at it.

use std::sync::Arc;

use bevy::prelude::{Camera, GlobalTransform, Vec2, Vec3};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke};

use super::block::Block;
use crate::derived::Surface;
use crate::viewer::ui::theme::DARK;

const CURVE_PIECES: usize = 64;

/// Points on the ground are as in [`Block`], and places on screen are in egui's points.
pub(in crate::viewer) struct FieldView {
    /// The field's index.
    pub field: usize,
    pub rect: Rect,
    pub painter: Painter,
    pub surface: Arc<Surface>,
    pub block: Block,
    pub(super) vertical_scale: f32,
    pub(super) camera: Camera,
    pub(super) camera_transform: GlobalTransform,
    pub(super) points_per_logical_pixel: f32,
}

impl FieldView {
    /// The height of the drawn surface, in cell sides.
    pub fn height(&self, ground: Vec2) -> f32 {
        self.block.height(&self.surface, ground)
    }

    /// The point of the drawn surface, in the world.
    pub fn surface_point(&self, ground: Vec2) -> Vec3 {
        self.block.surface_point(&self.surface, self.vertical_scale, ground)
    }

    /// Where the surface at `ground` appears; `None` behind the camera.
    pub fn project(&self, ground: Vec2) -> Option<Pos2> {
        self.project_at_height(ground, self.height(ground))
    }

    pub fn project_at_height(&self, ground: Vec2, height_cells: f32) -> Option<Pos2> {
        let point = Vec3::new(ground.x, (height_cells - self.block.datum) * self.vertical_scale, ground.y);
        let pixel = self.camera.world_to_viewport(&self.camera_transform, point).ok()?;
        Some(egui::pos2(pixel.x, pixel.y) * self.points_per_logical_pixel)
    }

    /// The ground that is seen at `point`. It may lie beyond the block.
    pub fn pick(&self, point: Pos2) -> Option<Vec2> {
        let pixel = Vec2::new(point.x, point.y) / self.points_per_logical_pixel;
        let ray = self.camera.viewport_to_world(&self.camera_transform, pixel).ok()?;
        self.block.pick(&self.surface, self.vertical_scale, ray)
    }

    /// Lays the curve `ground(0 to 1)` on the surface, with a dark edge so that it shows on sand and stone alike.
    pub fn curve(&self, colour: Color32, ground: impl Fn(f32) -> Vec2) {
        let grounds = (0..=CURVE_PIECES).map(|piece| ground(piece as f32 / CURVE_PIECES as f32));
        let points: Vec<Option<Pos2>> =
            grounds.map(|ground| self.project(ground).filter(|_| self.block.contains(ground * 0.999))).collect();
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
        if let Some(point) = self.project(ground) {
            self.painter.circle(point, radius, colour, Stroke::new(1.0, DARK.panel));
        }
    }

    /// Writes `text` on a dark backing just above `ground`.
    pub fn label(&self, ground: Vec2, text: &str, colour: Color32) {
        let Some(point) = self.project(ground).filter(|&point| self.rect.contains(point)) else { return };
        let words = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(13.0), colour);
        let place = Align2::CENTER_BOTTOM.anchor_size(point - egui::vec2(0.0, 11.0), words.size());
        let inside = (self.rect.min + egui::vec2(6.0, 3.0) - place.min).max(egui::Vec2::ZERO)
            + (self.rect.max - egui::vec2(6.0, 3.0) - place.max).min(egui::Vec2::ZERO);
        let place = place.translate(inside);
        self.painter.rect_filled(place.expand2(egui::vec2(5.0, 2.0)), 5, DARK.panel.gamma_multiply(0.97));
        self.painter.galley(place.min, words, colour);
    }
}
