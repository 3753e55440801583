//! The type of a dune field, from its shapes and its winds.

use std::fmt;

use super::Winds;
use super::crests::Trend;
use super::dunes::{Body, LEAST_BAY, Reach};
use super::relief::Relief;
use super::vector::{Vector, across, dot};

/// The kinds of dune field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DuneType {
    /// Level or merely rough sand.
    None,
    /// Round heaps without horns.
    Dome,
    /// Separate crescents whose horns point downwind.
    Barchan,
    /// Crescents linked into wavy ridges across the wind.
    Barchanoid,
    /// Nearly straight ridges across the wind.
    Transverse,
    /// Ridges along the net wind, seifs among them.
    Linear,
    /// Crests in several directions: star dunes, or a network.
    Star,
    /// U or V shapes whose arms point upwind.
    Parabolic,
}

impl DuneType {
    /// The name in reports, such as `barchan` or `star or network`.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Dome => "dome",
            Self::Barchan => "barchan",
            Self::Barchanoid => "barchanoid",
            Self::Transverse => "transverse",
            Self::Linear => "linear",
            Self::Star => "star or network",
            Self::Parabolic => "parabolic",
        }
    }
}

/// The likeliest type. It displays as its name, followed by "(unsure)" when it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldType {
    /// The type.
    pub kind: DuneType,
    /// False when the field is near the border with another type, or the wind had to be guessed.
    pub is_sure: bool,
}

impl fmt::Display for FieldType {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.kind.name(), if self.is_sure { "" } else { " (unsure)" })
    }
}

pub(super) struct Evidence<'a> {
    pub relief: &'a Relief,
    pub bodies: &'a [Body],
    pub trend: &'a Trend,
    pub winds: &'a Winds,
    pub steep_side: Option<Vector>,
}

pub(super) fn classify(evidence: &Evidence) -> FieldType {
    let Evidence { relief, bodies, trend, winds, steep_side } = evidence;
    let sure = |kind| FieldType { kind, is_sure: !winds.shares().is_empty() };
    if !relief.has_dunes() {
        return FieldType { kind: DuneType::None, is_sure: true };
    }
    if relief.frame.is_profile() {
        return sure(DuneType::Transverse);
    }
    let downwind = winds.downwind().or(*steep_side);
    let along = downwind.unwrap_or(if winds.shares().is_empty() { trend.axis } else { winds.axis() }.direction());
    let volume: f64 = bodies.iter().map(|body| body.volume).sum();
    let mean = |of: &dyn Fn(&Body) -> f64| bodies.iter().map(|body| body.volume * of(body)).sum::<f64>() / volume;
    let apart =
        mean(&|body| f64::from(body.reach == Reach::Bounded && body.extent(across(along)) < 2.5 * body.extent(along)));
    let horns = mean(&|body| dot(body.bay, along));
    let alignment = trend.axis.alignment();
    sure(if horns < -LEAST_BAY && dot(trend.climb, along) > 0.0 {
        DuneType::Parabolic
    } else if alignment > 0.5 && dot(trend.axis.direction(), along).abs() > 0.7 && winds.constancy() < 0.9 {
        DuneType::Linear
    } else if apart > 0.5 && horns > LEAST_BAY {
        DuneType::Barchan
    } else if apart > 0.5 && mean(&|body| body.solidity) > 0.85 {
        DuneType::Dome
    } else if alignment > 0.75 {
        DuneType::Transverse
    } else if winds.constancy() > 0.7 {
        DuneType::Barchanoid
    } else {
        DuneType::Star
    })
}
