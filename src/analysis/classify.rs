//! The type of a dune field, from its shapes and its winds.

use std::fmt;

use super::Winds;
use super::crests::CrestTrend;
use super::dunes::{DuneShape, MIN_HORN_OFFSET};
use super::footprints::{Footprint, Topology};
use super::relief::Relief;
use super::vector::{Vector, across, dot};

/// A dune that is wider than this many times its mean thickness along the wind is a ridge.
const MAX_WIDTH_IN_THICKNESSES: f64 = 7.0;
/// A dune that is wider than this many times its length is also a ridge.
const MAX_WIDTH_IN_LENGTHS: f64 = 3.0;
/// A dune that touches others along more than this fraction of its outline is not isolated.
const MAX_CONTACT: f64 = 0.12;
/// Relief within this factor of the minimum dune height may be a young dune or only roughness.
const UNSURE_RELIEF_FACTOR: f32 = 1.3;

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

/// The results of the other measurements that the classifier reads.
pub(super) struct ClassifierInput<'a> {
    pub relief: &'a Relief,
    pub shapes: &'a [DuneShape],
    pub trend: &'a CrestTrend,
    pub winds: &'a Winds,
    pub steep_side: Option<Vector>,
}

/// The numbers that tell the types apart. Means over dunes are weighted by volume.
#[derive(Debug)]
struct Features {
    /// The share of the ground that dunes cover.
    cover: f64,
    /// The fraction of dunes that are isolated, and not much wider than they are thick.
    isolated: f64,
    /// 1 for outlines that are ellipses, and less for corners and arms.
    fullness: f64,
    /// Their shortest extent divided by their longest.
    roundness: f64,
    /// How far horns point downwind; negative for arms that point upwind.
    horns: f64,
    /// The fraction of the crests' height gain that is downwind, minus the fraction that is upwind.
    climb: f64,
    /// 1 if all ridges, however faint, run along the wind, and -1 if all run across it.
    streaks: f64,
    /// 1 for straight parallel crests, 0 for no favoured direction.
    alignment: f64,
    /// The angle between the crests and the wind, 0 to 90.
    crest_to_wind_deg: f64,
    /// Net transport divided by gross transport.
    constancy: f64,
    /// 1 for winds along one axis, 0 for winds from all sides.
    wind_axis_alignment: f64,
}

impl Features {
    fn of(ClassifierInput { relief, shapes, trend, winds, steep_side }: &ClassifierInput) -> Self {
        let is_known = !winds.shares().is_empty();
        // The reference direction is the net wind. Failing that it is the winds' axis, the slip faces, or the crests.
        let line = (winds.axis().alignment() > 0.5).then(|| winds.axis().direction());
        let along = winds.downwind().or(line).or(*steep_side).unwrap_or(trend.axis.direction());
        // An open edge may have cut off any part of a dune, so outlines are taken from uncut dunes if there are enough.
        let any_uncut = volume_weighted_mean(shapes.iter(), |shape| shape.footprint.is_cut.into()) < 0.9;
        let outlined = || shapes.iter().filter(|shape| !(any_uncut && shape.footprint.is_cut));
        let is_isolated = |shape: &DuneShape| {
            let Footprint { topology, contact, cell_count, .. } = shape.footprint;
            let width = shape.extent(across(along));
            let is_compact = width
                < (MAX_WIDTH_IN_THICKNESSES * cell_count as f64 / width)
                    .min(MAX_WIDTH_IN_LENGTHS * shape.extent(along));
            topology == Topology::Bounded && contact < MAX_CONTACT && is_compact
        };
        let slope_axis = relief.slope_axis();
        let covered: usize = shapes.iter().map(|shape| shape.footprint.cell_count).sum();
        Self {
            cover: covered as f64 / relief.heights.len() as f64,
            isolated: volume_weighted_mean(shapes.iter(), |shape| is_isolated(shape).into()),
            fullness: volume_weighted_mean(outlined(), |shape| shape.fullness),
            roundness: volume_weighted_mean(outlined(), DuneShape::roundness),
            horns: volume_weighted_mean(outlined(), |shape| dot(shape.horn_offset, along)),
            climb: dot(trend.climb, along),
            streaks: slope_axis.alignment() * (1.0 - 2.0 * dot(slope_axis.direction(), along).powi(2)),
            alignment: trend.axis.alignment(),
            crest_to_wind_deg: dot(trend.axis.direction(), along).abs().min(1.0).acos().to_degrees(),
            constancy: if is_known { winds.constancy() } else { steep_side.is_some().into() },
            wind_axis_alignment: if is_known { winds.axis().alignment() } else { trend.axis.alignment() },
        }
    }

