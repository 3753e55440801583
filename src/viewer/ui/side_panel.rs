//! The side panel. Its first tab has Wind, Sand, Plants and View.

use bevy_egui::egui::{self, RichText, Ui};

use super::theme::{self, ink};
use super::widgets::{
    Scale, button, grouped, heading, height_unit, log_place, menu, parameter_slider, row, slider, toggle,
};
use super::{Controls, compare, regime_map, setup, wind_panel};
use crate::sim::parameters::Parameter;
use crate::sim::{Edges, Edit};
use crate::viewer::overlay::Overlay;
use crate::viewer::preferences::VERTICAL_SCALES;

const WIDTH: f32 = 300.0;

/// Which of `TABS` is open.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Tab(usize);

type Contents = fn(&mut Ui, &mut Controls);

const TABS: [(&str, &str, Contents); 4] = [
    ("Desert", "Wind, sand, plants and the view.", desert),
    ("Regimes", "A map of which dunes form where.", regime_map::show),
    ("Compare", "Two fields side by side, with one difference.", compare::show),
    ("Model", "The model, its size and seed, and its constants.", setup::show),
];

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    // At a fractional scale, a line of sky would show between this panel and the bar above it.
    let corner = ui.available_rect_before_wrap().right_top();
    ui.painter().hline(corner.x - WIDTH..=corner.x, corner.y, egui::Stroke::new(2.0, ink(ui).panel));
    egui::Panel::right("side panel").resizable(false).exact_size(WIDTH).frame(theme::panel(ui)).show(ui, |ui| {
        ui.horizontal(|ui| {
            for (tab, (label, help, _)) in TABS.into_iter().enumerate() {
                let response = ui.selectable_value(&mut controls.panels.tab, Tab(tab), label);
                log_place(label, &response.on_hover_text(help));
            }
        });
        ui.separator();
        let (label, _, contents) = TABS[controls.panels.tab.0];
        egui::ScrollArea::vertical().id_salt(label).auto_shrink(false).show(ui, |ui| contents(ui, controls));
    });
}

fn desert(ui: &mut Ui, controls: &mut Controls) {
    ui.scope(|ui| wind_panel::show(ui, controls.desert));
    for section in [sand, plants, view] {
        ui.separator();
        ui.scope(|ui| section(ui, controls));
    }
}

fn sand(ui: &mut Ui, Controls { desert, .. }: &mut Controls) {
    heading(ui, "Sand", ink(ui).sand);
    let unit = height_unit(&desert.settings);
    parameter_slider(ui, desert, "sand.depth", &Scale { range: 0.0..=40.0, power: 2.0, decimals: 1, unit });
    let edges = desert.settings.lattice.edges;
    let help = Parameter::named("lattice.edges").map_or("", |parameter| parameter.help);
    row(ui, "Edges", help, |ui| {
        for (choice, label) in [(Edges::Periodic, "Periodic"), (Edges::Open, "Open")] {
            if toggle(ui, label, help, edges == choice) && edges != choice {
                desert.edit(Edit::choice("lattice.edges", choice.name()));
            }
        }
    });
    let inflow = ui.add_enabled_ui(edges == Edges::Open, |ui| {
        parameter_slider(ui, desert, "sand.inflow", &Scale { range: 0.0..=10.0, power: 1.5, decimals: 1, unit });
    });
    inflow.response.on_disabled_hover_text("Sand can blow in only when the edges are open.");
    let ledger = desert.status.as_ref().map(|status| status.ledger).unwrap_or_default();
    let [start, added, removed, now] = [ledger.start, ledger.added, ledger.removed, ledger.now].map(grouped);
    let ledger = ui.vertical(|ui| {
        ui.columns(4, |columns| {
            for (ui, (name, amount)) in
                columns.iter_mut().zip([("start", start), ("+ added", added), ("− removed", removed), ("= now", now)])
            {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.label(RichText::new(name).small().weak());
                ui.label(RichText::new(&amount).size(if amount.len() > 10 { 8.5 } else { 11.5 }));
            }
        });
    });
    ledger.response.on_hover_text(format!("The ledger, in{unit}. No sand is ever made or lost in between."));
}

fn plants(ui: &mut Ui, Controls { desert, .. }: &mut Controls) {
    heading(ui, "Plants", ink(ui).leaf);
    // Plants tell from about 0.03 to 0.07, so that range gets most of the slider.
    parameter_slider(ui, desert, "plants.growth", &Scale { range: 0.0..=0.1, power: 1.0, decimals: 3, unit: "" });
    parameter_slider(ui, desert, "plants.hardiness", &Scale { range: 0.25..=4.0, power: 2.3, decimals: 2, unit: " ×" });
    row(ui, "", "", |ui| {
        if button(ui, "Sow", "Scatter clumps of plants. They last only if there is growth.") {
            desert.edit(Edit::Sow);
        }
        if button(ui, "Clear", "Remove every plant.") {
            desert.edit(Edit::ClearPlants);
        }
    });
}

fn view(ui: &mut Ui, Controls { preferences, rig, .. }: &mut Controls) {
    heading(ui, "View", ink(ui).text);
    let (help, choices) = (preferences.overlay.help(), Overlay::ALL.map(|overlay| (overlay, overlay.label())));
    if let Some(overlay) =
        row(ui, "Overlay", help, |ui| menu(ui, "Overlay", help, preferences.overlay.label(), choices))
    {
        preferences.overlay = overlay;
    }
    let help = "Stretches heights. At 1 the slopes are true.";
    if let Some(scale) = slider(ui, "Height", help, preferences.vertical_scale.into(), &Scale::even(1.0..=5.0, 1, " ×"))
    {
        preferences.vertical_scale = (scale as f32).clamp(*VERTICAL_SCALES.start(), *VERTICAL_SCALES.end());
    }
    ui.horizontal(|ui| {
        if toggle(ui, "Map", "Look straight down, with north up. (M)", rig.is_map) {
            rig.set_map(!rig.is_map);
        }
        preferences.streaks ^= toggle(ui, "Streaks", "Show the wind as drifting streaks.", preferences.streaks);
        preferences.crests ^=
            toggle(ui, "Crests", "Draw the measured crest lines, with a dot where each ends.", preferences.crests);
        if button(ui, "Reset view", "Bring the whole desert back into view. (V)") {
            rig.go_home();
        }
    });
}
