//! The part of the window that shows the desert: its pointer controls, and what is written over it.

use std::time::Duration;

use bevy::math::{Rect, Vec2};
use bevy_egui::egui::{
    self, Align, Align2, Color32, Layout, PointerButton, Pos2, Response, RichText, Sense, Stroke, Ui, UiBuilder,
};

use super::theme::{self, FAINT, SAND, WARNING};
use super::widgets::log_place;
use super::{Controls, compass, legend};
use crate::analysis::DuneType;
use crate::viewer::camera::Rig;
use crate::viewer::desert::Desert;

const MARGIN: f32 = 12.0;
const NOTICE_TIME: Duration = Duration::from_secs(8);
/// Scrolling this many points doubles the magnification.
const SCROLL_TO_DOUBLE: f32 = 200.0;

/// Draws on the desert as the camera sees it.
pub(super) struct Projector<'a> {
    pub controls: &'a Controls<'a>,
    pub rect: egui::Rect,
}

impl Projector<'_> {
    /// Where the point `lift` cells above the surface at `ground` appears.
    pub fn over(&self, ground: Vec2, lift: f32) -> Option<Pos2> {
        let Controls { desert, style, block, rig, .. } = self.controls;
        let mut point = block.surface_point(desert.frame.as_ref()?, style, ground);
        point.y += lift;
        rig.shown.project(point).map(|seen| self.rect.center() + egui::vec2(seen.x, seen.y) * self.rect.height())
    }
}

pub(super) fn show(ui: &mut Ui, controls: &mut Controls, seconds: f32) {
    let rect = ui.available_rect_before_wrap();
    if rect.size().min_elem() < 1.0 {
        return;
    }
    let response = ui.allocate_rect(rect, Sense::DRAG);
    log_place("Scene", &response);
    steer(ui, &response, controls.rig);
    let pixels = rect * ui.pixels_per_point();
    controls.rig.scene = Rect::new(pixels.min.x, pixels.min.y, pixels.max.x, pixels.max.y);
    controls.rig.ease(controls.block, seconds);
    ui.set_clip_rect(rect);

    if controls.desert.is_playing {
        controls.panels.streaks.drift(controls.desert, seconds);
    }
    let projector = Projector { controls, rect };
    if controls.style.shows_streaks {
        controls.panels.streaks.draw(ui.painter(), &projector);
    }
    if controls.style.shows_crests {
        crests(ui, &projector);
    }
    let inside = rect.shrink(MARGIN);
    card(ui, inside, Align2::LEFT_TOP, "story", |ui| story(ui, controls.desert));
    compass::show(ui, inside.right_top(), controls);
    card(ui, inside, Align2::LEFT_BOTTOM, "scale", |ui| legend::scale_bar(ui, controls, rect.height()));
    if controls.style.overlay != crate::viewer::overlay::Overlay::None {
        card(ui, inside, Align2::RIGHT_BOTTOM, "legend", |ui| legend::overlay(ui, controls));
    }
    if controls.desert.is_building() {
        card(ui, inside, Align2::CENTER_CENTER, "building", |ui| drop(ui.label("Laying the sand…")));
    }
    if let Some((notice, _)) = controls.desert.notice.as_ref().filter(|(_, since)| since.elapsed() < NOTICE_TIME) {
        card(ui, inside.shrink(70.0), Align2::CENTER_BOTTOM, "notice", |ui| {
            drop(ui.label(RichText::new(notice).color(WARNING)))
        });
    }
}

fn steer(ui: &Ui, response: &Response, rig: &mut Rig) {
    let in_heights = |points: egui::Vec2| Vec2::new(points.x, points.y) / response.rect.height();
    if response.dragged() {
        let is_plain = response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
        let drag = in_heights(response.drag_delta());
        if is_plain == rig.is_map { rig.pan(drag) } else { rig.orbit(drag) }
    }
    if let Some(pointer) = response.hover_pos() {
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
        let factor = pinch * (scroll.y / SCROLL_TO_DOUBLE).exp2();
        if factor != 1.0 {
            rig.zoom(factor, in_heights(pointer - response.rect.center()));
        }
        if scroll.x != 0.0 {
            rig.orbit(in_heights(egui::vec2(scroll.x, 0.0)) / 2.0);
        }
    }
}

/// Puts `contents` on a card in a corner of `within`, by the size that it had in the last frame.
fn card(ui: &mut Ui, within: egui::Rect, corner: Align2, name: &str, contents: impl FnOnce(&mut Ui)) {
    let id = egui::Id::new(name);
    let size = ui.data(|data| data.get_temp(id)).unwrap_or(egui::Vec2::ZERO);
    let room =
        egui::Rect::from_min_size(corner.align_size_within_rect(size, within).min, egui::vec2(420.0, within.height()));
    let mut card = ui.new_child(UiBuilder::new().id_salt(id).max_rect(room).layout(Layout::top_down(Align::Min)));
    let size = theme::card().show(&mut card, contents).response.rect.size();
    ui.data_mut(|data| data.insert_temp(id, size));
}

/// The scenario's title and what to watch for, and what the field is measured to be.
fn story(ui: &mut Ui, desert: &Desert) {
    ui.set_max_width(330.0);
    let scenario = &desert.scenario;
    if !scenario.title.is_empty() {
        let title = egui::CollapsingHeader::new(RichText::new(&scenario.title).heading().color(SAND))
            .id_salt("story")
            .default_open(true);
        let fold = title.show_unindented(ui, |ui| {
            ui.add(egui::Label::new(RichText::new(&scenario.about).size(12.5)).wrap());
            ui.add(egui::Label::new(RichText::new(&scenario.citation).small().color(FAINT)).wrap());
        });
        fold.header_response.on_hover_text("Show or hide what to watch for.");
    }
    let found = match desert.measurements.as_ref().map(|measured| measured.field_type) {
        None => "…".to_owned(),
        Some(found) if found.kind == DuneType::None => {
            if found.is_sure { "no dunes" } else { "no clear dunes" }.to_owned()
        }
        Some(found) if found.is_sure => format!("{} dunes", found.kind.name()),
        Some(found) => format!("unsure; perhaps {} dunes", found.kind.name()),
    };
    ui.label(format!("Measured now: {found}"))
        .on_hover_text("Worked out from the surface and the wind alone, never from the preset's name.");
}

fn crests(ui: &Ui, projector: &Projector) {
    let Controls { desert, block, .. } = projector.controls;
    let Some(measured) = &desert.measurements else { return };
    let lattice = Vec2::new(desert.settings.lattice.width as f32, desert.settings.lattice.height as f32);
    let ground = |point: [f64; 2]| {
        (((Vec2::new(point[0] as f32, point[1] as f32) + 0.5) / lattice).fract_gl() - 0.5) * block.extent
    };
    for pair in measured.crests.lines.iter().flat_map(|line| line.windows(2)) {
        let (from, to) = (ground(pair[0]), ground(pair[1]));
        let wraps = ((from - to).abs() / block.extent).max_element() > 0.5;
        if let (false, Some(from), Some(to)) = (wraps, projector.over(from, 0.0), projector.over(to, 0.0)) {
            ui.painter().line_segment([from, to], Stroke::new(1.8, Color32::WHITE));
        }
    }
    for end in measured.crests.terminations.iter().filter_map(|&end| projector.over(ground(end), 0.0)) {
        ui.painter().circle(end, 3.2, Color32::WHITE, Stroke::new(1.0, theme::PANEL));
    }
}
