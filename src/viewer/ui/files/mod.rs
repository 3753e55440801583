//! The File menu, and what happens to a file that is opened or dropped.

mod reading;
mod terrain_sheet;
mod wind_sheet;

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Ui};
use egui_file_dialog::{DialogState, FileDialog};

use self::reading::Found;
use super::widgets::{button, drop_down, sheet};
use super::{Controls, lesson};
use crate::formats::export;
use crate::formats::saved;
use crate::live::Opening;
use crate::storage::scenario::Opened;
use crate::viewer::job::Job;
use crate::viewer::recovery;

#[derive(Clone, Copy)]
pub(super) enum Errand {
    Open,
    Save,
    /// With the format's extension.
    Export(&'static str),
}

/// A question about a file, which covers the window until it is answered.
enum Offer {
    Wind(wind_sheet::WindSheet),
    Terrain(terrain_sheet::TerrainSheet),
    Recovered(PathBuf),
}

#[derive(Default)]
pub(super) struct Files {
    dialog: Option<(Errand, FileDialog)>,
    /// Where the last dialog ended.
    folder: Option<PathBuf>,
    reading: Option<Job<Found>>,
    offer: Option<Offer>,
    copying: Option<Job<String>>,
    /// On X11 what was copied lasts only as long as this does.
    clipboard: Option<arboard::Clipboard>,
}

impl Files {
    pub fn offer_recovered(&mut self, field: PathBuf) {
        self.offer = Some(Offer::Recovered(field));
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.offer.is_some()
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_some()
    }

    pub fn open(&mut self, path: PathBuf) {
        self.reading = Some(Job::spawn(move || reading::read(&path)));
    }

    pub fn choose(&mut self, errand: Errand) {
        let dialog = FileDialog::new().anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]).default_size([680.0, 400.0]);
        let dialog = self.folder.clone().into_iter().fold(dialog, FileDialog::initial_directory);
        let mut dialog = match errand {
            Errand::Open => dialog.title("Open a field, scenario, lesson, wind record or terrain"),
            Errand::Save => dialog.title("Save the field").default_file_name("field.barchan"),
            Errand::Export(extension) => {
                dialog.title("Export the surface").default_file_name(&format!("dunes.{extension}"))
            }
        };
        if matches!(errand, Errand::Open) {
            dialog.pick_file()
        } else {
            dialog.save_file()
        }
        self.dialog = Some((errand, dialog));
    }
}

pub(super) fn menu(ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) {
    drop_down(ui, "File", "Open real winds and ground; save or export this field.", |ui| {
        let entry = |ui: &mut Ui, label: &str, help: &str| {
            let is_chosen = button(ui, label, help);
            if is_chosen {
                ui.close();
            }
            is_chosen
        };
        let help = "A saved field, a scenario, a lesson, a wind record or terrain. You can also drop one on the window. (Ctrl+O)";
        if entry(ui, "Open…", help) {
            panels.files.choose(Errand::Open);
        }
        if entry(ui, "Save field…", "Everything needed to go on from this very step. (Ctrl+S)") {
            panels.files.choose(Errand::Save);
        }
        if entry(ui, "Copy scenario", "Copy TOML that replays this run, with your changes and brush strokes.") {
            panels.files.copying = Some(desert.on_copy(|run| Ok(run.scenario().to_toml())));
        }
        ui.separator();
        ui.weak("Export the surface as");
        for &(extension, label) in export::FORMATS {
            if entry(ui, &format!("{label}…"), &format!("Write a .{extension} file for other programs.")) {
                panels.files.choose(Errand::Export(extension));
            }
        }
    });
}

pub(super) fn show(ui: &Ui, controls: &mut Controls) {
    let files = &mut controls.panels.files;
    if let Some(path) = ui.input(|input| input.raw.dropped_files.last().map(|file| file.path().to_owned())) {
        files.open(path);
    }
    run_dialog(ui, controls);
    copy(controls);
    match Job::finish(&mut controls.panels.files.reading) {
        Some(Ok(found)) => take(found, controls),
        Some(Err(error)) => controls.desert.notices.warn(error),
        None => {}
    }
    let Some(mut offer) = controls.panels.files.offer.take() else { return };
    let mut is_answered = false;
    let is_open = match &mut offer {
        Offer::Wind(wind) => sheet(ui, "Wind record", |ui| is_answered = wind.show(ui, controls)),
        Offer::Terrain(terrain) => sheet(ui, "Terrain", |ui| is_answered = terrain.show(ui, controls)),
        Offer::Recovered(field) => sheet(ui, "Your last field", |ui| is_answered = recovered(ui, field, controls)),
    };
    controls.panels.files.offer = Some(offer).filter(|_| is_open && !is_answered);
}

