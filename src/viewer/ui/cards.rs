//! What is written over the corners of the scene.

use bevy_egui::egui::{self, Align, Align2, Layout, Rect, RichText, Sense, Ui, UiBuilder};

use super::theme::{self, ink};
use super::widgets::{button, log_place, metres};
use super::{Controls, compare, compass, legend};
use crate::analysis::DuneType;
use crate::live::Spot;
use crate::viewer::desert::Desert;
use crate::viewer::overlay::Overlay;

const MARGIN: f32 = 12.0;
const WIDEST: f32 = 420.0;
/// In a lower scene the cards say less, so as to leave the desert in view.
const ROOMY_HEIGHT: f32 = 480.0;

pub(super) fn show(ui: &mut Ui, scene: Rect, pointed_at: Option<Spot>, controls: &mut Controls) {
    let (inside, is_roomy) = (scene.shrink(MARGIN), scene.height() >= ROOMY_HEIGHT);
    if controls.desert.frames.len() > 1 {
        let halves = scene.split_left_right_at_fraction(0.5);
        for (field, half) in [halves.0, halves.1].into_iter().enumerate() {
            card(ui, half.shrink(MARGIN), Align2::LEFT_TOP, ["left field", "right field"][field], |ui| {
                ui.label(RichText::new(compare::caption(controls.desert, field)).heading().color(ink(ui).sand));
                measured_type(ui, controls.desert, field);
            });
        }
    } else {
        let tells_story = is_roomy && controls.panels.lesson.is_none() && !controls.preferences.hide_panels;
        card(ui, inside, Align2::LEFT_TOP, "story", |ui| {
            if tells_story {
                story(ui, controls.desert);
            }
            measured_type(ui, controls.desert, 0);
            if controls.preferences.hide_panels && button(ui, "Show panels", "Bring the controls back. (U)") {
                controls.preferences.hide_panels = false;
            }
        });
    }
    compass::show(ui, inside.right_top(), if is_roomy { 116.0 } else { 88.0 }, controls);
    let scale = card(ui, inside, Align2::LEFT_BOTTOM, "scale", |ui| legend::scale_bar(ui, controls, scene.height()));
    if let Some(spot) = pointed_at {
        let above = inside.with_max_y(scale.top() - 6.0);
        card(ui, above, Align2::LEFT_BOTTOM, "reading", |ui| drop(ui.label(reading(&spot, controls.desert))));
    }
    if controls.preferences.overlay != Overlay::None {
        card(ui, inside, Align2::RIGHT_BOTTOM, "legend", |ui| legend::overlay(ui, controls, is_roomy));
    }
    if controls.panels.files.is_reading() {
        card(ui, inside, Align2::CENTER_CENTER, "reading a file", |ui| drop(ui.label("Reading the file…")));
    } else if controls.desert.is_building() {
        card(ui, inside, Align2::CENTER_CENTER, "building", |ui| drop(ui.label("Laying the sand…")));
    } else if let Some(notice) = controls.desert.notices.current() {
        let within = inside.shrink2(egui::vec2(0.0, if is_roomy { 96.0 } else { 40.0 }));
        card(ui, within, Align2::CENTER_BOTTOM, "notice", |ui| {
            ui.colored_label(if notice.is_warning { ink(ui).warning } else { ink(ui).text }, &notice.text);
        });
    }
}

/// Puts `contents` on a card in a corner of `within`, by the size that it had in the last frame.
fn card(ui: &mut Ui, within: Rect, corner: Align2, name: &str, contents: impl FnOnce(&mut Ui)) -> Rect {
    let id = egui::Id::new(name);
    let size = ui.data(|data| data.get_temp(id));
    let room = egui::vec2(WIDEST.min(within.width()), within.height());
    let room = Rect::from_min_size(corner.align_size_within_rect(size.unwrap_or_default(), within).min, room);
    // It takes presses, so that they do not reach the desert behind it. The reading must not, or it would flicker.
    let sense = if name == "reading" { Sense::hover() } else { Sense::CLICK | Sense::DRAG };
    let builder = UiBuilder::new().id(id).max_rect(room).layout(Layout::top_down(Align::Min)).sense(sense);
    let mut card = ui.new_child(if size.is_some() { builder } else { builder.invisible() });
    let response = theme::card(ui).show(&mut card, contents).response;
    log_place(name, &response);
    ui.data_mut(|data| data.insert_temp(id, response.rect.size()));
    response.rect
}

/// The scenario's title, and what to watch for.
fn story(ui: &mut Ui, Desert { scenario, .. }: &Desert) {
    ui.set_max_width(330.0);
    if !scenario.title.is_empty() {
        let title = egui::CollapsingHeader::new(RichText::new(&scenario.title).heading().color(ink(ui).sand))
            .id_salt("story")
            .default_open(true);
        let fold = title.show_unindented(ui, |ui| {
            ui.add(egui::Label::new(RichText::new(&scenario.about).size(12.5)).wrap());
            if !scenario.citation.is_empty() {
                ui.add(egui::Label::new(RichText::new(&scenario.citation).small().weak()).wrap());
            }
        });
        fold.header_response.on_hover_text("Show or hide what to watch for.");
    }
}

pub(super) fn measured_type(ui: &mut Ui, desert: &Desert, field: usize) {
    let found = match desert.measurements.get(field).map(|measured| measured.field_type) {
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

fn reading(spot: &Spot, desert: &Desert) -> String {
    format!(
        "Height {}  ·  slope {:.0}°  ·  plants {:.0}%  ·  {}",
        metres(f64::from(spot.height_cells) * desert.settings.lattice.cell_m),
        spot.slope_deg,
        100.0 * spot.cover,
        if spot.is_sheltered { "sheltered" } else { "in the wind" }
    )
}
