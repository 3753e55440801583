//! Says that the simulation has panicked, and offers the last good field.

use bevy::prelude::*;
use bevy_egui::egui::RichText;

use crate::panic::Panic;
use crate::session::{Command, Event, Restart};
use crate::viewer::platform::{FilePicker, Purpose};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::RootUi;
use crate::viewer::ui::format::grouped;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{button, primary_button, sheet};

pub(super) fn show(
    ui: Res<RootUi>,
    snapshot: Res<Snapshot>,
    mut events: MessageReader<Event>,
    mut shown: Local<Option<Panic>>,
    mut picker: ResMut<FilePicker>,
    mut session: SessionCommands,
) {
    for event in events.read() {
        if let Event::Panicked(panic) = event {
            *shown = Some(panic.clone());
        }
    }
    let Some(panic) = &*shown else { return };
    let is_open = sheet(&ui, "The simulation stopped", |ui| {
        ui.set_width(440.0);
        ui.label("This is a fault in Barchan, and not something that you did:");
        ui.label(RichText::new(panic.to_string()).color(palette(ui).warning));
        ui.add_space(4.0);
        ui.label(format!(
            "The desert is paused at the last good field, step {}. If the fault comes back, save that field and send it \
             with a report.",
            grouped(snapshot.step() as f64)
        ));
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let keeps = primary_button(ui, "Keep this field", "Stay paused here. Play goes on from this step.");
            let saves = button(ui, "Save it…", "Save the last good field in a file.");
            let restarts = button(ui, "Start again", "Start again from step 0, keeping your settings.");
            if saves {
                picker.ask(Purpose::Save);
            }
            if restarts {
                session.write(Command::Restart(Restart::Unchanged));
            }
            if keeps || saves || restarts {
                ui.close();
            }
        });
    });
    shown.take_if(|_| !is_open);
}
