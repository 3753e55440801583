//! Asks the user for a file's name, and then opens, saves or exports.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};
use egui_file_dialog::{DialogState, FileDialog};

use super::files::FileReader;
use crate::storage::{export, saved};
use crate::viewer::notices::Notices;
use crate::viewer::schedule::UiSet;
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::focus::claim_keyboard;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<FilePicker>().add_systems(EguiPrimaryContextPass, show_dialog.in_set(UiSet::Sheets));
}

#[derive(Clone, Copy)]
pub(in crate::viewer) enum Purpose {
    Open,
    Save,
    Export { extension: &'static str },
}

#[derive(Resource, Default)]
pub(in crate::viewer) struct FilePicker {
    dialog: Option<(Purpose, FileDialog)>,
    /// Where the last dialog ended.
    folder: Option<PathBuf>,
}

impl FilePicker {
    pub fn ask(&mut self, purpose: Purpose) {
        let dialog = FileDialog::new().anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]).default_size([680.0, 400.0]);
        let dialog = self.folder.clone().into_iter().fold(dialog, FileDialog::initial_directory);
        let mut dialog = match purpose {
            Purpose::Open => dialog.title("Open a field, scenario, lesson, wind record or terrain"),
            Purpose::Save => dialog.title("Save the field").default_file_name("field.barchan"),
            Purpose::Export { extension } => {
                dialog.title("Export the surface").default_file_name(&format!("dunes.{extension}"))
            }
        };
        match purpose {
            Purpose::Open => dialog.pick_file(),
            Purpose::Save | Purpose::Export { .. } => dialog.save_file(),
        }
        self.dialog = Some((purpose, dialog));
    }

    /// Shows the dialog, if one is open. Returns the file that has just been picked.
    fn update(&mut self, context: &egui::Context) -> Option<(Purpose, PathBuf)> {
        let (purpose, mut dialog) = self.dialog.take()?;
        // Its text boxes are black in any theme, so the light theme's dark letters would not show in them.
        let own_style = context.global_style();
        context.set_global_style(context.style_of(egui::Theme::Dark));
        dialog.update(context);
        context.set_global_style(own_style);
        if let Some(path) = dialog.take_picked() {
            self.folder = path.parent().map(Path::to_owned);
            return Some((purpose, path));
        }
        if !matches!(dialog.state(), DialogState::Cancelled | DialogState::Closed) {
            claim_keyboard(context);
            self.dialog = Some((purpose, dialog));
        }
        None
    }
}

fn show_dialog(
    ui: Res<RootUi>,
    snapshot: Res<Snapshot>,
    mut picker: ResMut<FilePicker>,
    mut reader: ResMut<FileReader>,
    mut notices: ResMut<Notices>,
) {
    let Some((purpose, path)) = picker.update(ui.ctx()) else { return };
    let (field, done) = (snapshot.first().clone(), format!("Saved {}", path.display()));
    match purpose {
        Purpose::Open => reader.open(path),
        Purpose::Save => {
            let snapshot = snapshot.0.clone();
            notices.report_on(move || saved::write_with_strata(&path, field.run(), &snapshot.strata()).map(|()| done));
        }
        Purpose::Export { .. } => notices.report_on(move || {
            let remarks = export::write_run(&path, field.run());
            remarks.map(|remarks| remarks.into_iter().fold(done, |text, remark| text + "\n" + &remark.text))
        }),
    }
}
