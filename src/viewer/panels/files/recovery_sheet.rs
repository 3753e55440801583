//! Offers the field that a crash left behind.

use bevy::prelude::*;

use crate::viewer::platform::{FileReader, RecoveredField};
use crate::viewer::ui::RootUi;
use crate::viewer::ui::widgets::{button, sheet};

pub(super) fn show(
    ui: Res<RootUi>,
    field: If<Res<RecoveredField>>,
    mut reader: ResMut<FileReader>,
    mut commands: Commands,
) {
    let is_open = sheet(&ui, "Your last field", |ui| {
        ui.set_width(380.0);
        ui.label("Barchan did not close properly last time. The field was saved shortly before.");
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            if button(ui, "Open it", "Go on from that field.") {
                field.open(&mut reader);
                ui.close();
            }
            if button(ui, "Discard it", "Delete that field for good.") {
                field.discard();
                ui.close();
            }
        });
    });
    if !is_open {
        commands.remove_resource::<RecoveredField>();
    }
}
