//! What is left over the scene while the panels are hidden: the captions that pictures have, and the way back.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText};

use super::card::Card;
use crate::viewer::notices::Notices;
use crate::viewer::panels::{Caption, compare};
use crate::viewer::platform::DisplayFlags;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::SceneArea;
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::widgets::button;

/// The button shows while the pointer is within this many points of the top.
const TOP_EDGE: f32 = 60.0;

pub(super) fn show_captions(
    mut ui: ResMut<RootUi>,
    area: Res<SceneArea>,
    snapshot: Res<Snapshot>,
    desert: Res<Caption>,
    preferences: Res<Preferences>,
) {
    if let Some(caption) = preferences.pictures.caption_for(&desert.title) {
        Card::new("caption", area.response.rect, Align2::RIGHT_BOTTOM)
            .show(&mut ui, |ui| _ = ui.label(RichText::new(caption).heading()));
    }
    for (field, &rect) in area.field_rects.iter().enumerate().filter(|_| preferences.pictures.caption) {
        if let Some(label) = compare::caption(&snapshot, field) {
            Card::new(format!("label {field}"), rect, Align2::LEFT_TOP).show(&mut ui, |ui| _ = ui.label(label));
        }
    }
}

pub(super) fn show_button(mut ui: ResMut<RootUi>, area: Res<SceneArea>, mut preferences: ResMut<Preferences>) {
    let scene = area.response.rect;
    let is_at_top = ui.ctx().pointer_latest_pos().is_some_and(|pointer| pointer.y < scene.top() + TOP_EDGE);
    if is_at_top && !area.response.dragged() {
        Card::new("way back", scene, Align2::RIGHT_TOP).show(&mut ui, |ui| {
            if button(ui, "Show panels", "Bring the controls back. (U)") {
                preferences.hide_panels = false;
            }
        });
    }
}

/// Not after `--no-panels`, which promises the scene alone.
pub(super) fn tell_way_back(
    preferences: Res<Preferences>,
    flags: Res<DisplayFlags>,
    mut were_hidden: Local<bool>,
    mut notices: ResMut<Notices>,
) {
    let are_newly_hidden = !std::mem::replace(&mut *were_hidden, preferences.hide_panels) && preferences.hide_panels;
    if are_newly_hidden && !flags.no_panels && !notices.current().is_some_and(|notice| notice.is_warning) {
        notices.tell("To bring the panels back, press U or point at the top edge.");
    }
}
