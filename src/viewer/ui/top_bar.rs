//! The top bar: what to open, play and pause, speed, and the time.

use bevy_egui::egui::{self, Align, Layout, RichText, Slider, Ui};

use super::theme::{self, ink};
use super::widgets::{button, drop_down, grouped, log_place, toggle};
use super::{Controls, Sheet, display, files};
use crate::viewer::desert::{Desert, TOP_SPEED};

/// Bishop et al. 2002, equation 2.
pub(super) const STEPS_PER_YEAR: f64 = 4.0;
/// A narrower bar leaves out the words that it can do without.
const ROOMY_WIDTH: f32 = 1230.0;

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    egui::Panel::top("top bar").resizable(false).frame(theme::panel(ui)).show(ui, |ui| {
        let is_roomy = ui.available_width() >= ROOMY_WIDTH;
        ui.horizontal(|ui| {
            ui.spacing_mut().interact_size.y = 24.0;
            ui.spacing_mut().item_spacing.x = 5.0;
            if is_roomy {
                ui.label(RichText::new("Barchan ").size(18.0).color(ink(ui).sand));
            }
            for (sheet, label, help) in [
                (Sheet::Gallery, "Gallery", "Start from another kind of dune, or from a figure in a paper. (G)"),
                (Sheet::Lessons, "Lessons", "Predict, try, and see what happens. (L)"),
            ] {
                if button(ui, label, help) {
                    controls.panels.sheet = Some(sheet);
                }
            }
            files::menu(ui, controls);
            ui.separator();
            transport(ui, controls.desert);
            ui.separator();
            speed(ui, controls.desert, is_roomy);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if button(ui, "Help", "The mouse and keyboard controls. (H)") {
                    controls.panels.sheet = Some(Sheet::Help);
                }
                drop_down(ui, "Display", "Full screen, theme and scale, for a projector.", |ui| {
                    display::menu(ui, controls.preferences)
                });
                display::camera_buttons(ui, controls);
                let is_measuring = controls.panels.shows_measurements && controls.desert.cut.is_none();
                if toggle(ui, "Measure", "Live measurements and plots. (P)", is_measuring) {
                    toggle_measurements(controls);
                }
                ui.separator();
                let step = controls.desert.step() as f64;
                let time = format!("step {} · year {}", grouped(step), grouped((step / STEPS_PER_YEAR).floor()));
                ui.add(egui::Label::new(time).truncate()).on_hover_text(
                    "Years are a guide only: Bishop et al. (2002) count four steps to a year, with cells of one metre.",
                );
            });
        });
    });
}

/// The measurements take the place of a cross-section.
pub(super) fn toggle_measurements(Controls { desert, panels, .. }: &mut Controls) {
    panels.shows_measurements = desert.cut.is_some() || !panels.shows_measurements;
    desert.set_cut(None);
}

fn transport(ui: &mut Ui, desert: &mut Desert) {
    let play = egui::Button::new(if desert.is_playing { "⏸ Pause" } else { "▶ Play" }).min_size(egui::vec2(72.0, 0.0));
    let play = ui.add(play).on_hover_text("Run or stop the wind. (Space)");
    log_place("Play", &play);
    if play.clicked() {
        desert.set_playing(!desert.is_playing);
    }
    if button(ui, "Step", "Pause, and take one step. (.)") {
        desert.step_once();
    }
    if button(ui, "Restart", "Start again from step 0, keeping your settings. (R)") {
        desert.restart();
    }
}

fn speed(ui: &mut Ui, desert: &mut Desert, is_roomy: bool) {
    let help = "Steps a second. At the right-hand end the desert runs as fast as it can. (+ and −)";
    ui.label("Speed").on_hover_text(help);
    ui.spacing_mut().slider_width = if is_roomy { 90.0 } else { 70.0 };
    ui.spacing_mut().interact_size.y = 20.0;
    let slider = Slider::new(&mut desert.speed, 1.0..=TOP_SPEED).logarithmic(true).integer().show_value(false);
    log_place("Speed", &ui.add(slider).on_hover_text(help));
    let (wanted, achieved) = (desert.speed, desert.achieved_speed);
    let achieved_text = if achieved < 10.0 { format!("{achieved:.1}") } else { grouped(achieved) };
    let unit = if is_roomy { " steps a second" } else { "/s" };
    let text = match (wanted >= TOP_SPEED, desert.is_playing && achieved > 0.0) {
        (true, true) => format!("{achieved_text}{unit}"),
        (true, false) => "flat out".to_owned(),
        (false, true) if achieved < 0.8 * wanted - 1.0 => format!("{achieved_text} of {wanted:.0}{unit}"),
        (false, _) => format!("{wanted:.0}{unit}"),
    };
    ui.weak(text).on_hover_text(help);
}
