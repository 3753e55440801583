//! What is painted over the sand. The menu, the keys, the legend and the shader all follow [`Overlay::style`].

use std::borrow::Cow;

use colorous::Gradient;
use serde::{Deserialize, Serialize};

use crate::derived::Surface;
use crate::sim::Grid;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Overlay {
    None,
    WindShadow,
    Height,
    Slope,
    Change,
}

pub(super) struct Style {
    pub label: &'static str,
    pub help: &'static str,
    pub paint: Paint,
}

/// The ways in which `overlays.wgsl` can paint. Every gradient must be safe for colour-blind eyes.
pub(super) enum Paint {
    Nothing,
    /// A hatched tint on sheltered ground.
    Shelter,
    /// Heights in colour with contour lines, on a scale that follows the relief.
    Contours(Gradient),
    /// Any values, on a fixed scale.
    Scale(ColourScale),
}

pub(super) struct ColourScale {
    /// Over the legend.
    pub title: &'static str,
    pub gradient: Gradient,
    /// The values at the two ends of the gradient.
    pub range: [f32; 2],
    pub unit: ScaleUnit,
    /// One for each texel.
    pub values: fn(&Surface) -> Cow<'_, Grid<f32>>,
}

pub(super) enum ScaleUnit {
    /// Cell sides, which the legend gives in metres.
    Length,
    /// Written after the number.
    Symbol(&'static str),
}

impl Overlay {
    /// In the order of the menu and of the number keys.
    pub const ALL: [Self; 5] = [Self::None, Self::WindShadow, Self::Height, Self::Slope, Self::Change];

    pub fn style(self) -> Style {
        match self {
            Self::None => Style { label: "None", help: "The desert as a camera would see it.", paint: Paint::Nothing },
            Self::WindShadow => Style {
                label: "Wind shadow",
                help: "The sheltered ground behind each crest, where blown sand is trapped.",
                paint: Paint::Shelter,
            },
            Self::Height => Style {
                label: "Height",
                help: "Height in colour, with contour lines.",
                paint: Paint::Contours(colorous::VIRIDIS),
            },
            Self::Slope => Style {
                label: "Slope",
                help: "Steepness in colour. Sand slides at about 34°.",
                paint: Paint::Scale(ColourScale {
                    title: "Slope",
                    gradient: colorous::INFERNO,
                    range: [0.0, 40.0],
                    unit: ScaleUnit::Symbol("°"),
                    values: |surface| Cow::Owned(surface.slopes_deg()),
                }),
            },
            Self::Change => Style {
                label: "Erosion and deposition",
                help: "Where the surface is falling and where it is rising.",
                paint: Paint::Scale(ColourScale {
                    title: "Erosion and deposition, in a step",
                    gradient: colorous::RED_BLUE,
                    range: [-0.15, 0.15],
                    unit: ScaleUnit::Length,
                    values: |surface| Cow::Borrowed(&surface.rise_per_step),
                }),
            },
        }
    }
}

impl Paint {
    /// What goes into the overlay's texture. Only `Shelter` and `Scale` read it.
    pub fn values<'a>(&self, surface: &'a Surface) -> Cow<'a, Grid<f32>> {
        match self {
            Self::Scale(scale) => (scale.values)(surface),
            Self::Nothing | Self::Shelter | Self::Contours(_) => Cow::Borrowed(&surface.shelter),
        }
    }

    pub fn gradient(&self) -> Option<Gradient> {
        match self {
            Self::Contours(gradient) | Self::Scale(ColourScale { gradient, .. }) => Some(*gradient),
            Self::Nothing | Self::Shelter => None,
        }
    }
}
