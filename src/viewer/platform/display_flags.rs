//! How the command line wants the desert shown. It holds for one run, and is not remembered.

use bevy::prelude::*;
use serde::de::value::Error as NameError;
use serde::de::{DeserializeOwned, IntoDeserializer};

use crate::figures::sun::Sun;
use crate::sim::Description;
use crate::viewer::overlay::Overlay;
use crate::viewer::pictures::MAX_CAPTION_CHARACTERS;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::{Daylight, Quality, QualityChoice, Rig};

#[derive(Resource, Clone, Default)]
pub(crate) struct DisplayFlags {
    pub no_panels: bool,
    pub scale_bar: bool,
    pub caption: Option<String>,
    pub sun: Option<Sun>,
    /// These are named as in `preferences.toml`.
    pub overlay: Option<String>,
    pub view: Option<String>,
    pub quality: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum FlagError {
    #[error("--overlay: {0}")]
    UnknownOverlay(#[from] NameError),
    #[error("--overlay {0} needs the physical rules, as in the presets whose names begin with saltation-")]
    UnavailableOverlay(String),
    #[error("--caption takes at most {MAX_CAPTION_CHARACTERS} characters")]
    LongCaption,
}

fn named<T: DeserializeOwned>(name: &Option<String>) -> Result<Option<T>, NameError> {
    name.as_deref().map(|name| T::deserialize(name.into_deserializer())).transpose()
}

impl DisplayFlags {
    /// Whether they make sense for a desert under this model.
    pub fn check(&self, model: &Description) -> Result<(), FlagError> {
        if self.overlay()?.is_some_and(|overlay| !overlay.is_available(model)) {
            return Err(FlagError::UnavailableOverlay(self.overlay.clone().unwrap_or_default()));
        }
        let is_long = self.caption.as_ref().is_some_and(|text| text.chars().count() > MAX_CAPTION_CHARACTERS);
        if is_long { Err(FlagError::LongCaption) } else { Ok(()) }
    }

    fn overlay(&self) -> Result<Option<Overlay>, NameError> {
        named(&self.overlay)
    }

    /// A picture is drawn in full quality unless the flags say otherwise, since it has time.
    pub(super) fn set_scene(&self, world: &mut World, is_software: bool, is_for_picture: bool) {
        let quality = named(&self.quality).ok().flatten().or(is_for_picture.then_some(Quality::Full));
        world.insert_resource(QualityChoice::new(quality, is_software));
        world.insert_resource(Rig::new(named(&self.view).ok().flatten().unwrap_or_default()));
        world.resource_mut::<Daylight>().chosen = self.sun;
    }

    pub(super) fn apply(&self, preferences: &mut Preferences) {
        let mut given = Preferences { hide_panels: true, full_screen: false, ..default() };
        given.overlay = self.overlay().ok().flatten().unwrap_or(given.overlay);
        (given.pictures.scale_bar, given.pictures.caption) = (self.scale_bar, self.caption.is_some());
        given.pictures.caption_text = self.caption.clone().unwrap_or_default();
        self.copy_flagged(&given, preferences);
    }

    /// Copies those preferences that the flags set.
    pub(super) fn copy_flagged(&self, from: &Preferences, to: &mut Preferences) {
        if self.no_panels {
            (to.hide_panels, to.full_screen) = (from.hide_panels, from.full_screen);
            (to.pictures.scale_bar, to.pictures.caption) = (from.pictures.scale_bar, from.pictures.caption);
        }
        if self.caption.is_some() {
            to.pictures.caption_text.clone_from(&from.pictures.caption_text);
        }
        if self.overlay.is_some() {
            (to.overlay, to.overlay_before_lesson) = (from.overlay, from.overlay_before_lesson);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_hold_for_the_run_and_only_other_changes_are_remembered() {
        let caption = Some("Namib".to_owned());
        let flags =
            DisplayFlags { no_panels: true, scale_bar: true, caption, overlay: Some("none".into()), ..default() };
        let saved = Preferences { full_screen: true, overlay: Overlay::Slope, ..default() };
        let mut shown = saved.clone();
        flags.apply(&mut shown);
        assert!(shown.hide_panels && !shown.full_screen && shown.pictures.scale_bar && shown.pictures.caption);
        assert_eq!((shown.overlay, shown.pictures.caption_text.as_str()), (Overlay::None, "Namib"));

        shown.light_theme = true;
        flags.copy_flagged(&saved, &mut shown);
        assert_eq!(shown, Preferences { light_theme: true, ..saved });
    }
}
