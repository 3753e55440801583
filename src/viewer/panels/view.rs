//! The View section of the side panel.

use bevy::prelude::{InMut, Res, ResMut};
use bevy_egui::egui::{self, Ui};

use crate::sim::parameters::SliderSpan;
use crate::viewer::overlay::Overlay;
use crate::viewer::preferences::{Preferences, VERTICAL_SCALES};
use crate::viewer::scene::{Daylight, Quality, QualityChoice, Rig, View, can_have_horizon, hour_of, sun_at};
use crate::viewer::session::Snapshot;
use crate::viewer::ui::InUi;
use crate::viewer::ui::slider::slider;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{drop_down, heading, log_rect, menu, row, toggle};

const DAY_HOURS: std::ops::RangeInclusive<f32> = 6.15..=17.85;

pub(super) fn show(
    InMut(ui): InUi,
    snapshot: Res<Snapshot>,
    mut preferences: ResMut<Preferences>,
    mut rig: ResMut<Rig>,
    mut daylight: ResMut<Daylight>,
    mut quality: ResMut<QualityChoice>,
) {
    ui.horizontal(|ui| {
        heading(ui, "View", palette(ui).text);
        for (view, label, help) in [
            (View::Aerial, "Air", "See the desert from the air. Again, or V, goes back to the first view."),
            (View::Map, "Map", "Look straight down, with north up. (M)"),
            (View::Ground, "On foot", "Stand by a dune. Drag to look round, and scroll to walk. (W)"),
        ] {
            if toggle(ui, label, help, rig.view() == view) {
                rig.set_view(view);
            }
        }
        drop_down(ui, "Options", "Blown sand, crest lines, the block, stretched heights and detail.", |ui| {
            show_more(ui, &mut preferences, can_have_horizon(&snapshot));
            choose_quality(ui, &mut preferences, &mut quality);
        });
    });
    let (style, choices) = (preferences.overlay.style(), Overlay::ALL.map(|overlay| (overlay, overlay.style().label)));
    if let Some(overlay) = row(ui, "Show", style.help, |ui| menu(ui, "Overlay", style.help, style.label, choices)) {
        preferences.overlay = overlay;
    }
    show_sun(ui, &mut daylight);
}

fn show_sun(ui: &mut Ui, daylight: &mut Daylight) {
    let help = "Drag the sun from morning to evening. On the compass it can go anywhere in the sky.";
    row(ui, "Sun", help, |ui| {
        let mut hour = hour_of(daylight.current);
        let day = ui.add(egui::Slider::new(&mut hour, DAY_HOURS).show_value(false)).on_hover_text(help);
        log_rect("Sun", &day);
        if day.changed() {
            daylight.chosen = Some(sun_at(hour));
        }
        let help = "Keep the sun low and upwind, where the steep faces show best.";
        if toggle(ui, "Auto", help, daylight.chosen.is_none()) {
            daylight.chosen = daylight.chosen.xor(Some(daylight.current));
        }
    });
}

fn show_more(ui: &mut Ui, preferences: &mut Preferences, can_have_horizon: bool) {
    ui.set_width(280.0);
    let Preferences { streaks, crests, block, .. } = preferences;
    for (is_on, is_enabled, label, help) in [
        (streaks, true, "Blown sand", "Show the sand that the wind is carrying."),
        (crests, true, "Crests", "Draw the measured crest lines, with a dot where each ends."),
        (block, can_have_horizon, "Block", "Cut the desert off at its edges, to show the sand's depth."),
    ] {
        log_rect(label, &ui.add_enabled(is_enabled, egui::Checkbox::new(is_on, label)).on_hover_text(help));
    }
    let (help, span) = ("Stretches heights. At 1 the slopes are true.", SliderSpan::new(1.0, 5.0, 1));
    if let Some(scale) = slider(ui, "Height", help, preferences.vertical_scale.into(), span, "×") {
        preferences.vertical_scale = (scale as f32).clamp(*VERTICAL_SCALES.start(), *VERTICAL_SCALES.end());
    }
}

fn choose_quality(ui: &mut Ui, preferences: &mut Preferences, choice: &mut QualityChoice) {
    row(ui, "Detail", "How finely the desert is drawn.", |ui| {
        ui.spacing_mut().interact_size.x = 0.0;
        for (quality, label, help) in [
            (None, "Automatic", "Full with a graphics card, and light without one or when frames are slow."),
            (Some(Quality::Light), "Light", "Quicker and plainer."),
            (Some(Quality::Full), "Full", "As fine as it gets, however long a frame takes."),
        ] {
            if toggle(ui, label, help, choice.chosen(preferences) == quality) {
                (preferences.quality, choice.given) = (quality, None);
            }
        }
    });
}
