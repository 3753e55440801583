//! A challenge's road, laid on the ground where no sand covers it.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Shape};

use super::progress::ActiveLesson;
use crate::lessons::Road;
use crate::viewer::scene::{FieldView, SceneArea};
use crate::viewer::ui::theme::DARK;

const ASPHALT: Color32 = Color32::from_rgb(48, 48, 54);
const PAINT: Color32 = Color32::from_rgb(240, 236, 220);
/// A longer road is drawn in pieces of more than a cell.
const MAX_PIECES: usize = 256;
/// The pieces in one dash of the middle line, and in one gap.
const DASH_PIECES: usize = 2;
const LINE_SHARE: f32 = 0.07;
/// Sand this deep, in cell sides, hides the road entirely.
const HIDING_DEPTH_CELLS: f32 = 0.1;
/// A point is behind a dune when the line of sight to it meets the ground this far away.
const HIDDEN_BEYOND_CELLS: f32 = 3.0;

pub(super) fn draw_road(area: Res<SceneArea>, active: Res<ActiveLesson>) {
    let Some(road) = active.0.as_ref().and_then(|progress| progress.road()) else { return };
    for view in &area.views {
        draw(view, road);
    }
}

fn draw(view: &FieldView, road: Road) {
    let [from, to] = road.ends.map(|end| view.block.ground(end));
    let across = (to - from).normalize_or_zero().perp() * road.width_cells as f32;
    let pieces = (from.distance(to).ceil() as usize).clamp(1, MAX_PIECES);
    let point = |piece: usize, side: f32| from.lerp(to, piece as f32 / pieces as f32) + side * across;
    let mut mesh = egui::Mesh::default();
    let mut lay = |piece: usize, [left, right]: [f32; 2], colour: Color32| {
        let corners = [point(piece, left), point(piece, right), point(piece + 1, right), point(piece + 1, left)];
        let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|ground| seen(view, ground)) else { return };
        let first = mesh.vertices.len() as u32;
        for (place, opacity) in [a, b, c, d] {
            mesh.colored_vertex(place, colour.gamma_multiply(opacity));
        }
        mesh.add_triangle(first, first + 1, first + 2);
        mesh.add_triangle(first, first + 2, first + 3);
    };
    for piece in 0..pieces {
        lay(piece, [-0.5, 0.0], ASPHALT);
        lay(piece, [0.0, 0.5], ASPHALT);
        if piece % (2 * DASH_PIECES) < DASH_PIECES {
            lay(piece, [-LINE_SHARE / 2.0, LINE_SHARE / 2.0], PAINT);
        }
    }
    view.painter.add(Shape::mesh(mesh));
    view.label(point(pieces / 10, 0.0), "road", DARK.text);
}

/// Where the road at `ground` appears, and how much of it shows.
fn seen(view: &FieldView, ground: Vec2) -> Option<(egui::Pos2, f32)> {
    let place = view.project(ground)?;
    let is_behind_dune = view.pick(place).is_some_and(|met| met.distance(ground) > HIDDEN_BEYOND_CELLS);
    let texel = view.surface.region.texel(view.block.exact_cell(ground));
    let depth_cells = view.surface.sand()[texel];
    Some((place, if is_behind_dune { 0.0 } else { (1.0 - depth_cells / HIDING_DEPTH_CELLS).clamp(0.0, 1.0) }))
}
