//! The type of a dune field, from its shapes and its winds.

use std::fmt;

use super::Winds;
use super::crests::Trend;
use super::dunes::{Body, LEAST_BAY};
use super::footprints::{Footprint, Reach};
use super::relief::Relief;
use super::vector::{Vector, across, dot};

/// A dune that is wider than this many times its mean thickness along the wind is a ridge.
const MOST_WIDTH_IN_THICKNESSES: f64 = 7.0;
/// So is one that is wider than this many times its length.
const MOST_WIDTH_IN_LENGTHS: f64 = 3.0;
/// A dune with more of its outline than this against others does not stand alone.
const MOST_CONTACT: f64 = 0.12;
/// Relief within this factor of the least that a dune needs may be a young dune or mere roughness.
const CLEAR_FACTOR: f32 = 1.3;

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

/// The numbers that tell the types apart. Means over dunes are weighted by volume.
#[derive(Debug)]
struct Traits {
    /// The share of the ground that dunes cover.
    cover: f64,
    /// The share of dunes that stand alone, and are not much wider than they are thick.
    apart: f64,
    /// 1 for outlines that are ellipses, and less for corners and arms.
    fullness: f64,
    /// Their least extent over their greatest.
    roundness: f64,
    /// How far horns point downwind; negative for arms that point upwind.
    horns: f64,
    /// The share of the crests' climbing that is done downwind, less the share done upwind.
    climb: f64,
    /// 1 if all ridges, however faint, run along the wind, and -1 if all run across it.
    streaks: f64,
    /// 1 for straight parallel crests, 0 for no favoured direction.
    alignment: f64,
    /// The angle between the crests and the wind, 0 to 90.
    crest_to_wind_deg: f64,
    /// Net transport over gross.
    constancy: f64,
    /// 1 for winds that keep to one line, 0 for winds from all sides.
    one_line: f64,
}

impl Traits {
    fn of(Evidence { relief, bodies, trend, winds, steep_side }: &Evidence) -> Self {
        let is_known = !winds.shares().is_empty();
        // With no net wind, the line of the winds serves; with none known, slip faces; and with none, the crests.
        let line = (winds.axis().alignment() > 0.5).then(|| winds.axis().direction());
        let along = winds.downwind().or(line).or(*steep_side).unwrap_or(trend.axis.direction());
        // An open edge may have cut off any part of a dune, so the outlines that it has spared are trusted first.
        let any_spared = mean(bodies.iter(), |body| body.footprint.is_cut.into()) < 0.9;
        let outlined = || bodies.iter().filter(|body| !(any_spared && body.footprint.is_cut));
        let is_apart = |body: &Body| {
            let Footprint { reach, contact, cell_count, .. } = body.footprint;
            let width = body.extent(across(along));
            let is_stout = width
                < (MOST_WIDTH_IN_THICKNESSES * cell_count as f64 / width)
                    .min(MOST_WIDTH_IN_LENGTHS * body.extent(along));
            reach == Reach::Bounded && contact < MOST_CONTACT && is_stout
        };
        let grain = relief.grain();
        let covered: usize = bodies.iter().map(|body| body.footprint.cell_count).sum();
        Self {
            cover: covered as f64 / relief.heights.len() as f64,
            apart: mean(bodies.iter(), |body| is_apart(body).into()),
            fullness: mean(outlined(), |body| body.fullness),
            roundness: mean(outlined(), Body::roundness),
            horns: mean(outlined(), |body| dot(body.bay, along)),
            climb: dot(trend.climb, along),
            streaks: grain.alignment() * (1.0 - 2.0 * dot(grain.direction(), along).powi(2)),
            alignment: trend.axis.alignment(),
            crest_to_wind_deg: dot(trend.axis.direction(), along).abs().min(1.0).acos().to_degrees(),
            constancy: if is_known { winds.constancy() } else { steep_side.is_some().into() },
            one_line: if is_known { winds.axis().alignment() } else { trend.axis.alignment() },
        }
    }

