//! What is written over the corners of the scene.

mod card;
mod compass;
mod hidden_panels;
mod legend;
mod readout;
mod title;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2};

use self::card::{Card, is_roomy};
use super::are_bars_shown;
use crate::viewer::fields::Fields;
use crate::viewer::notices::Notices;
use crate::viewer::platform::FileReader;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::SceneArea;
use crate::viewer::schedule::UiSet;
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::theme::palette;

pub(super) fn plugin(app: &mut App) {
    let usual = (title::show, compass::show, legend::show_scale_bar.pipe(readout::show), legend::show_key);
    let has_scale_bar = |preferences: Res<Preferences>| preferences.pictures.scale_bar;
    let without_panels = (
        legend::show_scale_bar.map(drop).run_if(has_scale_bar),
        hidden_panels::show_captions,
        hidden_panels::show_button,
    );
    let cards = (
        usual.chain().run_if(are_bars_shown),
        without_panels.chain().run_if(not(are_bars_shown)),
        hidden_panels::tell_way_back,
        show_status,
    );
    app.add_systems(EguiPrimaryContextPass, cards.chain().in_set(UiSet::Cards));
}

/// What the user is waiting for, or else the latest notice.
fn show_status(
    mut ui: ResMut<RootUi>,
    area: Res<SceneArea>,
    snapshot: Res<Snapshot>,
    fields: Fields,
    reader: Res<FileReader>,
    notices: Res<Notices>,
) {
    let scene = area.response.rect;
    if reader.is_reading() {
        Card::new("reading a file", scene, Align2::CENTER_CENTER).show(&mut ui, |ui| _ = ui.label("Reading the file…"));
    } else if fields.are_being_replaced(&snapshot) {
        Card::new("building", scene, Align2::CENTER_CENTER).show(&mut ui, |ui| _ = ui.label("Laying the sand…"));
    } else if let Some(notice) = notices.current() {
        let clear_of_corners = scene.shrink2(egui::vec2(0.0, if is_roomy(&area) { 96.0 } else { 40.0 }));
        Card::new("notice", clear_of_corners, Align2::CENTER_BOTTOM).show(&mut ui, |ui| {
            ui.colored_label(if notice.is_warning { palette(ui).warning } else { palette(ui).text }, &notice.text);
        });
    }
}
