//! How the user likes the window, remembered from one run to the next. None of it changes the desert.

use std::io::{ErrorKind, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::window::{ExitSystems, MonitorSelection, WindowMode};
use serde::{Deserialize, Serialize};

use super::desert::Desert;
use super::overlay::Overlay;
use crate::formats::text;
use crate::live::{DEFAULT_TIMELINE_MB, Order};
use crate::storage::WriteError;
use crate::storage::folder_of;
use crate::storage::prepare_folder;
use crate::storage::write_atomically;

pub(super) const INTERFACE_SCALES: RangeInclusive<f32> = 0.7..=2.0;
pub(super) const VERTICAL_SCALES: RangeInclusive<f32> = 0.1..=20.0;
pub(super) const TIMELINE_MBS: RangeInclusive<usize> = 16..=16_384;
const LARGEST_FILE_BYTES: u64 = 1 << 16;
/// A slider that is being dragged is saved once it has rested this long.
const SETTLING_SECONDS: f32 = 0.5;

/// A key that is missing keeps its default, and one that is unknown is passed over, so any version reads any file.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    pub light_theme: bool,
    pub full_screen: bool,
    pub hide_panels: bool,
    /// On top of the scale that suits the window.
    pub interface_scale: f32,
    pub overlay: Overlay,
    /// The user's own choice, while a lesson shows another.
    #[serde(skip)]
    pub overlay_before_lesson: Option<Overlay>,
    pub vertical_scale: f32,
    pub streaks: bool,
    pub crests: bool,
    pub timeline_mb: usize,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            light_theme: false,
            full_screen: false,
            hide_panels: false,
            interface_scale: 1.0,
            overlay: Overlay::WindShadow,
            overlay_before_lesson: None,
            vertical_scale: 1.0,
            streaks: true,
            crests: false,
            timeline_mb: DEFAULT_TIMELINE_MB,
        }
    }
}

impl Preferences {
    fn read(path: &Path) -> Result<Self, String> {
        let text = match text::read(path, LARGEST_FILE_BYTES) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            read => read.map_err(|error| error.to_string())?,
        };
        let read: Self = toml::from_str(&text).map_err(|error| error.message().to_owned())?;
        let ranges = [
            ("interface_scale", INTERFACE_SCALES.contains(&read.interface_scale)),
            ("vertical_scale", VERTICAL_SCALES.contains(&read.vertical_scale)),
            ("timeline_mb", TIMELINE_MBS.contains(&read.timeline_mb)),
        ];
        ranges
            .iter()
            .find(|(_, is_within)| !is_within)
            .map_or(Ok(read), |(key, _)| Err(format!("{key} is out of range")))
    }

    fn write(&self, path: &Path) -> Result<(), WriteError> {
        prepare_folder(folder_of(path))?;
        let own = Self { overlay: self.overlay_before_lesson.unwrap_or(self.overlay), ..self.clone() };
        write_atomically(path, |file| file.write_all(toml::to_string(&own).map_err(std::io::Error::other)?.as_bytes()))
    }
}

#[derive(Resource)]
struct Store {
    path: PathBuf,
    saved: Preferences,
}

/// With no `folder`, nothing is read or remembered.
pub(super) fn add(app: &mut App, folder: Option<&Path>) {
    app.init_resource::<Preferences>().add_systems(Update, apply);
    let Some(path) = folder.map(|folder| folder.join("preferences.toml")) else { return };
    let saved = Preferences::read(&path).unwrap_or_else(|why| {
        let warning = format!("The usual display settings are in use, since {} cannot be read: {why}", path.display());
        app.world_mut().non_send_mut::<Desert>().notices.warn(warning);
        Preferences::default()
    });
    app.insert_resource(saved.clone())
        .insert_resource(Store { path, saved })
        .add_systems(Last, remember.after(ExitSystems));
}

fn apply(
    preferences: Res<Preferences>,
    mut applied: Local<Preferences>,
    mut window: Single<&mut Window>,
    mut desert: NonSendMut<Desert>,
) {
    if preferences.full_screen != applied.full_screen {
        let whole_monitor = WindowMode::BorderlessFullscreen(MonitorSelection::Current);
        window.mode = if preferences.full_screen { whole_monitor } else { WindowMode::Windowed };
    }
    if preferences.timeline_mb != applied.timeline_mb {
        desert.order(Order::LimitTimeline { megabytes: preferences.timeline_mb });
    }
    applied.clone_from(&preferences);
}

fn remember(
    (preferences, mut store): (Res<Preferences>, ResMut<Store>),
    (time, mut unsaved_seconds): (Res<Time<Real>>, Local<f32>),
    exits: MessageReader<AppExit>,
    mut desert: NonSendMut<Desert>,
) {
    *unsaved_seconds = if *preferences == store.saved { 0.0 } else { *unsaved_seconds + time.delta_secs() };
    if *preferences != store.saved && (*unsaved_seconds >= SETTLING_SECONDS || !exits.is_empty()) {
        store.saved.clone_from(&preferences);
        if let Err(error) = preferences.write(&store.path) {
            desert.notices.warn(format!("The display settings will not be remembered: {error}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Preferences, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), text).unwrap();
        Preferences::read(file.path())
    }

    #[test]
    fn the_first_format_is_read_whole_and_written_back() {
        let first = "light_theme = true\nfull_screen = true\nhide_panels = true\ninterface_scale = 1.5\n\
            overlay = 'slope'\nvertical_scale = 2.0\nstreaks = false\ncrests = true\ntimeline_mb = 64\n";
        let (preferences, folder) = (read(first).unwrap(), tempfile::tempdir().unwrap());
        let path = folder.path().join("new/preferences.toml");
        assert_eq!(Preferences::read(&path), Ok(Preferences::default()));
        preferences.write(&path).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), first.replace('\'', "\""));
    }

    #[test]
    fn a_file_edited_by_hand_is_read_or_its_fault_is_named() {
        assert!(read("\u{feff}crests = true\r\nfrom_a_later_version = 1\r\n").unwrap().crests);
        assert!(read("interface_scale = nan").unwrap_err().contains("interface_scale"));
        assert!(read("overlay = 'fog'").unwrap_err().contains("wind-shadow"));
    }
}
