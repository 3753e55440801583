//! The part of the window that shows the desert: who gets the pointer there, and what is drawn over it.

use std::sync::Arc;

use bevy::math::{Rect, Vec2};
use bevy_egui::egui::{self, Color32, PointerButton, Response, Sense, Stroke, Ui};

use super::projector::Projector;
use super::theme::ink;
use super::widgets::log_place;
use super::{Controls, cards, lesson, tools};
use crate::analysis::Measurements;
use crate::live::Frame;
use crate::viewer::camera::Rig;

/// Scrolling this many points doubles the magnification.
const SCROLL_TO_DOUBLE: f32 = 200.0;

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let rect = ui.available_rect_before_wrap();
    if rect.size().min_elem() < 2.0 {
        return;
    }
    let response = ui.interact(rect, egui::Id::new("scene"), Sense::CLICK | Sense::DRAG);
    log_place("Scene", &response);
    let size = egui::vec2(rect.width() / controls.desert.frames.len().max(1) as f32, rect.height());
    let share_of = |field: usize| egui::Rect::from_min_size(rect.min + egui::vec2(size.x * field as f32, 0.0), size);
    let pointed = share_of(usize::from(response.hover_pos().is_some_and(|pointer| pointer.x > share_of(0).right())));
    steer(ui, &response, pointed, controls.panels.tools.mode.takes_drags(), controls.rig);
    let pixels = share_of(0) * ui.pixels_per_point();
    controls.rig.scene = Rect::new(pixels.min.x, pixels.min.y, pixels.max.x, pixels.max.y);
    controls.rig.ease(controls.block, controls.seconds);
    if !controls.rig.is_at_rest() {
        ui.ctx().request_repaint();
    }
    ui.set_clip_rect(rect);

    let project = |(field, frame): (usize, &Arc<Frame>)| Projector {
        field,
        rect: share_of(field),
        painter: ui.painter_at(share_of(field)),
        frame: frame.clone(),
        block: *controls.block,
        orbit: controls.rig.shown,
        vertical_scale: controls.preferences.vertical_scale,
    };
    let projectors: Vec<Projector> = controls.desert.frames.iter().enumerate().map(project).collect();
    if controls.desert.is_playing {
        controls.panels.streaks.drift(controls.desert, controls.seconds);
    }
    for projector in &projectors {
        if controls.preferences.streaks {
            controls.panels.streaks.draw(projector);
        }
        if let Some(measured) =
            controls.desert.measurements.get(projector.field).filter(|_| controls.preferences.crests)
        {
            crests(projector, measured);
        }
        lesson::point_out(projector, controls);
    }
    if projectors.len() > 1 {
        ui.painter().vline(rect.center().x, rect.y_range(), Stroke::new(3.0, ink(ui).panel));
    }
    let pointed_at = tools::use_on(ui, &response, &projectors, controls);
    cards::show(ui, rect, pointed_at, controls);
}

/// While a tool takes plain drags, the right button orbits instead.
fn steer(ui: &Ui, response: &Response, field: egui::Rect, is_tool_in_hand: bool, rig: &mut Rig) {
    let in_heights = |points: egui::Vec2| Vec2::new(points.x, points.y) / field.height();
    let dragged_by = |button| response.dragged_by(button) && !ui.input(|input| input.modifiers.shift);
    if response.dragged() && !(is_tool_in_hand && dragged_by(PointerButton::Primary)) {
        let is_plain = dragged_by(if is_tool_in_hand { PointerButton::Secondary } else { PointerButton::Primary });
        let drag = in_heights(response.drag_delta());
        if is_plain == rig.is_map { rig.pan(drag) } else { rig.orbit(drag) }
    }
    if let Some(pointer) = response.hover_pos() {
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
        let factor = pinch * (scroll.y / SCROLL_TO_DOUBLE).exp2();
        if factor != 1.0 {
            rig.zoom(factor, in_heights(pointer - field.center()));
        }
        if scroll.x != 0.0 {
            rig.orbit(in_heights(egui::vec2(scroll.x, 0.0)) / 2.0);
        }
    }
}

fn crests(projector: &Projector, measured: &Measurements) {
    let block = &projector.block;
    for pair in measured.crests.lines.iter().flat_map(|line| line.windows(2)) {
        let (from, to) = (block.ground(pair[0]), block.ground(pair[1]));
        let wraps = ((from - to).abs() / block.extent).max_element() > 0.5;
        if let (false, Some(from), Some(to)) = (wraps, projector.over(from, 0.0), projector.over(to, 0.0)) {
            projector.painter.line_segment([from, to], Stroke::new(1.8, Color32::WHITE));
        }
    }
    for &end in &measured.crests.terminations {
        projector.dot(block.ground(end), 3.2, Color32::WHITE);
    }
}
