//! The tab for the model, its size and seed, and its constants.

use bevy_egui::egui::{self, Ui};

use super::Controls;
use super::theme::ink;
use super::widgets::{button, heading, log_place, menu, parameter_box, row};
use crate::scenario::Scenario;
use crate::sim::Edit;
use crate::sim::parameters::{PARAMETERS, Parameter, Timing};
use crate::viewer::desert::Desert;

const SIZES: [(usize, usize); 8] =
    [(128, 128), (256, 256), (512, 512), (1024, 512), (1024, 1024), (2048, 2048), (4096, 4096), (1024, 1)];

pub(super) fn show(ui: &mut Ui, Controls { desert, .. }: &mut Controls) {
    heading(ui, "Model, size and seed", ink(ui).sand);
    ui.weak("Changing any of these restarts the desert.");
    start(ui, desert);
    ui.separator();
    let fold = ui.collapsing("Advanced", |ui| constants(ui, desert));
    log_place("Advanced", &fold.header_response.on_hover_text("The model's own constants, as the papers name them."));
}

fn start(ui: &mut Ui, desert: &mut Desert) {
    let has_terrain = desert.scenario.site.is_some();
    for key in ["model", "sand.start"].into_iter().chain((!has_terrain).then_some("ground.shape")) {
        if let Ok(parameter) = Parameter::named(key)
            && let Some(value) =
                row(ui, parameter.label, parameter.help, |ui| parameter_box(ui, parameter, &desert.settings))
        {
            desert.restart_with(|settings| parameter.set(settings, &value));
        }
    }
    if has_terrain {
        terrain(ui, desert)
    } else {
        size(ui, desert)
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

fn size(ui: &mut Ui, desert: &mut Desert) {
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
}

fn describe((width, height): (usize, usize)) -> String {
    if height == 1 { format!("{width}, one dimension") } else { format!("{width} × {height}") }
}

/// Terrain from a file takes the place of both the ground's shape and the size.
fn terrain(ui: &mut Ui, desert: &mut Desert) {
    let (lattice, help) = (&desert.settings.lattice, "The terrain's file sets the ground and the size.");
    let size = describe((lattice.width, lattice.height));
    row(ui, "Ground", help, |ui| ui.label(format!("from a file, {size}")).on_hover_text(help));
    if row(ui, "", help, |ui| button(ui, "Leave the terrain", "Restart without it, to choose a ground and a size.")) {
        match Scenario::clone(&desert.scenario).without_terrain() {
            Ok(scenario) => {
                desert.open(Scenario { title: "Your desert".into(), about: String::new(), ..scenario }.into())
            }
            Err(error) => desert.notices.warn(error),
        }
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
