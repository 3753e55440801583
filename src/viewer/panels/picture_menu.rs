//! The menu that chooses what pictures and films show.

use bevy::prelude::*;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{PopupCloseBehavior, TextEdit, Ui};

use super::Caption;
use crate::viewer::pictures::{Framing, MAX_CAPTION_CHARACTERS, PictureOptions, PictureSize};
use crate::viewer::platform::Recorder;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::Viewports;
use crate::viewer::ui::InUi;
use crate::viewer::ui::widgets::{button, log_rect};

pub(super) fn show(
    InMut(ui): InUi,
    viewports: Res<Viewports>,
    caption: Res<Caption>,
    mut preferences: ResMut<Preferences>,
    mut recorder: ResMut<Recorder>,
) {
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let (response, _) = MenuButton::new("⏷").config(config).ui(ui, |ui| {
        let options = &mut preferences.pictures;
        ui.set_width(250.0);
        ui.weak("Pictures and films");
        sizes(ui, &mut options.size, &viewports);
        ui.separator();
        ui.add_enabled_ui(options.size != PictureSize::Window, |ui| lettering(ui, options, &caption.title));
        ui.separator();
        if button(ui, "Save a picture", "Into your folder of pictures. (F12)") {
            recorder.take_screenshot();
            ui.close();
        }
    });
    log_rect("Picture options", &response.on_hover_text("The size, scale bar and caption of pictures and films."));
    // It belongs to the camera button, which comes next.
    ui.add_space(1.0 - ui.spacing().item_spacing.x);
}

fn sizes(ui: &mut Ui, chosen: &mut PictureSize, viewports: &Viewports) {
    for size in PictureSize::ALL {
        let (label, help) = match size.framing(viewports) {
            Framing::Window => ("The whole window".to_owned(), "With its panels, and whatever the tools have drawn."),
            Framing::Scene(UVec2 { x, y }) if size == PictureSize::Scene => {
                (format!("The scene's own size, {x} × {y}"), "The desert alone, as large as it is in the window.")
            }
            Framing::Scene(UVec2 { x, y }) => (format!("{x} × {y}"), "The desert alone, whatever the window's size."),
        };
        log_rect(&label, &ui.radio_value(chosen, size, &label).on_hover_text(help));
    }
}

fn lettering(ui: &mut Ui, options: &mut PictureOptions, title: &str) {
    for (is_on, label, help) in [
        (&mut options.scale_bar, "Scale bar", "True across the middle of the picture."),
        (&mut options.caption, "Caption", "Words in the corner. In Compare, each field is labelled too."),
    ] {
        log_rect(label, &ui.checkbox(is_on, label).on_hover_text(help));
    }
    let text = TextEdit::singleline(&mut options.caption_text).hint_text(title).char_limit(MAX_CAPTION_CHARACTERS);
    let text = ui.add(text.desired_width(f32::INFINITY)).on_hover_text("Leave it empty for the desert's title.");
    log_rect("Caption text", &text);
    options.caption |= text.changed();
}
