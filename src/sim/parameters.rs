//! The one table of parameters. It serves the scenario check, the sliders and their tooltips.

use super::slab::{Clock, ReferenceHeight, ShadowLift};
use super::{Description, Edges, GroundShape, ModelKind, SeasonOrder, Settings, SettingsError, Sides, Start, World};

/// The longest side of a lattice, in cells.
pub const MAX_SIDE_CELLS: usize = 8192;
pub(crate) const MAX_SEASONS: usize = 10_000;
/// The greatest mean depth of sand, in height units.
pub(crate) const MAX_DEPTH: f64 = 1000.0;
pub(crate) const MAX_RELIEF: f64 = 4000.0;

/// A parameter's value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A quantity.
    Number(f64),
    /// The name of one of the parameter's choices.
    Choice(String),
}

#[derive(Clone, Copy)]
pub(crate) struct Range {
    pub min: f64,
    pub max: f64,
    pub whole: bool,
}

impl Range {
    pub const fn real(min: f64, max: f64) -> Self {
        Self { min, max, whole: false }
    }

    pub const fn whole(min: u64, max: u64) -> Self {
        Self { min: min as f64, max: max as f64, whole: true }
    }

    pub fn check(self, key: &str, value: f64) -> Result<f64, SettingsError> {
        let Self { min, max, whole } = self;
        let problem = if value.is_nan() {
            format!("is not a number; give one from {min} to {max}")
        } else if !(min..=max).contains(&value) {
            format!("is out of range ({min} to {max}); the nearest valid value is {}", value.clamp(min, max))
        } else if whole && value.fract() != 0.0 {
            format!("must be a whole number; the nearest is {}", value.round())
        } else {
            return Ok(value);
        };
        let shown = if value.abs() < 1e15 { format!("{value}") } else { format!("{value:e}") };
        Err(SettingsError::new(key, format!("{key} = {shown} {problem}")))
    }
}

pub(crate) const BEARING: Range = Range::real(-360.0, 360.0);
pub(crate) const STRENGTH: Range = Range::real(0.0, 10.0);
pub(crate) const SEASON_STEPS: Range = Range::whole(1, 1_000_000_000);
pub(crate) const SEASON_YEARS: Range = Range::real(1e-9, 1e9);
pub(crate) const SPEED_M_S: Range = Range::real(0.0, 200.0);
const SIDE: Range = Range::whole(1, MAX_SIDE_CELLS as u64);

/// The part of a range that a slider covers. Values beyond it can still be typed.
#[derive(Clone, Copy)]
pub(crate) struct SliderSpan {
    pub min: f64,
    pub max: f64,
    /// Above 1, more of the slider's length goes to small values.
    pub power: f64,
    pub decimals: usize,
}

impl SliderSpan {
    pub const fn new(min: f64, max: f64, decimals: usize) -> Self {
        Self { min, max, power: 1.0, decimals }
    }

    pub const fn curved(self, power: f64) -> Self {
        Self { power, ..self }
    }
}

pub(crate) enum Kind {
    Number { range: Range, get: fn(&Settings) -> f64, set: fn(&mut Settings, f64) },
    Choice { names: &'static [&'static str], get: fn(&Settings) -> usize, set: fn(&mut Settings, usize) },
}

/// Whether a parameter can change while the desert runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timing {
    Live,
    AtStart,
}

pub(crate) struct Parameter {
    pub key: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
    pub help: &'static str,
    pub timing: Timing,
    pub kind: Kind,
    /// Where only a part of the range is useful.
    slider: Option<SliderSpan>,
}

macro_rules! number {
    ($timing:ident $first:ident $(.$rest:ident)*, $range:expr, $label:literal, $unit:literal, $help:literal) => {
        Parameter {
            key: concat!(stringify!($first) $(, ".", stringify!($rest))*),
            label: $label,
            unit: $unit,
            help: $help,
            timing: Timing::$timing,
            kind: Kind::Number {
                range: $range,
                get: |settings| settings.$first$(.$rest)* as f64,
                set: |settings, value| settings.$first$(.$rest)* = value as _,
            },
            slider: None,
        }
    };
}

macro_rules! one_of {
    ($timing:ident $first:ident $(.$rest:ident)*, $choice:ty, $label:literal, $help:literal) => {
        Parameter {
            key: concat!(stringify!($first) $(, ".", stringify!($rest))*),
            label: $label,
            unit: "",
            help: $help,
            timing: Timing::$timing,
            kind: Kind::Choice {
                names: <$choice>::NAMES,
                get: |settings| settings.$first$(.$rest)* as usize,
                set: |settings, index| settings.$first$(.$rest)* = <$choice>::ALL[index],
            },
            slider: None,
        }
    };
}

