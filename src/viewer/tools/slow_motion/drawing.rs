//! Draws a slab on its journey, with its trail.

use std::f32::consts::PI;

use bevy::math::{FloatExt, Vec2};
use bevy_egui::egui::{Color32, Pos2, Shape, Stroke};

use crate::sim::{Event, EventKind};
use crate::viewer::scene::{Block, FieldView};
use crate::viewer::ui::theme::DARK;

/// A slab is a third of a cell high, and is drawn a little larger than life.
const SLAB_SIDE_CELLS: f32 = 1.3;
const SLAB_HEIGHT_CELLS: f32 = 0.45;
const HELD_ALOFT_CELLS: f32 = 1.2;
const ARC_PIECES: usize = 14;
const FOLLOWED: Color32 = Color32::from_rgb(255, 72, 112);
const OTHER: Color32 = Color32::from_rgb(255, 244, 214);

pub(super) fn ground_of(block: &Block, cell: [usize; 2]) -> Vec2 {
    block.ground(cell.map(|part| part as f64))
}

/// Where the slab of `event` is when `share` of it has passed: over which ground, and at what height.
fn position(view: &FieldView, event: &Event, share: f32) -> (Vec2, f32) {
    let block = &view.block;
    let (from, to) = (ground_of(block, event.from), ground_of(block, event.to));
    // Across a periodic edge it leaves on one side and comes in on the other.
    let way = block.shortest(from, to);
    let ground = block.wrap(from + way * share);
    let height = view.height(from).lerp(view.height(to), share);
    let lift = match event.kind {
        EventKind::Lifted => HELD_ALOFT_CELLS * share,
        EventKind::Hop { .. } => (0.8 + 0.22 * way.length()) * (PI * share).sin(),
        EventKind::BlownOut => 6.0 * share,
        _ => 0.0,
    };
    (ground, height + lift)
}

/// `progress` is how far through `events[playing]` the playback is, 0 to 1.
pub(super) fn draw_journey(view: &FieldView, events: &[Event], playing: usize, progress: f32) {
    let Some(event) = events.get(playing) else { return };
    // Each event moves for the first part of its time, and rests while its caption is read.
    let share = (1.5 * progress).min(1.0);
    let seen = |event: &Event, share: f32| {
        let (ground, height) = position(view, event, share);
        view.project_at_height(ground, height)
    };
    for (index, past) in events[..=playing].iter().enumerate().filter(|(_, past)| past.kind != EventKind::Refilled) {
        let until = if index == playing { share } else { 1.0 };
        let trail = (0..=ARC_PIECES).filter_map(|piece| seen(past, until * piece as f32 / ARC_PIECES as f32));
        for point in trail.filter(|_| past.from != past.to) {
            view.painter.circle_filled(point, 1.8, DARK.text);
        }
    }
    view.ring(ground_of(&view.block, events[0].from), 1.0, DARK.text);
    if matches!(event.kind, EventKind::Bounced { .. } | EventKind::Landed { .. }) {
        view.ring(ground_of(&view.block, event.to), 1.0 + share, FOLLOWED);
    }
    match event.kind {
        EventKind::Calm | EventKind::Bare => {}
        EventKind::Refilled => {
            draw_slab(view, position(view, event, share), OTHER);
            draw_slab(view, position(view, &events[0], 1.0), FOLLOWED);
        }
        _ => draw_slab(view, position(view, event, share), FOLLOWED),
    }
}

/// A box with its top lit and its sides in shade.
fn draw_slab(view: &FieldView, (ground, height): (Vec2, f32), colour: Color32) {
    let corners = [Vec2::new(-0.5, -0.5), Vec2::new(0.5, -0.5), Vec2::new(0.5, 0.5), Vec2::new(-0.5, 0.5)];
    let level = |height: f32| -> Option<Vec<Pos2>> {
        corners.iter().map(|&corner| view.project_at_height(ground + SLAB_SIDE_CELLS * corner, height)).collect()
    };
    let (Some(base), Some(top)) = (level(height), level(height + SLAB_HEIGHT_CELLS)) else { return };
    let edge = Stroke::new(1.0, DARK.panel);
    for (side, next) in
        (0..4).map(|side| (side, (side + 1) % 4)).filter(|&(side, next)| base[side].x > base[next].x + 1.0)
    {
        let face = vec![top[next], top[side], base[side], base[next]];
        view.painter.add(Shape::convex_polygon(face, colour.lerp_to_gamma(Color32::BLACK, 0.35), Stroke::NONE));
    }
    view.painter.add(Shape::convex_polygon(top, colour, edge));
}