fn run_dialog(ui: &Ui, Controls { desert, panels, .. }: &mut Controls) {
    let files = &mut panels.files;
    let Some((errand, dialog)) = &mut files.dialog else { return };
    // Its text boxes are black in any theme, so the light theme's dark letters would not show in them.
    let own_style = ui.ctx().global_style();
    ui.ctx().set_global_style(ui.ctx().style_of(egui::Theme::Dark));
    dialog.update(ui.ctx());
    ui.ctx().set_global_style(own_style);
    if matches!(dialog.state(), DialogState::Cancelled | DialogState::Closed) {
        files.dialog = None;
        return;
    }
    let (errand, Some(path)) = (*errand, dialog.take_picked()) else { return };
    (files.dialog, files.folder) = (None, path.parent().map(Path::to_owned));
    let saved = format!("Saved {}", path.display());
    let chore = match errand {
        Errand::Open => return files.open(path),
        Errand::Save => {
            desert.on_copy(move |run| saved::write(&path, run).map(|()| saved).map_err(|error| error.to_string()))
        }
        Errand::Export(_) => desert.on_copy(move |run| {
            let notices = export::write(&path, run.simulation(), run.place()).map_err(|error| error.to_string())?;
            Ok(notices.into_iter().fold(saved, |text, notice| text + "\n" + &notice.text))
        }),
    };
    desert.notices.announce(chore);
}

fn copy(Controls { desert, panels, .. }: &mut Controls) {
    let files = &mut panels.files;
    let Some(toml) = Job::finish(&mut files.copying) else { return };
    let copied = toml.and_then(|toml| {
        let clipboard = files.clipboard.take().map_or_else(arboard::Clipboard::new, Ok);
        let copied = clipboard.and_then(|clipboard| files.clipboard.insert(clipboard).set_text(toml));
        copied.map_err(|error| format!("Cannot use the clipboard: {error}"))
    });
    match copied {
        Ok(()) => desert.notices.tell("Copied. Paste it into a .toml file, and `barchan run` replays this field."),
        Err(error) => desert.notices.warn(error),
    }
}

fn take(found: Found, controls: &mut Controls) {
    controls.panels.sheet = None;
    match found {
        Found::Run(opened) => {
            let Opened { run, scenario, notices } = *opened;
            let is_at_start = run.simulation().steps_taken() == 0;
            controls.desert.open(Opening::resuming(run, scenario));
            controls.rig.go_home();
            controls.desert.set_playing(is_at_start);
            controls.panels.lesson = None;
            if !notices.is_empty() {
                controls.desert.notices.tell(notices.join("\n"));
            }
        }
        Found::Lesson(lesson) => lesson::begin(lesson, controls),
        Found::Wind(wind) => controls.panels.files.offer = Some(Offer::Wind(*wind)),
        Found::Terrain(terrain) => controls.panels.files.offer = Some(Offer::Terrain(*terrain)),
    }
}

fn recovered(ui: &mut Ui, field: &Path, controls: &mut Controls) -> bool {
    ui.set_width(380.0);
    ui.label("Barchan did not close properly last time. The field was saved shortly before.");
    ui.add_space(6.0);
    let answers = ui.horizontal(|ui| {
        (button(ui, "Open it", "Go on from that field."), button(ui, "Discard it", "Delete that field for good."))
    });
    let field = field.to_owned();
    match answers.inner {
        (true, _) => {
            let read = move || reading::read(&field).inspect(|_| recovery::retire(&field));
            controls.panels.files.reading = Some(Job::spawn(read));
        }
        (_, true) => recovery::discard(&field),
        _ => return false,
    }
    true
}