#[rustfmt::skip]
pub(crate) static PARAMETERS: &[Parameter] = &[
    one_of!(AtStart model, ModelKind, "Model", "Which family of rules moves the sand."),
    one_of!(Live world, World, "World", "Where the sand lies. It sets gravity, and the densities of the grains and of the air or water."),
    number!(AtStart lattice.width, SIDE, "Width", "cells", "Cells from west to east."),
    number!(AtStart lattice.height, SIDE, "Height", "cells", "Cells from north to south. 1 gives the one-dimensional model."),
    number!(Live lattice.cell_m, Range::real(0.001, 10_000.0), "Cell size", "m", "The side of a cell. It acts on the physical rules, and only scales the results of the others."),
    one_of!(Live lattice.edges, Edges, "Edges", "Periodic: sand that leaves one side returns on the other. Open: it is gone, and inflow may enter upwind."),

    number!(Live sand.depth, Range::real(0.0, MAX_DEPTH), "Depth", "slabs", "Mean depth of the sand. Thin sand makes separate dunes; deep sand makes ridges.")
        .with_slider(SliderSpan::new(0.0, 40.0, 1).curved(2.0)),
    one_of!(AtStart sand.start, Start, "Start", "How the sand lies at step 0."),
    number!(Live sand.grain_mm, Range::real(0.01, 10.0), "Grain size", "mm", "The diameter of a grain. Coarser sand needs a stronger wind, and under the physical rules makes larger dunes.")
        .with_slider(SliderSpan::new(0.1, 1.0, 2).curved(2.0)),
    number!(Live sand.inflow, Range::real(0.0, 50.0), "Blown in", "slabs a cell a step", "Sand blown in over the upwind edge when edges are open.")
        .with_slider(SliderSpan::new(0.0, 10.0, 1).curved(1.5)),
    number!(AtStart sand.heap_height, Range::real(0.0, 1000.0), "Heap height", "slabs", "Height of a starting mound or ridge."),
    number!(AtStart sand.heap_radius_cells, Range::real(1.0, 1000.0), "Heap radius", "cells", "Radius of a starting mound."),
    number!(AtStart sand.spacing_cells, Range::real(8.0, 8192.0), "Spacing", "cells", "Distance between starting drifts, mounds or ridges."),
    number!(AtStart sand.ridge_deg, BEARING, "Ridge bearing", "°", "Compass bearing of the crests of starting ridges."),
    number!(AtStart sand.ridge_gaps, Range::whole(0, 1000), "Ridge gaps", "", "Gaps cut in the starting ridges."),

    number!(Live wind.from_deg, BEARING, "Direction", "°", "The compass bearing that the wind blows from: 270 moves sand east.")
        .with_slider(SliderSpan::new(0.0, 360.0, 0)),
    number!(Live wind.strength, STRENGTH, "Strength", "×", "Scales how much sand the wind carries. 1 is the papers' wind and 0 is calm.")
        .with_slider(SliderSpan::new(0.0, 3.0, 2)),
    number!(Live wind.speed_m_s, SPEED_M_S, "Speed", "m/s", "The wind's speed 10 m above the ground. Under the physical rules no sand moves below the threshold.")
        .with_slider(SliderSpan::new(0.0, 16.0, 1)),
    number!(Live wind.share_of_year, Range::real(0.001, 1.0), "Share of the year", "", "How much of the time the wind blows. A rarer wind takes more years over the same work."),
    one_of!(Live wind.order, SeasonOrder, "Season order", "Whether seasons take turns or are drawn at random."),
    number!(Live wind.turn_deg_per_step, Range::real(-180.0, 180.0), "Turning", "° a step", "How fast the wind swings clockwise.")
        .with_slider(SliderSpan::new(-1.0, 1.0, 2)),

    number!(Live plants.growth, Range::real(0.0, 1.0), "Growth", "", "How fast plants grow. Plants hold sand down; at 0 they die back.")
        .with_slider(SliderSpan::new(0.0, 0.1, 3)),
    number!(Live plants.hardiness, Range::real(0.1, 10.0), "Toughness", "×", "How well plants survive being buried.")
        .with_slider(SliderSpan::new(0.25, 4.0, 2).curved(2.3)),
    number!(AtStart plants.cover, Range::real(0.0, 1.0), "Starting cover", "", "Plant cover at step 0, away from starting mounds and ridges."),

    one_of!(AtStart ground.shape, GroundShape, "Ground", "The shape of the hard ground under the sand."),
    number!(AtStart ground.relief, Range::real(0.0, MAX_RELIEF), "Relief", "slabs", "The highest point of uneven ground above its lowest."),

    number!(Live slab.hop_cells, Range::real(0.0, 100.0), "Hop L₀", "cells", "How far a slab hops from the reference height."),
    number!(Live slab.speedup_linear, Range::real(0.0, 2.0), "Speed-up C₁", "cells a slab", "Extra hop for each slab of height. It makes the windward slope gentle.")
        .with_slider(SliderSpan::new(0.0, 0.6, 2)),
    number!(Live slab.speedup_quadratic, Range::real(0.0, 0.1), "Speed-up C₂", "cells a slab²", "Extra hop for the square of the height. It limits how tall dunes grow."),
    number!(Live slab.min_hop_cells, Range::whole(0, 1), "Shortest hop", "cells", "The hop in the deepest hollow."),
    number!(Live slab.scatter_cells, Range::real(0.0, 0.7), "Scatter", "cells", "Standard deviation of the sideways part of a hop."),
    one_of!(Live slab.reference_height, ReferenceHeight, "Reference height", "The height at which a hop is L₀: the mean, or Bishop's, which is lower by half the mean deviation."),
    number!(Live slab.land_on_sand, Range::real(0.05, 1.0), "Landing on sand", "", "The chance that a slab stays when it comes down on sand."),
    number!(Live slab.land_on_bare, Range::real(0.05, 1.0), "Landing on rock", "", "The chance that a slab stays when it comes down on bare ground."),
    number!(Live slab.shadow_deg, Range::real(1.0, 90.0), "Shadow angle", "°", "How steeply the wind shadow falls behind a crest. 90 turns it off.")
        .with_slider(SliderSpan::new(5.0, 45.0, 0)),
    one_of!(Live slab.shadow_lift, ShadowLift, "Lift in the shadow", "What happens to a polled slab in the wind shadow: it stays, it hops like any other, or it is lifted and drops back."),
    number!(Live slab.repose_side_slabs, Range::whole(2, 20), "Repose, side", "slabs", "The step to a side neighbour at which a slab slides."),
    number!(Live slab.repose_diagonal_slabs, Range::real(2.0, 30.0), "Repose, diagonal", "slabs", "The step to a diagonal neighbour at which a slab slides. 3.5 draws 3 or 4, evenly, for each move."),
    one_of!(Live slab.clock, Clock, "Clock", "Which polls count towards a step: all, those of sand, or those that lift."),

    number!(Live continuum.hop_cells, Range::real(0.0, 32.0), "Hop L₀", "cells", "How far sand hops from a level surface. It hops up to twice as far up a slope, and not at all down a steep one."),
    number!(Live continuum.lift, Range::real(0.0, 20.0), "Lift q₀", "units a step", "How much sand the wind lifts from a cell."),
    number!(Live continuum.lift_floor, Range::real(0.0, 2.0), "Lift floor ε", "", "The lift that remains on the steepest windward slope, as a share of q₀."),
    number!(Live continuum.slope_gain, Range::real(0.01, 20.0), "Slope gain", "×", "How strongly hop and lift answer to the slope: the papers' height units in one of ours."),
    number!(Live continuum.creep, Range::real(0.0, 0.5), "Creep a", "a step", "The share of a height difference that creeps to a side neighbour. It smooths the dunes."),
    number!(Live continuum.creep_diagonal, Range::real(0.0, 1.0), "Creep, diagonal", "×", "Creep to a diagonal neighbour, as a share of that to a side one."),
    number!(Live continuum.repose_deg, Range::real(5.0, 90.0), "Repose", "°", "Sand steeper than this slides, even under plants. 90 turns it off, as in the papers."),
    number!(AtStart continuum.roughness, Range::real(0.0, 1.0), "Roughness", "", "Random unevenness of the starting sand, as a share of its depth."),
    number!(Live continuum.source_cells, Range::whole(1, 64), "Source width", "cells", "The strip along an open upwind edge whose depth is kept at the inflow."),
    number!(Live continuum.source_roughness, Range::real(0.0, 1.0), "Source roughness", "", "Random unevenness of the source, as a share of the inflow. Nishimori and Tanaka use 1."),
    one_of!(Live continuum.sides, Sides, "Sides", "Whether the two edges that run along the wind stay joined when edges are open."),
    number!(Live continuum.critical_cover, Range::real(0.0, 1.0), "Critical cover", "", "The plant cover above which sand hardly moves."),
    number!(Live continuum.shelter_hop, Range::real(0.0, 50.0), "Shelter β, hops", "", "How sharply hops stop at the critical cover."),
    number!(Live continuum.shelter_creep, Range::real(0.0, 50.0), "Shelter β, creep", "", "How sharply creep stops at the critical cover."),
    number!(Live continuum.plant_rate, Range::real(0.0, 1.0), "Plant rate A − 1", "a step", "The share by which cover grows when growth is 0.05."),
    number!(Live continuum.plant_seed, Range::real(0.0, 0.05), "Seeding", "a step", "The cover that sprouts anywhere when growth is 0.05."),
    number!(Live continuum.plant_harm, Range::real(0.0, 10.0), "Plant harm", "a unit", "The cover lost for each height unit of burial or erosion."),
    number!(Live continuum.plant_spread, Range::real(0.0, 0.25), "Plant spreading", "a step", "How fast cover spreads to neighbouring cells. 0 turns it off, as in the papers."),

    number!(Live saltation.speedup, Range::real(2.0, 6.0), "Speed-up A", "", "How much the wind's stress rises over a bump. More makes dunes flatter."),
    number!(Live saltation.lead, Range::real(0.0, 3.0), "Lead B", "", "How far upwind of a crest the stress peaks. It is what makes a bump grow; at 0 every bump fades."),
    number!(Live saltation.deflection, Range::real(0.0, 5.0), "Deflection", "", "How strongly a dune turns the wind round its sides."),
    number!(Live saltation.drift, Range::real(0.1, 0.6), "Drift D", "", "How strongly moving sand drifts downhill."),
    number!(Live saltation.repose_deg, Range::real(25.0, 45.0), "Repose", "°", "The slope of a slip face.")
        .with_slider(SliderSpan::new(25.0, 45.0, 0)),
    number!(AtStart saltation.roughness, Range::real(0.0, 1.0), "Roughness", "", "Random unevenness of the starting sand, in saturation lengths."),
    number!(Live saltation.inflow_patchiness, Range::real(0.0, 1.0), "Patchy inflow", "", "The share of the inflow that arrives in pulses, which leave heaps. An even inflow crosses bare ground and leaves none."),
    number!(Live saltation.plant_height_m, Range::real(0.01, 10.0), "Plant height", "m", "The height of full cover. Erosion of this depth kills it.")
        .with_slider(SliderSpan::new(0.25, 5.0, 2)),
    number!(Live saltation.plant_shelter, Range::real(0.0, 100.0), "Plant shelter", "", "How much of the wind's stress full cover takes, for each part that reaches the sand.")
        .with_slider(SliderSpan::new(0.0, 50.0, 0)),
];

