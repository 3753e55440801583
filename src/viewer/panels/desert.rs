//! The Sand and Plants sections of the side panel.

use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{RichText, Ui};

use crate::session::{Command, FieldSnapshot, Restart};
use crate::sim::parameters::Parameter;
use crate::sim::{Edges, Edit, Settings, World};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::format::{grouped, metres};
use crate::viewer::ui::slider::{live_slider, parameter_slider};
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{button, folding_heading, menu, row, toggle};

pub(super) fn show_sand(InMut(ui): InUi, snapshot: Res<Snapshot>, mut session: SessionCommands) {
    let (field, settings) = (snapshot.first(), snapshot.settings());
    let help = "What happens at the edges, and the ledger of all the sand that has come and gone.";
    let shows_more = folding_heading(ui, "Sand", palette(ui).sand, help, |_| {});
    // Sand may have been added or blown away since the depth was set, so the slider shows what is there.
    if let Ok(depth) = Parameter::named("sand.depth")
        && let Some(given) = parameter_slider(ui, depth.label, depth.help, field.mean_depth(), depth, settings)
    {
        session.write(Command::Edit(Edit::number(depth.key, given)));
    }
    if let Ok(grain) = Parameter::named("sand.grain_mm")
        && let Some(mm) = parameter_slider(ui, grain.label, grain.help, settings.sand.grain_mm, grain, settings)
    {
        session.write(Command::SetGrain { mm });
    }
    session.write_batch(world(ui, settings).map(|world| Command::Restart(Restart::World(world))));
    if shows_more {
        session.write_batch(edges(ui, settings).map(Command::Edit));
        let inflow = ui.add_enabled_ui(settings.lattice.edges == Edges::Open, |ui| inflow(ui, settings));
        session.write_batch(inflow.inner.map(Command::Edit));
        inflow.response.on_disabled_hover_text("Sand can blow in only when the edges are open.");
        ledger(ui, field);
    }
}

fn edges(ui: &mut Ui, settings: &Settings) -> Option<Edit> {
    let choices = [
        (Edges::Periodic, "Joined", "Sand that leaves one side comes back on the other: periodic boundaries."),
        (Edges::Open, "Open", "Sand that leaves is gone, and more can be blown in."),
    ];
    let mut chosen = None;
    row(ui, "Edges", "What happens to sand at the desert's edge.\n\nIn a scenario this is lattice.edges.", |ui| {
        for (edges, label, help) in choices {
            if toggle(ui, label, help, edges == settings.lattice.edges) {
                chosen = Some(Edit::choice("lattice.edges", edges.name()));
            }
        }
    });
    chosen
}

fn world(ui: &mut Ui, settings: &Settings) -> Option<World> {
    let label = |world: World| world.name()[..1].to_uppercase() + &world.name()[1..];
    let help = "Where the sand lies. Choosing one restarts the desert, with its size and its wind scaled to make the \
                same dunes there: watch the scale bar and the clock.";
    let choices = World::ALL.iter().map(|&world| (world, label(world)));
    row(ui, "World", help, |ui| menu(ui, "World", help, &label(settings.world), choices))
}

fn inflow(ui: &mut Ui, settings: &Settings) -> Option<Edit> {
    let parameter = Parameter::named("sand.inflow").ok()?;
    let help = "Sand blown in over the upwind edge, as a share of what the wind can carry.";
    let given = parameter_slider(ui, parameter.label, help, settings.sand.inflow, parameter, settings)?;
    Some(Edit::number(parameter.key, given))
}

/// The unit that the ledger is shown in, and how many of it one height unit on one cell makes.
fn ledger_unit(field: &FieldSnapshot) -> (&'static str, f64) {
    let cell_m = field.settings().lattice.cell_m;
    let (unit, unit_m3) = match cell_m {
        _ if !field.model().is_physical => return (field.model().height_unit, 1.0),
        ..0.01 => ("mm³", 1e-9),
        ..0.2 => ("litres", 1e-3),
        ..20.0 => ("m³", 1.0),
        _ => ("million m³", 1e6),
    };
    (unit, cell_m * cell_m / unit_m3)
}

fn ledger(ui: &mut Ui, field: &FieldSnapshot) {
    let (ledger, (unit, per_unit)) = (field.ledger, ledger_unit(field));
    let entries =
        [("start", ledger.start), ("+ added", ledger.added), ("− removed", ledger.removed), ("= now", ledger.now)];
    let table = ui.vertical(|ui| {
        ui.label(format!("The ledger, in {unit}"));
        ui.columns(entries.len(), |columns| {
            for (ui, (name, amount)) in columns.iter_mut().zip(entries) {
                let amount = grouped(amount * per_unit);
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.label(RichText::new(name).small().weak());
                ui.label(RichText::new(&amount).size(if amount.len() > 10 { 8.5 } else { 11.5 }));
            }
        });
    });
    table.response.on_hover_text("No sand is ever made or lost in between.");
    if !field.model().is_physical {
        let (depth, each) = (field.mean_depth(), metres(field.settings().height_unit_m()));
        ui.label(RichText::new(format!("The mean depth is {depth:.1} {unit}, each {each} high.")).small().weak());
    }
}

pub(super) fn show_plants(InMut(ui): InUi, snapshot: Res<Snapshot>, mut session: SessionCommands) {
    let shows_more = folding_heading(ui, "Plants", palette(ui).leaf, "How tough the plants are.", |ui| {
        ui.add_space(24.0);
        if button(ui, "Sow", "Scatter clumps of plants. They last only if there is growth.") {
            session.write(Command::Edit(Edit::Sow));
        }
        if button(ui, "Clear", "Remove every plant.") {
            session.write(Command::Edit(Edit::ClearPlants));
        }
    });
    live_slider(ui, "plants.growth", snapshot.settings(), &mut session);
    if shows_more {
        live_slider(ui, "plants.hardiness", snapshot.settings(), &mut session);
    }
}
