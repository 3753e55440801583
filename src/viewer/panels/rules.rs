//! The switch that chooses the rules.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::session::Command;
use crate::sim::{Description, Edit, ModelKind, Settings};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::focus::reveal;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::log_rect;

const BUTTON_HEIGHT: f32 = 26.0;

pub(super) fn describe(model: ModelKind) -> Description {
    Settings { model, ..Settings::default() }.description()
}

fn help(kind: ModelKind) -> String {
    let model = describe(kind);
    let what = if model.is_physical {
        "The physics of wind and grains, which gives dunes their true shapes and speeds."
    } else if model.has_whole_heights {
        "Simple rules that move the sand in small blocks, called slabs, one at a time."
    } else {
        "Simple rules that move all the sand at once, as a smooth sheet."
    };
    let (name, papers) = (kind.name(), model.papers);
    format!("{what} The dunes that are there keep their size. Undo goes back.\n\nThe {name} model, after {papers}.")
}

pub(super) fn show(InMut(ui): InUi, snapshot: Res<Snapshot>, mut session: SessionCommands) {
    ui.horizontal(|ui| {
        ui.label("Rules").on_hover_text("Which model moves the sand.");
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.visuals_mut().selection.bg_fill = palette(ui).tint(palette(ui).sand);
        let count = ModelKind::ALL.len() as f32;
        // Fractions could add up to more than the panel, which would then shift.
        let size = egui::vec2(((ui.available_width() - 2.0 * (count - 1.0)) / count).floor(), BUTTON_HEIGHT);
        for &model in ModelKind::ALL {
            let (description, is_chosen) = (describe(model), model == snapshot.settings().model);
            let response = ui.add_sized(size, egui::Button::new(description.title).selected(is_chosen));
            log_rect(description.title, &response);
            reveal(&response);
            if response.on_hover_text(help(model)).clicked() {
                session.write(Command::Edit(Edit::Rules(model)));
            }
        }
    });
}
