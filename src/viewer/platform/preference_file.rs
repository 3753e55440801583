//! Keeps the preferences in `preferences.toml`.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::DisplayFlags;
use crate::storage::{WriteError, folder_of, prepare_folder, text, write_atomically};
use crate::viewer::notices::Notices;
use crate::viewer::preferences::Preferences;
use crate::viewer::schedule::FrameSet;

const MAX_FILE_BYTES: u64 = 1 << 16;
/// So that a slider which is being dragged is not saved in every frame.
const SAVE_DELAY_SECONDS: f32 = 0.5;

#[derive(Resource)]
struct PreferenceFile {
    path: PathBuf,
    saved: Preferences,
}

pub(super) fn add(app: &mut App, folder: &Path) {
    let path = folder.join("preferences.toml");
    let saved = read(&path).unwrap_or_else(|why| {
        let warning = format!("The usual display settings are in use, since {} cannot be read: {why}", path.display());
        app.world_mut().resource_mut::<Notices>().warn(warning);
        Preferences::default()
    });
    app.insert_resource(saved.clone())
        .insert_resource(PreferenceFile { path, saved })
        .add_systems(Last, save_changes.in_set(FrameSet::Finish));
}

fn read(path: &Path) -> io::Result<Preferences> {
    match text::read(path, MAX_FILE_BYTES) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Preferences::default()),
        text => Preferences::from_toml(&text?).map_err(|error| io::Error::new(ErrorKind::InvalidData, error)),
    }
}

fn write(path: &Path, preferences: &Preferences) -> Result<(), WriteError> {
    prepare_folder(folder_of(path))?;
    write_atomically(path, |file| file.write_all(preferences.to_toml().map_err(io::Error::other)?.as_bytes()))
}

fn save_changes(
    shown: Res<Preferences>,
    flags: Res<DisplayFlags>,
    time: Res<Time<Real>>,
    exits: MessageReader<AppExit>,
    mut file: ResMut<PreferenceFile>,
    mut unsaved_seconds: Local<f32>,
    mut notices: ResMut<Notices>,
) {
    let mut preferences = shown.clone();
    flags.copy_flagged(&file.saved, &mut preferences);
    *unsaved_seconds = if preferences == file.saved { 0.0 } else { *unsaved_seconds + time.delta_secs() };
    if preferences != file.saved && (*unsaved_seconds >= SAVE_DELAY_SECONDS || !exits.is_empty()) {
        file.saved.clone_from(&preferences);
        if let Err(error) = write(&file.path, &preferences) {
            notices.warn(format!("The display settings will not be remembered: {error}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_text(text: &str) -> io::Result<Preferences> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), text).unwrap();
        read(file.path())
    }

    #[test]
    fn the_first_format_is_read_whole_and_written_back() {
        let first = "light_theme = true\nfull_screen = true\nhide_panels = true\ninterface_scale = 1.5\n\
            overlay = 'slope'\nvertical_scale = 2.0\nstreaks = false\ncrests = true\ntimeline_mb = 64\n";
        let (preferences, folder) = (read_text(first).unwrap(), tempfile::tempdir().unwrap());
        let path = folder.path().join("new/preferences.toml");
        assert_eq!(read(&path).unwrap(), Preferences::default());
        write(&path, &preferences).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), first.replace('\'', "\""));
    }

    #[test]
    fn a_file_edited_by_hand_is_read_or_its_fault_is_named() {
        assert!(read_text("\u{feff}crests = true\r\nfrom_a_later_version = 1\r\n").unwrap().crests);
        assert!(read_text("interface_scale = nan").unwrap_err().to_string().contains("interface_scale"));
        assert!(read_text("overlay = 'fog'").unwrap_err().to_string().contains("wind-shadow"));
    }
}
