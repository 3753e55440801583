//! The top bar: what to open, play and pause, speed, and the time.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Slider, Ui};

use super::sheets::{OpenSheet, Sheet};
use super::{display, files, measurements};
use crate::session::{Command, Restart};
use crate::viewer::clock::{Speed, TOP_SPEED};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::format::{duration, grouped};
use crate::viewer::ui::theme::{self, palette};
use crate::viewer::ui::widgets::{button, log_rect};
use crate::viewer::ui::{InUi, embed, with_root_ui};

/// A narrower window leaves out the words that the bar can do without.
const ROOMY_WIDTH: f32 = 1254.0;

fn is_roomy(ui: &Ui) -> bool {
    ui.ctx().viewport_rect().width() >= ROOMY_WIDTH
}

pub(super) fn show(world: &mut World) {
    with_root_ui(world, |world, ui| {
        egui::Panel::top("top bar").resizable(false).frame(theme::panel(ui)).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().interact_size.y = 24.0;
                ui.spacing_mut().item_spacing.x = 5.0;
                left_side(world, ui);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| right_side(world, ui));
            });
        });
    });
}

fn left_side(world: &mut World, ui: &mut Ui) {
    if is_roomy(ui) {
        ui.label(RichText::new("Barchan ").size(18.0).color(palette(ui).sand));
    }
    let help = "Choose another desert to watch, or a figure from a paper. (G)";
    sheet_button(world, ui, Sheet::Gallery, "Gallery", help);
    sheet_button(world, ui, Sheet::Lessons, "Lessons", "Predict, try, and see what happens. (L)");
    embed(world, ui, files::show_menu);
    ui.separator();
    embed(world, ui, show_playback_buttons);
    ui.separator();
    embed(world, ui, show_speed);
}

/// From right to left.
fn right_side(world: &mut World, ui: &mut Ui) {
    sheet_button(world, ui, Sheet::Help, "Help", "The mouse and keyboard controls. (H)");
    embed(world, ui, display::show_menu);
    embed(world, ui, display::show_camera_buttons);
    embed(world, ui, measurements::show_button);
    ui.separator();
    embed(world, ui, show_time);
}

fn sheet_button(world: &mut World, ui: &mut Ui, sheet: Sheet, label: &str, help: &str) {
    if button(ui, label, help) {
        world.resource_mut::<OpenSheet>().0 = Some(sheet);
    }
}

fn show_playback_buttons(InMut(ui): InUi, snapshot: Res<Snapshot>, mut session: SessionCommands) {
    let play =
        egui::Button::new(if snapshot.is_playing { "⏸ Pause" } else { "▶ Play" }).min_size(egui::vec2(72.0, 0.0));
    let play = ui.add(play).on_hover_text("Run or stop the wind. (Space)");
    log_rect("Play", &play);
    if play.clicked() {
        session.write(Command::SetPlaying(!snapshot.is_playing));
    }
    if button(ui, "Step", "Pause, and take one step. (.)") {
        session.write(Command::StepOnce);
    }
    if button(ui, "Restart", "Start again from step 0, keeping your settings. (R)") {
        session.write(Command::Restart(Restart::Unchanged));
    }
}

fn show_speed(InMut(ui): InUi, snapshot: Res<Snapshot>, mut speed: ResMut<Speed>) {
    let help = "Steps a second. At the right-hand end the desert runs as fast as it can. (+ and −)";
    ui.label("Speed").on_hover_text(help);
    ui.spacing_mut().slider_width = if is_roomy(ui) { 90.0 } else { 70.0 };
    ui.spacing_mut().interact_size.y = 20.0;
    let (mut wanted, achieved) = (speed.wanted(), speed.achieved);
    let slider = Slider::new(&mut wanted, 1.0..=TOP_SPEED).logarithmic(true).integer().show_value(false);
    log_rect("Speed", &ui.add(slider).on_hover_text(help));
    if wanted != speed.wanted() {
        speed.set(wanted);
    }
    let achieved_text = if achieved < 10.0 { format!("{achieved:.1}") } else { grouped(achieved) };
    let unit = if is_roomy(ui) { " steps a second" } else { "/s" };
    let text = match (speed.is_unlimited(), snapshot.is_playing && achieved > 0.0) {
        (true, true) => format!("{achieved_text}{unit}"),
        (true, false) => "flat out".to_owned(),
        (false, true) if achieved < 0.8 * wanted - 1.0 => format!("{achieved_text} of {wanted:.0}{unit}"),
        (false, _) => format!("{wanted:.0}{unit}"),
    };
    ui.weak(text).on_hover_text(help);
}

fn show_time(InMut(ui): InUi, snapshot: Res<Snapshot>) {
    let field = snapshot.first();
    let (mut time, mut help) = (format!("step {}", grouped(field.step() as f64)), field.model().years_note);
    if !field.years().is_finite() {
        help = "There is no real time to give: these rules have moved sand in a wind that would really move none.";
    } else if field.step() > 0 {
        time += &format!(" · {}", duration(field.years()));
    }
    ui.add(egui::Label::new(time).truncate()).on_hover_text(help);
}
