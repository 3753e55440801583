//! The faint line round the square that is simulated, where the desert goes on beyond it.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Shape, Stroke};

use super::{PrimaryDrag, Rig, SceneArea, View};

const PIECES_PER_SIDE: u16 = 96;

/// It is plainer while a tool is in hand, since tools work only inside it. On foot it would show through the dunes.
pub(super) fn draw_outline(area: Res<SceneArea>, rig: Res<Rig>, primary: Res<PrimaryDrag>) {
    let glow = if *primary == PrimaryDrag::Tool { 215 } else { 130 };
    let stroke = Stroke::new(1.2, Color32::from_rgb_additive(glow, glow, glow));
    let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]].map(Vec2::from);
    for view in area.views.iter().filter(|view| view.block.has_horizon && rig.view() != View::Ground) {
        let side = |&[from, to]: &[Vec2; 2]| {
            (0..=PIECES_PER_SIDE).map(move |piece| from.lerp(to, f32::from(piece) / f32::from(PIECES_PER_SIDE)))
        };
        let points = corners.array_windows().flat_map(side).map(|share| view.project(share * view.block.extent));
        for part in Vec::from_iter(points).split(Option::is_none).filter(|part| part.len() > 1) {
            view.painter.add(Shape::line(part.iter().flatten().copied().collect(), stroke));
        }
    }
}
