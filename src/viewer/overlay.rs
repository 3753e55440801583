//! What is painted over the sand. The menu, the keys, the legend and the shader all follow [`Overlay::style`].

use colorous::Gradient;
use serde::{Deserialize, Serialize};

use super::ui::format::round_below;
use crate::derived::{Surface, WindPlanes};
use crate::session::{wind_speed, work_per_step};
use crate::sim::{Description, Grid, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Overlay {
    None,
    WindShadow,
    Height,
    Slope,
    Change,
    GroundWind,
    MovingSand,
}

pub(super) struct Style {
    pub label: &'static str,
    pub help: &'static str,
    pub paint: Paint,
}

/// The ways in which `overlays.wgsl` can paint. Every gradient must be safe for colour-blind eyes.
pub(super) enum Paint {
    Nothing,
    /// The sheltered air, as a see-through wedge with an outline.
    Shelter,
    /// Heights in colour with contour lines, on a scale that follows the relief.
    Contours(Gradient),
    /// Any values, on a scale that follows the settings alone.
    Scale(ColourScale),
}

pub(super) struct ColourScale {
    /// Over the legend.
    pub title: &'static str,
    pub gradient: Gradient,
    /// The values at the two ends of the gradient.
    pub range: fn(&Settings) -> [f32; 2],
    pub unit: ScaleUnit,
    /// One for each texel.
    pub values: fn(&Surface) -> Grid<f32>,
}

pub(super) enum ScaleUnit {
    /// Cell sides in a step, which the legend gives as a true speed.
    Rise,
    /// Written after the number.
    Symbol(&'static str),
}

impl Overlay {
    /// In the order of the menu and of the number keys.
    pub const ALL: [Self; 7] =
        [Self::None, Self::WindShadow, Self::Height, Self::Slope, Self::Change, Self::GroundWind, Self::MovingSand];

    /// Whether the model has what it paints.
    pub fn is_available(self, model: &Description) -> bool {
        self != Self::GroundWind || model.has_airflow
    }

    /// Whether it paints one of the surface's wind planes.
    pub fn needs_wind(self) -> bool {
        matches!(self, Self::GroundWind | Self::MovingSand)
    }

    pub fn style(self) -> Style {
        match self {
            Self::None => Style { label: "None", help: "The desert as a camera would see it.", paint: Paint::Nothing },
            Self::WindShadow => Style {
                label: "Wind shadow",
                help: "The sheltered air behind each crest, where blown sand is trapped.",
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
                    range: |_| [0.0, 40.0],
                    unit: ScaleUnit::Symbol("°"),
                    values: Surface::slopes_deg,
                }),
            },
            Self::Change => Style {
                label: "Erosion and deposition",
                help: "Where the surface is falling and where it is rising.",
                paint: Paint::Scale(ColourScale {
                    title: "Erosion and deposition",
                    gradient: colorous::RED_BLUE,
                    range: |settings| [-0.15, 0.15].map(|rise| rise * work_per_step(&settings.description()) as f32),
                    unit: ScaleUnit::Rise,
                    values: |surface| surface.rise_per_step.clone(),
                }),
            },
            Self::GroundWind => Style {
                label: "Wind on the ground",
                help: "How hard the wind drags on the ground: most on a dune's back, and not at all in its lee.",
                paint: Paint::Scale(ColourScale {
                    title: "Wind's drag, against a bare plain's",
                    gradient: colorous::VIRIDIS,
                    range: |_| [0.0, 3.0],
                    unit: ScaleUnit::Symbol("×"),
                    values: |surface| wind_values(surface, |wind| wind.shear.as_ref()),
                }),
            },
            Self::MovingSand => Style {
                label: "Moving sand",
                help: "How much sand the wind is carrying: the volume that crosses each metre in a year.",
                paint: Paint::Scale(ColourScale {
                    title: "Moving sand, m³ across a metre in a year",
                    gradient: colorous::PLASMA,
                    range: |settings| [0.0, greatest_flux_m2_year(settings)],
                    unit: ScaleUnit::Symbol(""),
                    values: |surface| wind_values(surface, |wind| Some(&wind.flux_m2_year)),
                }),
            },
        }
    }
}

/// Zeros if the surface has no such plane.
fn wind_values(surface: &Surface, plane: fn(&WindPlanes) -> Option<&Grid<f32>>) -> Grid<f32> {
    surface.wind.as_ref().and_then(plane).cloned().unwrap_or_else(|| surface.region.filled(0.0))
}

/// A round flux that a crest seldom exceeds. It does not fall with a weak wind, which is then seen to carry less.
fn greatest_flux_m2_year(settings: &Settings) -> f32 {
    let flat = settings.sand_flux_m2_year().max(wind_speed::usual_flux_m2_year(settings));
    (2.0 * round_below(3.5 * flat as f32)).clamp(0.02, 60_000.0)
}

impl ColourScale {
    /// The range for a field with these settings, such that a colour means the same as in the `first` field.
    pub fn range_beside(&self, first: &Settings, own: &Settings) -> [f32; 2] {
        let longer_step = (own.step_years() / first.step_years()) as f32;
        let factor = if matches!(self.unit, ScaleUnit::Rise) && longer_step.is_normal() { longer_step } else { 1.0 };
        (self.range)(first).map(|end| end * factor)
    }
}

impl Paint {
    /// What goes into the overlay's texture. Heights are counted from `floor`, since a half float holds few figures.
    pub fn values(&self, surface: &Surface, floor: f32) -> Grid<f32> {
        match self {
            Self::Nothing => surface.region.filled(0.0),
            Self::Shelter => surface.drawn_shelter(),
            Self::Contours(_) => {
                let mut heights = surface.heights().clone();
                heights.cells_mut().iter_mut().for_each(|height| *height -= floor);
                heights
            }
            Self::Scale(scale) => (scale.values)(surface),
        }
    }

    pub fn gradient(&self) -> Option<Gradient> {
        match self {
            Self::Contours(gradient) | Self::Scale(ColourScale { gradient, .. }) => Some(*gradient),
            Self::Nothing | Self::Shelter => None,
        }
    }
}
