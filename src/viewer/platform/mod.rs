//! All that depends on being a desktop program: the window, threads, files and the clipboard.

mod availability;
mod capture;
mod clipboard;
mod display_flags;
mod file_dialog;
mod files;
mod icon;
mod launch;
mod modifiers;
mod preference_file;
mod recorder;
mod recovery;
mod window;

use bevy::prelude::*;

pub(crate) use self::capture::{Film, Output};
pub(super) use self::clipboard::Clipboard;
pub(crate) use self::display_flags::DisplayFlags;
pub(super) use self::file_dialog::{FilePicker, Purpose};
pub(super) use self::files::{Contents, FileReader, TerrainFile, WindFile, WindReading};
pub(super) use self::launch::run;
pub(crate) use self::launch::{Launch, ViewerError};
pub(super) use self::recorder::{FilmFormat, Recorder};
pub(super) use self::recovery::RecoveredField;

/// The services that panels use.
pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Clipboard>().init_resource::<DisplayFlags>().add_plugins((
        files::plugin,
        file_dialog::plugin,
        recorder::plugin,
    ));
}
