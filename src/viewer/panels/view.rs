//! The View section of the side panel.

use bevy::prelude::{InMut, ResMut};

use crate::sim::parameters::SliderSpan;
use crate::viewer::overlay::Overlay;
use crate::viewer::preferences::{Preferences, VERTICAL_SCALES};
use crate::viewer::scene::Rig;
use crate::viewer::ui::InUi;
use crate::viewer::ui::slider::slider;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{button, heading, menu, row, toggle};

pub(super) fn show(InMut(ui): InUi, mut preferences: ResMut<Preferences>, mut rig: ResMut<Rig>) {
    heading(ui, "View", palette(ui).text);
    let (style, choices) = (preferences.overlay.style(), Overlay::ALL.map(|overlay| (overlay, overlay.style().label)));
    if let Some(overlay) = row(ui, "Overlay", style.help, |ui| menu(ui, "Overlay", style.help, style.label, choices)) {
        preferences.overlay = overlay;
    }
    let (help, span) = ("Stretches heights. At 1 the slopes are true.", SliderSpan::new(1.0, 5.0, 1));
    if let Some(scale) = slider(ui, "Height", help, preferences.vertical_scale.into(), span, "×") {
        preferences.vertical_scale = (scale as f32).clamp(*VERTICAL_SCALES.start(), *VERTICAL_SCALES.end());
    }
    ui.horizontal(|ui| {
        if toggle(ui, "Map", "Look straight down, with north up. (M)", rig.is_map) {
            rig.toggle_map();
        }
        let Preferences { streaks, crests, .. } = &mut *preferences;
        *streaks ^= toggle(ui, "Streaks", "Show the wind as drifting streaks.", *streaks);
        *crests ^= toggle(ui, "Crests", "Draw the measured crest lines, with a dot where each ends.", *crests);
        if button(ui, "Reset view", "Bring the whole desert back into view. (V)") {
            rig.go_home();
        }
    });
}