impl Parameter {
    const fn with_slider(self, span: SliderSpan) -> Self {
        Self { slider: Some(span), ..self }
    }

    pub fn named(key: &str) -> Result<&'static Self, SettingsError> {
        PARAMETERS.iter().find(|parameter| parameter.key == key).ok_or_else(|| unknown_key(key, &[]))
    }

    /// The scenario table that it stands in, such as `wind`. It is empty at the top level.
    pub fn table(&self) -> &'static str {
        self.key.split_once('.').map_or("", |(table, _)| table)
    }

    /// `None` for a choice, as with `slider_span` and `number`.
    pub fn range(&self) -> Option<Range> {
        match self.kind {
            Kind::Number { range, .. } => Some(range),
            Kind::Choice { .. } => None,
        }
    }

    pub fn slider_span(&self) -> Option<SliderSpan> {
        let Range { min, max, whole } = self.range()?;
        Some(self.slider.unwrap_or(SliderSpan::new(min, max, if whole { 0 } else { 2 })))
    }

    pub fn number(&self, settings: &Settings) -> Option<f64> {
        match self.kind {
            Kind::Number { get, .. } => Some(get(settings)),
            Kind::Choice { .. } => None,
        }
    }

    /// The unit as far as it fits beside a slider. The table says slabs for any model's unit of height.
    pub fn short_unit(&self, model: &Description) -> &'static str {
        match self.unit.split(' ').next() {
            Some("slabs") => model.height_unit,
            Some("°") => "°",
            _ if self.unit.contains(' ') => "",
            _ => self.unit,
        }
    }

    pub fn get(&self, settings: &Settings) -> Value {
        match self.kind {
            Kind::Number { get, .. } => Value::Number(get(settings)),
            Kind::Choice { names, get, .. } => Value::Choice(names[get(settings)].to_owned()),
        }
    }

    pub fn set(&self, settings: &mut Settings, value: &Value) -> Result<(), SettingsError> {
        let key = self.key;
        match (&self.kind, value) {
            (Kind::Number { range, set, .. }, Value::Number(number)) => set(settings, range.check(key, *number)?),
            (Kind::Choice { names, set, .. }, Value::Choice(name)) => {
                let index =
                    names.iter().position(|choice| choice == name).ok_or_else(|| not_a_choice(key, name, names))?;
                set(settings, index);
            }
            (_, Value::Number(number)) => return Err(self.wrong_type(&number.to_string())),
            (_, Value::Choice(text)) => return Err(self.wrong_type(&format!("{text:?}"))),
        }
        Ok(())
    }

    pub fn check_live(&self) -> Result<(), SettingsError> {
        match self.timing {
            Timing::Live => Ok(()),
            Timing::AtStart => Err(SettingsError::at_start_only(self.key)),
        }
    }

    pub fn wrong_type(&self, found: &str) -> SettingsError {
        let wanted = match self.kind {
            Kind::Number { range, .. } => format!("a number from {} to {}", range.min, range.max),
            Kind::Choice { names, .. } => format!("one of {}", names.join(", ")),
        };
        SettingsError::new(self.key, format!("{} must be {wanted}, not {found}", self.key))
    }
}

