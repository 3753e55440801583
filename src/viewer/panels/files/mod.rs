//! The File menu, and what happens to a file once it has been read.

mod recovery_sheet;
mod roses;
mod terrain_sheet;
mod wind_sheet;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::Ui;

use self::terrain_sheet::TerrainSheet;
use self::wind_sheet::WindSheet;
use super::lesson::ActiveLesson;
use super::sheets::OpenSheet;
use crate::formats::export::FORMATS;
use crate::session::{Command, Opening};
use crate::storage::scenario::Opened;
use crate::viewer::notices::Notices;
use crate::viewer::platform::{Clipboard, Contents, FilePicker, FileReader, Purpose};
use crate::viewer::scene::Rig;
use crate::viewer::schedule::UiSet;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::widgets::{button, drop_down};

pub(super) fn plugin(app: &mut App) {
    let sheets = (wind_sheet::show, terrain_sheet::show, recovery_sheet::show);
    app.add_systems(EguiPrimaryContextPass, (use_file, sheets).chain().in_set(UiSet::Sheets));
}

pub(super) fn show_menu(
    InMut(ui): InUi,
    snapshot: Res<Snapshot>,
    mut picker: ResMut<FilePicker>,
    mut clipboard: ResMut<Clipboard>,
    mut notices: ResMut<Notices>,
) {
    drop_down(ui, "File", "Open real winds and ground; save or export this field.", |ui| {
        let help = "A saved field, a scenario, a lesson, a wind record or terrain. You can also drop one on the window. \
                    (Ctrl+O)";
        if entry(ui, "Open…", help) {
            picker.ask(Purpose::Open);
        }
        if entry(ui, "Save field…", "Everything needed to go on from this very step. (Ctrl+S)") {
            picker.ask(Purpose::Save);
        }
        if entry(ui, "Copy scenario", "Copy TOML that replays this run, with your changes and brush strokes.") {
            match clipboard.copy(snapshot.first().run().scenario().to_toml()) {
                Ok(()) => notices.tell("Copied. Paste it into a .toml file, and `barchan run` replays this field."),
                Err(error) => notices.warn(error),
            }
        }
        ui.separator();
        ui.weak("Export the surface as");
        for format in FORMATS {
            let extension = format.extensions[0];
            if entry(ui, &format!("{}…", format.label), &format!("Write a .{extension} file for other programs.")) {
                picker.ask(Purpose::Export { extension });
            }
        }
    });
}

/// A button that closes its menu.
fn entry(ui: &mut Ui, label: &str, help: &str) -> bool {
    let is_chosen = button(ui, label, help);
    if is_chosen {
        ui.close();
    }
    is_chosen
}

fn use_file(
    mut reader: ResMut<FileReader>,
    mut sheet: ResMut<OpenSheet>,
    mut lesson: ResMut<ActiveLesson>,
    mut rig: ResMut<Rig>,
    mut notices: ResMut<Notices>,
    mut session: SessionCommands,
    mut commands: Commands,
) {
    let contents = match reader.take_result() {
        Some(Ok(contents)) => contents,
        Some(Err(error)) => return notices.warn(error),
        None => return,
    };
    sheet.0 = None;
    commands.remove_resource::<WindSheet>();
    commands.remove_resource::<TerrainSheet>();
    match contents {
        Contents::Run(opened) => {
            let Opened { run, scenario, strata, notices: assumptions } = *opened;
            let is_at_start = run.simulation().steps_taken() == 0;
            let opening = Box::new(Opening { scenario, run: Some(run), strata });
            let plays = is_at_start && !opening.is_terrain_as_sand();
            session.write_batch([Command::Open(opening), Command::SetPlaying(plays)]);
            rig.go_home();
            lesson.leave();
            notices.tell_all(&assumptions);
        }
        Contents::Lesson(read) => lesson.begin(read),
        Contents::Wind(file) => commands.insert_resource(WindSheet(*file)),
        Contents::Terrain(file) => commands.insert_resource(TerrainSheet(*file)),
    }
}