    /// The types in the order that they are tried, each with the score of its test: see `exceeds`.
    fn type_scores(&self) -> [(DuneType, f64); 7] {
        let isolated = exceeds(self.isolated, 0.65, 0.1);
        let one_way = exceeds(self.constancy, 0.6, 0.1);
        let long_arms = exceeds(-self.horns, 0.15, 0.03);
        let arms =
            fuzzy_and([exceeds(-self.horns, MIN_HORN_OFFSET, 0.02), exceeds(self.climb, 0.0, 0.1)]).max(long_arms);
        let aligned = exceeds(self.alignment, 0.55, 0.08);
        let has_wind_axis = exceeds(self.constancy.max(self.wind_axis_alignment), 0.3, 0.1);
        let lengthwise = fuzzy_and([aligned, has_wind_axis, -exceeds(self.crest_to_wind_deg, 45.0, 10.0)]);
        let rounded = fuzzy_and([exceeds(self.fullness, 0.93, 0.02), exceeds(self.roundness, 0.4, 0.05)]);
        let straight = exceeds(self.alignment, 0.76, 0.05);
        let crowded = exceeds(self.alignment + self.cover, 1.45, 0.08);
        let short_horns = fuzzy_and([exceeds(self.horns, 0.02, 0.01), exceeds(-self.climb, 0.4, 0.1)]);
        // Under winds from all sides, the last season leaves short horns on any star.
        let horned = fuzzy_and([
            exceeds(self.horns, MIN_HORN_OFFSET, 0.01).max(short_horns),
            has_wind_axis.max(exceeds(self.horns, 0.1, 0.02)),
        ]);
        // A steady wind builds no ridges along itself. Any such ridges are the arms of parabolic dunes, or barchans'
        // horns.
        let trails = fuzzy_and([
            exceeds(self.constancy, 0.85, 0.05),
            exceeds(self.streaks, 0.3, 0.04),
            exceeds(self.climb, -0.4, 0.1),
            -lengthwise,
        ]);
        // Fragments of ridge can be isolated too. They bend and branch, or are long and parallel; and unlike the first
        // heaps on a thin sheet, they cover a fair part of the ground.
        let sprawling =
            (-exceeds(self.fullness, 0.8, 0.05)).max(fuzzy_and([aligned, -exceeds(self.roundness, 0.6, 0.05)]));
        let ridge_fragments = fuzzy_and([sprawling, exceeds(self.cover, 0.1, 0.03)]);
        [
            (DuneType::Parabolic, fuzzy_and([one_way, arms]).max(trails)),
            (DuneType::Dome, fuzzy_and([isolated, rounded, -horned])),
            (DuneType::Linear, fuzzy_and([lengthwise, -fuzzy_and([one_way, horned, -exceeds(self.climb, -0.4, 0.1)])])),
            (DuneType::Barchan, fuzzy_and([isolated, horned])),
            (DuneType::Star, fuzzy_and([-one_way, -fuzzy_and([aligned, has_wind_axis])])),
            (DuneType::Transverse, straight.max(crowded).max(-one_way)),
            (DuneType::Barchanoid, (-isolated).max(ridge_fragments)),
        ]
    }
}

fn volume_weighted_mean<'a>(shapes: impl Iterator<Item = &'a DuneShape>, of: impl Fn(&DuneShape) -> f64) -> f64 {
    let (sum, volume) =
        shapes.fold((0.0, 0.0), |(sum, volume), shape| (sum + shape.volume * of(shape), volume + shape.volume));
    sum / volume
}

/// A fuzzy `value > threshold`, in units of `margin`. Positive passes, and between -1 and 1 is too close to be sure.
/// Scores combine with `all` for and, `max` for or, and negation for not.
fn exceeds(value: f64, threshold: f64, margin: f64) -> f64 {
    (value - threshold) / margin
}

fn fuzzy_and<const N: usize>(tests: [f64; N]) -> f64 {
    tests.into_iter().fold(f64::INFINITY, f64::min)
}

pub(super) fn classify(input: &ClassifierInput) -> FieldType {
    let relief = input.relief;
    let mut is_sure =
        !(1.0 / UNSURE_RELIEF_FACTOR..UNSURE_RELIEF_FACTOR).contains(&(relief.top / relief.min_dune_height));
    if input.shapes.is_empty() {
        return FieldType { kind: DuneType::None, is_sure };
    }
    is_sure &= !input.winds.shares().is_empty();
    if relief.domain.is_profile() {
        return FieldType { kind: DuneType::Transverse, is_sure };
    }
    let passed = Features::of(input).type_scores().into_iter().find(|&(_, score)| {
        is_sure &= score.abs() >= 1.0;
        score > 0.0
    });
    // A field that passes no test is separate heaps of no clear shape.
    passed.map_or(FieldType { kind: DuneType::Dome, is_sure: false }, |(kind, _)| FieldType { kind, is_sure })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_ragged_heaps_are_not_ridge_fragments() {
        let passed = |cover| {
            let features = Features {
                cover,
                isolated: 0.9,
                fullness: 0.62,
                roundness: 0.41,
                horns: 0.03,
                climb: -0.2,
                streaks: -0.1,
                alignment: 0.3,
                crest_to_wind_deg: 89.0,
                constancy: 1.0,
                wind_axis_alignment: 1.0,
            };
            features.type_scores().into_iter().find(|&(_, score)| score > 0.0).map(|(kind, _)| kind)
        };
        assert_eq!([passed(0.35), passed(0.03)], [Some(DuneType::Barchanoid), None]);
    }
}