pub(crate) fn not_a_choice(key: &str, name: &str, names: &[&str]) -> SettingsError {
    let (nearest, all) = (nearest(name, names.iter().copied()), names.join(", "));
    SettingsError::new(key, format!("{key} = {name:?} is not a choice; the nearest is {nearest:?} (of {all})"))
}

/// The error for a key that is neither a parameter nor one of `other_keys`.
pub(crate) fn unknown_key(key: &str, other_keys: &[&'static str]) -> SettingsError {
    let known = || PARAMETERS.iter().map(|parameter| parameter.key).chain(other_keys.iter().copied());
    // A right name in the wrong table is commoner than a near miss across tables.
    let misplaced = known().find(|known| known.rsplit('.').next() == key.rsplit('.').next());
    let nearest = misplaced.unwrap_or_else(|| nearest(key, known()));
    SettingsError::new(key, format!("unknown key `{key}`; the nearest is `{nearest}`"))
}

/// `value` to this many significant figures.
pub(crate) fn to_figures(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// The choice most like `word`.
pub(crate) fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> &'a str {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness =
        |choice: &str| strsim::jaro_winkler(&word, choice) + strsim::normalized_damerau_levenshtein(&word, choice);
    choices.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

impl Settings {
    /// Checks every value against its range, and the rules that tie values together.
    pub fn check(&self) -> Result<(), SettingsError> {
        for parameter in PARAMETERS {
            if let Kind::Number { range, get, .. } = parameter.kind {
                range.check(parameter.key, get(self))?;
            }
        }
        if self.wind.seasons.len() > MAX_SEASONS {
            let message = format!("wind.seasons has {} seasons; the limit is {MAX_SEASONS}", self.wind.seasons.len());
            return Err(SettingsError::new("wind.seasons", message));
        }
        for season in &self.wind.seasons {
            BEARING.check("wind.seasons.from_deg", season.from_deg)?;
            SEASON_STEPS.check("wind.seasons.steps", season.steps as f64)?;
            STRENGTH.check("wind.seasons.strength", season.strength)?;
            season.years.map(|years| SEASON_YEARS.check("wind.seasons.years", years)).transpose()?;
            season.speed_m_s.map(|speed| SPEED_M_S.check("wind.seasons.speed_m_s", speed)).transpose()?;
            if season.years.is_some() != self.wind.has_seasons_in_years() {
                let message = "wind.seasons has some lengths in steps and some in years; give them all in one";
                return Err(SettingsError::new("wind.seasons", message.into()));
            }
        }
        (self.model.family().check)(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_slider_lies_within_its_range_and_reaches_the_default() {
        for parameter in PARAMETERS.iter().filter(|parameter| parameter.slider.is_some()) {
            let (span, range) = (parameter.slider_span().unwrap(), parameter.range().unwrap());
            let default = parameter.number(&Settings::default()).unwrap();
            assert!([range.min, span.min, default, span.max, range.max].is_sorted(), "{}", parameter.key);
        }
    }
}
