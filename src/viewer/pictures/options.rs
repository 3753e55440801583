//! What the user has chosen for pictures and films.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::viewer::scene::Viewports;

pub(in crate::viewer) const MAX_CAPTION_CHARACTERS: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::viewer) struct PictureOptions {
    pub size: PictureSize,
    pub scale_bar: bool,
    pub caption: bool,
    /// If it is blank, the caption is the desert's title.
    pub caption_text: String,
}

impl PictureOptions {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub fn shows_title(&self) -> bool {
        self.caption && self.caption_text.trim().is_empty()
    }

    /// `None` if it is turned off, or there is nothing to say.
    pub fn caption_for(&self, title: &str) -> Option<String> {
        let texts = [&self.caption_text, title].map(str::trim);
        let text = texts.into_iter().find(|text| self.caption && !text.is_empty())?;
        Some(text.chars().take(MAX_CAPTION_CHARACTERS).collect())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::viewer) enum PictureSize {
    /// The size that the scene has in the window.
    #[default]
    Scene,
    #[serde(rename = "1280x720")]
    Hd,
    #[serde(rename = "1920x1080")]
    FullHd,
    #[serde(rename = "3840x2160")]
    UltraHd,
    /// The whole window, with its panels.
    Window,
}

impl PictureSize {
    /// In the order of the menu.
    pub const ALL: [Self; 5] = [Self::Scene, Self::Hd, Self::FullHd, Self::UltraHd, Self::Window];

    pub fn framing(self, viewports: &Viewports) -> Framing {
        match self {
            Self::Scene => match viewports.0.iter().copied().reduce(|all, one| all.union(one)) {
                Some(scene) => Framing::Scene(scene.size().max(UVec2::ONE)),
                None => Self::Hd.framing(viewports),
            },
            Self::Hd => Framing::Scene(UVec2::new(1280, 720)),
            Self::FullHd => Framing::Scene(UVec2::new(1920, 1080)),
            Self::UltraHd => Framing::Scene(UVec2::new(3840, 2160)),
            Self::Window => Framing::Window,
        }
    }
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::viewer) enum Framing {
    /// The scene alone, drawn off screen with this many pixels.
    Scene(UVec2),
    Window,
}

impl Framing {
    /// Shrinks a scene to fit `max_pixels`, and keeps its shape.
    pub fn within(self, max_pixels: UVec2) -> Self {
        let Self::Scene(size) = self else { return self };
        let factor = (max_pixels.as_dvec2() / size.as_dvec2()).min_element().min(1.0);
        Self::Scene((size.as_dvec2() * factor).round().as_uvec2().max(UVec2::ONE))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::preferences::Preferences;

    #[test]
    fn the_scenes_own_size_spans_all_its_fields_and_a_limit_keeps_the_shape() {
        let viewports = Viewports(vec![URect::new(0, 40, 500, 640), URect::new(500, 40, 1000, 640)]);
        let framing = PictureSize::Scene.framing(&viewports);
        assert_eq!(framing, Framing::Scene(UVec2::new(1000, 600)));
        assert_eq!(framing.within(UVec2::splat(2048)), framing);
        assert_eq!(framing.within(UVec2::new(500, u32::MAX)), Framing::Scene(UVec2::new(500, 300)));
    }

    #[test]
    fn the_choices_are_written_and_read_back() {
        let text = "[pictures]\nsize = \"3840x2160\"\nscale_bar = true\ncaption = true\ncaption_text = \"Namib\"\n";
        let preferences = Preferences::from_toml(text).unwrap();
        assert_eq!(preferences.pictures.size, PictureSize::UltraHd);
        assert!(preferences.to_toml().unwrap().contains(text));
    }
}
