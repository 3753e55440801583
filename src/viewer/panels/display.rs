//! The menu for a projector, and the buttons that take pictures.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use super::picture_menu;
use crate::sim::parameters::SliderSpan;
use crate::viewer::notices::Notices;
use crate::viewer::platform::{FilmFormat, Recorder};
use crate::viewer::preferences::{INTERFACE_SCALES, Preferences, TIMELINE_MBS};
use crate::viewer::ui::slider::slider;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{button, drop_down, log_rect};
use crate::viewer::ui::{InUi, embed};

pub(super) fn show_menu(InMut(ui): InUi, mut preferences: ResMut<Preferences>) {
    drop_down(ui, "Display", "Full screen, theme and scale, for a projector.", |ui| entries(ui, &mut preferences));
}

fn entries(ui: &mut Ui, preferences: &mut Preferences) {
    ui.set_width(280.0);
    for (is_on, label, help) in [
        (&mut preferences.full_screen, "Full screen", "Fill the screen. (F11)"),
        (&mut preferences.hide_panels, "Hide panels", "Show the desert alone. The keys still work. (U)"),
        (&mut preferences.light_theme, "Light theme", "Dark words on a pale ground, for a bright room."),
    ] {
        log_rect(label, &ui.checkbox(is_on, label).on_hover_text(help));
    }
    ui.separator();
    let help = "The size of words and controls, as far as the window has room. (Ctrl with + or −)";
    let span = SliderSpan::new((*INTERFACE_SCALES.start()).into(), (*INTERFACE_SCALES.end()).into(), 1);
    if let Some(scale) = slider(ui, "Scale", help, preferences.interface_scale.into(), span, "×") {
        preferences.set_interface_scale(scale as f32);
    }
    let help = "The most memory that the timeline may hold. Past it, older copies thin out.";
    let span = SliderSpan::new(*TIMELINE_MBS.start() as f64, 4096.0, 0).curved(3.0);
    if let Some(megabytes) = slider(ui, "Timeline", help, preferences.timeline_mb as f64, span, "MB") {
        preferences.timeline_mb = (megabytes as usize).clamp(*TIMELINE_MBS.start(), *TIMELINE_MBS.end());
    }
}

/// From right to left.
pub(super) fn show_camera_buttons(InMut(ui): InUi, world: &mut World) {
    embed(world, ui, show_record_button);
    embed(world, ui, picture_menu::show);
    if button(ui, "📷", "Save a picture in your folder of pictures. (F12)") {
        world.resource_mut::<Recorder>().take_screenshot();
    }
}

fn show_record_button(InMut(ui): InUi, mut recorder: ResMut<Recorder>, mut notices: ResMut<Notices>) {
    if let Some(time) = recorder.recording_time() {
        let label = format!("⏹ {}:{:02}", time.as_secs() / 60, time.as_secs() % 60);
        let stop = ui.add(egui::Button::new(RichText::new(label).color(palette(ui).warning)));
        log_rect("Stop recording", &stop);
        if stop.on_hover_text("Stop recording, and save. (F9)").clicked() {
            recorder.stop();
        }
    } else {
        drop_down(
            ui,
            "Record",
            "Film the desert, into your folder of pictures. The menu beside the camera sets the size.",
            |ui| {
                for (format, label, help) in [
                    (FilmFormat::Gif, "GIF", "An animation for slides and web pages. (F9)"),
                    (FilmFormat::NumberedPngs, "Numbered PNGs", "Every frame as a picture, in a folder of their own."),
                    (FilmFormat::Mp4, "MP4", "A small film of good quality."),
                ] {
                    let choice = ui.add_enabled_ui(format.is_available(), |ui| button(ui, label, help));
                    choice.response.on_disabled_hover_text("MP4 needs the program ffmpeg on the PATH.");
                    if choice.inner {
                        recorder.start(format, &mut notices);
                        ui.close();
                    }
                }
            },
        );
    }
}
