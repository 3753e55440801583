//! The top bar: presets, play and pause, speed, and the time.

use std::sync::LazyLock;

use bevy_egui::egui::{self, Align, Layout, RichText, Slider, Ui};

use super::Controls;
use super::theme::{self, FAINT, SAND};
use super::widgets::{button, grouped, log_place, toggle};
use crate::scenario::{Scenario, preset_names};
use crate::viewer::desert::{Desert, TOP_SPEED};

/// Bishop et al. 2002, equation 2.
const STEPS_PER_YEAR: f64 = 4.0;
/// The gallery's columns, by the start of a preset's name. The first takes all the others.
const COLUMNS: [(&str, &[&str]); 4] = [
    ("Dune types", &[]),
    ("Werner; Momiji et al.", &["werner-", "momiji-"]),
    ("Bishop et al.", &["bishop-"]),
    ("Nishimori et al.; with Tanaka", &["nishimori-", "tanaka-"]),
];

static PRESETS: LazyLock<Vec<(&str, Scenario)>> =
    LazyLock::new(|| preset_names().filter_map(|name| Some((name, Scenario::preset(name).ok()?))).collect());

pub(super) fn show(ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) {
    egui::Panel::top("top bar").resizable(false).frame(theme::panel()).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().interact_size.y = 24.0;
            ui.label(RichText::new("Barchan").size(18.0).color(SAND));
            ui.add_space(6.0);
            let presets = ui.menu_button("Presets ⏷", |ui| gallery(ui, desert));
            log_place("Presets", &presets.response.on_hover_text("Start from another kind of dune, or from a figure in a paper."));
            ui.separator();
            let play = egui::Button::new(if desert.is_playing { "⏸ Pause" } else { "▶ Play" }).min_size(egui::vec2(76.0, 0.0));
            let play = ui.add(play).on_hover_text("Run or stop the wind. (Space)");
            log_place("Play", &play);
            if play.clicked() {
                desert.toggle_playing();
            }
            if button(ui, "Step", "Pause, and take one step. (.)") {
                desert.step_once();
            }
            if button(ui, "Restart", "Start again from step 0, keeping your settings. (R)") {
                desert.restart();
            }
            ui.separator();
            speed(ui, desert);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                panels.shows_help ^= toggle(ui, "Help", "The mouse and keyboard controls. (H)", panels.shows_help);
                panels.shows_measurements ^= toggle(ui, "Measure", "Live measurements and plots. (P)", panels.shows_measurements);
                ui.separator();
                let step = desert.step() as f64;
                ui.label(format!("step {}  ·  year {}", grouped(step), grouped((step / STEPS_PER_YEAR).floor())))
                    .on_hover_text("Years are a guide only: Bishop et al. (2002) count four steps to a year, with cells of one metre.");
            });
        });
    });
}

fn speed(ui: &mut Ui, desert: &mut Desert) {
    let help = "Steps a second. At the right-hand end the desert runs as fast as it can. (+ and −)";
    ui.label("Speed").on_hover_text(help);
    ui.spacing_mut().slider_width = 120.0;
    ui.spacing_mut().interact_size.y = 20.0;
    let slider = Slider::new(&mut desert.speed, 1.0..=TOP_SPEED).logarithmic(true).integer().show_value(false);
    log_place("Speed", &ui.add(slider).on_hover_text(help));
    let (wanted, achieved) = (desert.speed, desert.achieved_speed);
    let achieved_text = if achieved < 10.0 { format!("{achieved:.1}") } else { grouped(achieved) };
    let text = match (wanted >= TOP_SPEED, desert.is_playing && achieved > 0.0) {
        (true, true) => format!("flat out: {achieved_text} steps a second"),
        (true, false) => "flat out".to_owned(),
        (false, true) if achieved < 0.8 * wanted - 1.0 => format!("{achieved_text} of {wanted:.0} steps a second"),
        (false, _) => format!("{wanted:.0} steps a second"),
    };
    ui.label(RichText::new(text).color(FAINT)).on_hover_text(help);
}

fn gallery(ui: &mut Ui, desert: &mut Desert) {
    let column_of = |name: &str| {
        COLUMNS.iter().position(|(_, starts)| starts.iter().any(|start| name.starts_with(start))).unwrap_or(0)
    };
    let room = ui.ctx().viewport_rect().size() - egui::vec2(130.0, 70.0);
    ui.set_max_width(room.x);
    egui::ScrollArea::both().max_width(room.x).max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.horizontal_top(|ui| {
            for (column, (title, _)) in COLUMNS.iter().enumerate() {
                ui.vertical(|ui| {
                    ui.label(RichText::new(*title).color(SAND));
                    for (name, preset) in PRESETS.iter().filter(|(name, _)| column_of(name) == column) {
                        let entry = ui.selectable_label(preset.title == desert.scenario.title, &preset.title);
                        log_place(name, &entry);
                        if entry
                            .on_hover_text(format!("{}\n\n{}\nbarchan {name}", preset.about, preset.citation))
                            .clicked()
                        {
                            desert.open(preset.clone());
                            ui.close();
                        }
                    }
                });
                ui.add_space(10.0);
            }
        });
    });
}
