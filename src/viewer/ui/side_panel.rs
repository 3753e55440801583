//! The side panel: Wind, Sand, Plants and View, and folds for the rest.

use bevy_egui::egui::{self, RichText, Ui};

use super::theme::{self, FAINT, LEAF, SAND, TEXT};
use super::widgets::{
    Scale, button, grouped, heading, height_unit, menu, parameter_box, parameter_slider, row, slider, toggle,
};
use super::{Controls, wind_panel};
use crate::sim::parameters::{PARAMETERS, Parameter, Timing};
use crate::sim::{Edges, Edit};
use crate::viewer::desert::Desert;
use crate::viewer::overlay::Overlay;

const WIDTH: f32 = 300.0;
const SIZES: [(usize, usize); 8] =
    [(128, 128), (256, 256), (512, 512), (1024, 512), (1024, 1024), (2048, 2048), (4096, 4096), (1024, 1)];

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    // At a fractional scale, a line of sky would show between this panel and the bar above it.
    let corner = ui.available_rect_before_wrap().right_top();
    ui.painter().hline(corner.x - WIDTH..=corner.x, corner.y, egui::Stroke::new(2.0, theme::PANEL));
    egui::Panel::right("side panel").resizable(false).exact_size(WIDTH).frame(theme::panel()).show(ui, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let sections: [fn(&mut Ui, &mut Controls); 4] =
                [|ui, controls| wind_panel::show(ui, controls.desert), sand, plants, view];
            for section in sections {
                ui.scope(|ui| section(ui, controls));
                ui.separator();
            }
            let fold = ui.collapsing("Model, size and seed", |ui| start(ui, controls.desert));
            super::widgets::log_place(
                "Model, size and seed",
                &fold.header_response.on_hover_text("Changing any of these restarts the desert."),
            );
            let fold = ui.collapsing("Advanced", |ui| constants(ui, controls.desert));
            super::widgets::log_place(
                "Advanced",
                &fold.header_response.on_hover_text("The model's own constants, as the papers name them."),
            );
        });
    });
}

fn sand(ui: &mut Ui, Controls { desert, .. }: &mut Controls) {
    heading(ui, "Sand", SAND);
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
                ui.label(RichText::new(name).small().color(FAINT));
                ui.label(RichText::new(&amount).size(if amount.len() > 10 { 8.5 } else { 11.5 }));
            }
        });
    });
    ledger.response.on_hover_text(format!("The ledger, in{unit}. No sand is ever made or lost in between."));
}

fn plants(ui: &mut Ui, Controls { desert, .. }: &mut Controls) {
    heading(ui, "Plants", LEAF);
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

fn view(ui: &mut Ui, Controls { style, rig, .. }: &mut Controls) {
    heading(ui, "View", TEXT);
    let (help, choices) = (style.overlay.help(), Overlay::ALL.map(|overlay| (overlay, overlay.label())));
    if let Some(overlay) = row(ui, "Overlay", help, |ui| menu(ui, "Overlay", help, style.overlay.label(), choices)) {
        style.overlay = overlay;
    }
    let help = "Stretches heights. At 1 the slopes are true.";
    if let Some(scale) = slider(ui, "Height", help, style.vertical_scale.into(), &Scale::even(1.0..=5.0, 1, " ×")) {
        style.vertical_scale = scale.clamp(0.1, 20.0) as f32;
    }
    ui.horizontal(|ui| {
        if toggle(ui, "Map", "Look straight down, with north up. (M)", rig.is_map) {
            rig.set_map(!rig.is_map);
        }
        style.shows_streaks ^= toggle(ui, "Streaks", "Show the wind as drifting streaks.", style.shows_streaks);
        style.shows_crests ^=
            toggle(ui, "Crests", "Draw the measured crest lines, with a dot where each ends.", style.shows_crests);
        if button(ui, "Reset view", "Bring the whole desert back into view. (V)") {
            rig.go_home();
        }
    });
}

fn start(ui: &mut Ui, desert: &mut Desert) {
    for key in ["model", "sand.start", "ground.shape"] {
        if let Ok(parameter) = Parameter::named(key)
            && let Some(value) =
                row(ui, parameter.label, parameter.help, |ui| parameter_box(ui, parameter, &desert.settings))
        {
            desert.restart_with(|settings| parameter.set(settings, &value));
        }
    }
    let describe =
        |(width, height)| if height == 1 { format!("{width}, one dimension") } else { format!("{width} × {height}") };
    let (lattice, help) = (&desert.settings.lattice, "The number of cells, west to east and north to south.");
    let current = describe((lattice.width, lattice.height));
    if let Some(size) =
        row(ui, "Size", help, |ui| menu(ui, "Size", help, &current, SIZES.map(|size| (size, describe(size)))))
    {
        desert.restart_with(|settings| {
            (settings.lattice.width, settings.lattice.height) = size;
            Ok(())
        });
    }
    let help = "The same seed, settings and edits always give the same desert.";
    let mut seed = desert.settings.seed;
    row(ui, "Seed", help, |ui| {
        ui.add(egui::DragValue::new(&mut seed).speed(0.05).update_while_editing(false)).on_hover_text(help);
        if button(ui, "Next", "Restart with the next seed. (N)") {
            seed = seed.wrapping_add(1);
        }
    });
    if seed != desert.settings.seed {
        desert.restart_with_seed(seed);
    }
}

fn constants(ui: &mut Ui, desert: &mut Desert) {
    let model = desert.settings.model.name();
    egui::Grid::new("constants").num_columns(2).show(ui, |ui| {
        for parameter in
            PARAMETERS.iter().filter(|parameter| parameter.key.starts_with(model) || parameter.key == "lattice.cell_m")
        {
            ui.label(parameter.label).on_hover_text(parameter.help);
            match (parameter_box(ui, parameter, &desert.settings), parameter.timing) {
                (Some(value), Timing::Live) => desert.edit(Edit::Set(parameter.key.to_owned(), value)),
                (Some(value), Timing::AtStart) => desert.restart_with(|settings| parameter.set(settings, &value)),
                (None, _) => {}
            }
            ui.end_row();
        }
    });
}
