//! What is painted over the sand.

use serde::{Deserialize, Serialize};

/// Numbered as in `terrain.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Overlay {
    None = 0,
    WindShadow = 1,
    Height = 2,
    Slope = 3,
    Change = 4,
}

/// The slope at the end of its colour map, as in `terrain.wgsl`.
pub(super) const STEEPEST_MAPPED_DEG: f32 = 40.0;

impl Overlay {
    pub const ALL: [Self; 5] = [Self::None, Self::WindShadow, Self::Height, Self::Slope, Self::Change];

    pub fn label(self) -> &'static str {
        match self {
            Self::None => "None",
            Self::WindShadow => "Wind shadow",
            Self::Height => "Height",
            Self::Slope => "Slope",
            Self::Change => "Erosion and deposition",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::None => "The desert as a camera would see it.",
            Self::WindShadow => "The sheltered ground behind each crest, where blown sand is trapped.",
            Self::Height => "Height in colour, with contour lines.",
            Self::Slope => "Steepness in colour. Sand slides at about 34°.",
            Self::Change => "Where the surface is falling and where it is rising.",
        }
    }

    /// The colour for a value `share` of the way along the scale. All are safe for colour-blind eyes.
    pub fn colour(self, share: f64) -> [u8; 3] {
        match self {
            Self::Change => colorous::RED_BLUE,
            Self::Slope => colorous::INFERNO,
            _ => colorous::VIRIDIS,
        }
        .eval_continuous(share)
        .as_array()
    }
}

/// The largest of 1, 2 or 5 times a power of ten that is no more than `limit`.
pub(super) fn round_below(limit: f32) -> f32 {
    let power = 10_f32.powf(limit.log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|digit| digit * power).find(|&round| round <= limit).unwrap_or(power)
}
