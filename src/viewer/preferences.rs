//! How the user likes the window, remembered from one run to the next. None of it changes the desert.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::overlay::Overlay;
use super::pictures::PictureOptions;
use super::scene::Quality;
use super::session::SessionCommands;
use crate::session::{Command, DEFAULT_TIMELINE_MB};

pub(super) const INTERFACE_SCALES: RangeInclusive<f32> = 0.7..=2.0;
pub(super) const VERTICAL_SCALES: RangeInclusive<f32> = 0.1..=20.0;
pub(super) const TIMELINE_MBS: RangeInclusive<usize> = 16..=16_384;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Preferences>().add_systems(Update, send_timeline_cap);
}

/// A key that is missing keeps its default, and one that is unknown is ignored, so any version reads any file.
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
    /// Whether blown sand is drawn.
    pub streaks: bool,
    /// Whether the desert is cut off as a block, with no horizon.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub block: bool,
    /// `None` leaves it to the adapter and the speed of its frames.
    pub quality: Option<Quality>,
    pub crests: bool,
    pub timeline_mb: usize,
    #[serde(skip_serializing_if = "PictureOptions::is_default")]
    pub pictures: PictureOptions,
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
            block: false,
            quality: None,
            crests: false,
            timeline_mb: DEFAULT_TIMELINE_MB,
            pictures: PictureOptions::default(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum PreferencesError {
    #[error("{}", .0.message())]
    Toml(#[from] toml::de::Error),
    #[error("{0} is out of range")]
    OutOfRange(&'static str),
}

impl Preferences {
    pub fn from_toml(text: &str) -> Result<Self, PreferencesError> {
        let read: Self = toml::from_str(text)?;
        let checks = [
            ("interface_scale", INTERFACE_SCALES.contains(&read.interface_scale)),
            ("vertical_scale", VERTICAL_SCALES.contains(&read.vertical_scale)),
            ("timeline_mb", TIMELINE_MBS.contains(&read.timeline_mb)),
        ];
        let failed = checks.into_iter().find(|(_, is_in_range)| !is_in_range);
        failed.map_or(Ok(read), |(key, _)| Err(PreferencesError::OutOfRange(key)))
    }

    pub fn to_toml(&self) -> Result<String, toml::ser::Error> {
        toml::to_string(&Self { overlay: self.overlay_before_lesson.unwrap_or(self.overlay), ..self.clone() })
    }

    /// Rounds to a tenth, within the range.
    pub fn set_interface_scale(&mut self, scale: f32) {
        self.interface_scale =
            ((10.0 * scale).round() / 10.0).clamp(*INTERFACE_SCALES.start(), *INTERFACE_SCALES.end());
    }
}

fn send_timeline_cap(preferences: Res<Preferences>, mut sent_mb: Local<usize>, mut session: SessionCommands) {
    let megabytes = preferences.timeline_mb;
    if std::mem::replace(&mut *sent_mb, megabytes) != megabytes {
        session.write(Command::SetTimelineCap { megabytes });
    }
}