    /// The types in the order that they are tried, each with how well the field passes its test: see `over`.
    fn key(&self) -> [(DuneType, f64); 7] {
        let apart = over(self.apart, 0.65, 0.1);
        let one_way = over(self.constancy, 0.6, 0.1);
        let long_arms = over(-self.horns, 0.15, 0.03);
        let arms = all([over(-self.horns, LEAST_BAY, 0.02), over(self.climb, 0.0, 0.1)]).max(long_arms);
        let aligned = over(self.alignment, 0.55, 0.08);
        let has_line = over(self.constancy.max(self.one_line), 0.3, 0.1);
        let lengthwise = all([aligned, has_line, -over(self.crest_to_wind_deg, 45.0, 10.0)]);
        let rounded = all([over(self.fullness, 0.93, 0.02), over(self.roundness, 0.4, 0.05)]);
        let straight = over(self.alignment, 0.76, 0.05);
        let crowded = over(self.alignment + self.cover, 1.45, 0.08);
        let short_horns = all([over(self.horns, 0.02, 0.01), over(-self.climb, 0.4, 0.1)]);
        // Under winds from all sides, the last season leaves short horns on any star.
        let horned =
            all([over(self.horns, LEAST_BAY, 0.01).max(short_horns), has_line.max(over(self.horns, 0.1, 0.02))]);
        // A steady wind builds no ridges along itself. Any that are there were left by a nose, or are barchans' horns.
        let trails = all([
            over(self.constancy, 0.85, 0.05),
            over(self.streaks, 0.3, 0.04),
            over(self.climb, -0.4, 0.1),
            -lengthwise,
        ]);
        // Stretches of ridge can stand apart too. They bend and branch, or are long and lie side by side; and unlike
        // the first heaps on a thin sheet, they cover some ground.
        let sprawling = (-over(self.fullness, 0.8, 0.05)).max(all([aligned, -over(self.roundness, 0.6, 0.05)]));
        let stretches = all([sprawling, over(self.cover, 0.1, 0.03)]);
        [
            (DuneType::Parabolic, all([one_way, arms]).max(trails)),
            (DuneType::Dome, all([apart, rounded, -horned])),
            (DuneType::Linear, all([lengthwise, -all([one_way, horned, -over(self.climb, -0.4, 0.1)])])),
            (DuneType::Barchan, all([apart, horned])),
            (DuneType::Star, all([-one_way, -all([aligned, has_line])])),
            (DuneType::Transverse, straight.max(crowded).max(-one_way)),
            (DuneType::Barchanoid, (-apart).max(stretches)),
        ]
    }
}

fn mean<'a>(bodies: impl Iterator<Item = &'a Body>, of: impl Fn(&Body) -> f64) -> f64 {
    let (sum, volume) =
        bodies.fold((0.0, 0.0), |(sum, volume), body| (sum + body.volume * of(body), volume + body.volume));
    sum / volume
}

/// How far `value` is over `border`, in margins: positive passes, and between -1 and 1 is too close to be sure.
fn over(value: f64, border: f64, margin: f64) -> f64 {
    (value - border) / margin
}

fn all<const N: usize>(tests: [f64; N]) -> f64 {
    tests.into_iter().fold(f64::INFINITY, f64::min)
}

pub(super) fn classify(evidence: &Evidence) -> FieldType {
    let relief = evidence.relief;
    let mut is_sure = !(1.0 / CLEAR_FACTOR..CLEAR_FACTOR).contains(&(relief.top / relief.least_dune));
    if evidence.bodies.is_empty() {
        return FieldType { kind: DuneType::None, is_sure };
    }
    is_sure &= !evidence.winds.shares().is_empty();
    if relief.frame.is_profile() {
        return FieldType { kind: DuneType::Transverse, is_sure };
    }
    let passed = Traits::of(evidence).key().into_iter().find(|&(_, score)| {
        is_sure &= score.abs() >= 1.0;
        score > 0.0
    });
    // What passes no test is separate heaps of no clear shape.
    passed.map_or(FieldType { kind: DuneType::Dome, is_sure: false }, |(kind, _)| FieldType { kind, is_sure })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_ragged_heaps_are_not_stretches_of_ridge() {
        let passed = |cover| {
            let traits = Traits {
                cover,
                apart: 0.9,
                fullness: 0.62,
                roundness: 0.41,
                horns: 0.03,
                climb: -0.2,
                streaks: -0.1,
                alignment: 0.3,
                crest_to_wind_deg: 89.0,
                constancy: 1.0,
                one_line: 1.0,
            };
            traits.key().into_iter().find(|&(_, score)| score > 0.0).map(|(kind, _)| kind)
        };
        assert_eq!([passed(0.35), passed(0.03)], [Some(DuneType::Barchanoid), None]);
    }
}
