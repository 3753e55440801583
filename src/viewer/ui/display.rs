//! The menu for a projector, and the buttons that take pictures.

use bevy_egui::egui::{self, RichText, Ui};

use super::Controls;
use super::theme::ink;
use super::widgets::{Scale, button, drop_down, log_place, slider, toggle};
use crate::figures::movie::Movie;
use crate::viewer::preferences::{INTERFACE_SCALES, Preferences, TIMELINE_MBS};

pub(super) fn menu(ui: &mut Ui, preferences: &mut Preferences) {
    ui.set_width(280.0);
    for (is_on, label, help) in [
        (&mut preferences.full_screen, "Full screen", "Fill the screen. (F11)"),
        (&mut preferences.hide_panels, "Hide panels", "Show the desert alone. The keys still work. (U)"),
        (&mut preferences.light_theme, "Light theme", "Dark words on a pale ground, for a bright room."),
    ] {
        log_place(label, &ui.checkbox(is_on, label).on_hover_text(help));
    }
    ui.separator();
    let help = "The size of words and controls, as far as the window has room. (Ctrl with + or −)";
    let scales = f64::from(*INTERFACE_SCALES.start())..=f64::from(*INTERFACE_SCALES.end());
    if let Some(scale) = slider(ui, "Scale", help, preferences.interface_scale.into(), &Scale::even(scales, 1, " ×")) {
        set_scale(preferences, scale as f32);
    }
    let help = "The most memory that the timeline may hold. Past it, older frames thin out.";
    let scale = Scale { range: 16.0..=4096.0, power: 3.0, decimals: 0, unit: " MB" };
    if let Some(megabytes) = slider(ui, "Timeline", help, preferences.timeline_mb as f64, &scale) {
        preferences.timeline_mb = (megabytes as usize).clamp(*TIMELINE_MBS.start(), *TIMELINE_MBS.end());
    }
}

pub(super) fn set_scale(preferences: &mut Preferences, scale: f32) {
    preferences.interface_scale =
        ((10.0 * scale).round() / 10.0).clamp(*INTERFACE_SCALES.start(), *INTERFACE_SCALES.end());
}

/// From right to left.
pub(super) fn camera_buttons(ui: &mut Ui, Controls { recorder, desert, .. }: &mut Controls) {
    if let Some(time) = recorder.recording_time() {
        let label = format!("⏹ {}:{:02}", time.as_secs() / 60, time.as_secs() % 60);
        let stop = ui.add(egui::Button::new(RichText::new(label).color(ink(ui).warning)));
        log_place("Stop recording", &stop);
        if stop.on_hover_text("Stop recording, and save. (F9)").clicked() {
            recorder.stop();
        }
    } else {
        drop_down(ui, "Record", "Film the window, into your folder of pictures.", |ui| {
            for (extension, label, help) in [
                ("gif", "GIF", "An animation for slides and web pages. (F9)"),
                ("png", "Numbered PNGs", "Every frame as a picture, in a folder of their own."),
                ("mp4", "MP4", "A small film of good quality."),
            ] {
                let choice = ui
                    .add_enabled_ui(extension != "mp4" || Movie::can_write_mp4(), |ui| toggle(ui, label, help, false));
                choice.response.on_disabled_hover_text("MP4 needs the program ffmpeg on the PATH.");
                if choice.inner {
                    recorder.start(extension, &mut desert.notices);
                    ui.close();
                }
            }
        });
    }
    if button(ui, "📷", "Save a screenshot in your folder of pictures. (F12)") {
        recorder.take_screenshot();
    }
}
