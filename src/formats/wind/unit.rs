//! Units of speed and their spellings.

use std::ops::Range;
use std::str::FromStr;

use super::words::{is_in_list, split_words};
use crate::analysis::drift::KNOT_M_S;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpeedUnit {
    MetresPerSecond,
    KilometresPerHour,
    MilesPerHour,
    Knots,
}

impl SpeedUnit {
    pub(crate) const ALL: [Self; 4] = [Self::MetresPerSecond, Self::KilometresPerHour, Self::MilesPerHour, Self::Knots];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::MetresPerSecond => "m/s",
            Self::KilometresPerHour => "km/h",
            Self::MilesPerHour => "mph",
            Self::Knots => "knots",
        }
    }

    fn m_s_per_unit(self) -> f64 {
        match self {
            Self::MetresPerSecond => 1.0,
            Self::KilometresPerHour => 1.0 / 3.6,
            Self::MilesPerHour => 0.44704,
            Self::Knots => KNOT_M_S,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a unit of speed is m/s, km/h, mph or knots")]
pub(crate) struct ParseSpeedUnitError;

impl FromStr for SpeedUnit {
    type Err = ParseSpeedUnitError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let unscaled = SpeedScale::parse(text).filter(|scale| scale.multiplier == 1.0);
        unscaled.map(|scale| scale.unit).ok_or(ParseSpeedUnitError)
    }
}

/// A unit with a multiplier, such as 0.1 m/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpeedScale {
    pub unit: SpeedUnit,
    pub multiplier: f64,
}

impl From<SpeedUnit> for SpeedScale {
    fn from(unit: SpeedUnit) -> Self {
        Self { unit, multiplier: 1.0 }
    }
}

impl SpeedScale {
    pub const TENTHS_M_S: Self = Self { unit: SpeedUnit::MetresPerSecond, multiplier: 0.1 };

    pub fn knots_per_unit(self) -> f64 {
        self.multiplier * self.unit.m_s_per_unit() / KNOT_M_S
    }

    pub fn name(self) -> String {
        if self.multiplier == 1.0 {
            self.unit.name().to_owned()
        } else {
            format!("{} {}", self.multiplier, self.unit.name())
        }
    }

    /// `None` unless the whole of `text` is a unit.
    pub fn parse(text: &str) -> Option<Self> {
        let words = split_words(text);
        Self::find(&words).filter(|(_, span)| span.len() == words.len()).map(|(scale, _)| scale)
    }

    /// The first unit in `words`, and the range of the words that spell it.
    pub fn find(words: &[String]) -> Option<(Self, Range<usize>)> {
        (0..words.len()).find_map(|start| {
            let (mut scale, length) = Self::parse_prefix(&words[start..])?;
            let mut span = start..start + length;
            // The exponent of m s⁻¹.
            span.end += usize::from(words.get(span.end).is_some_and(|word| word == "1"));
            let before = words[..start].iter().rposition(|word| !is_in_list(word, "of a"));
            if let Some(before) = before.filter(|&before| is_in_list(&words[before], "0.1 tenths tenth")) {
                (scale.multiplier, span.start) = (0.1 * scale.multiplier, before);
            }
            Some((scale, span))
        })
    }

    /// The unit at the start of `words`, and how many words it takes.
    fn parse_prefix(words: &[String]) -> Option<(Self, usize)> {
        use SpeedUnit::*;
        const SECOND: &str = "s sec secs second seconds sek seg с 秒";
        const HOUR: &str = "h hr hour hours u uur std t ч";
        // Unit, multiplier, one-word spellings, words for the distance, words for the time.
        let units = [
            (MetresPerSecond, 1.0, "ms mps msec", "m meter meters metre metres м 米", SECOND),
            (KilometresPerHour, 1.0, "kmh kph kmph kmhr", "km kilometer kilometers kilometre kilometres км", HOUR),
            (MilesPerHour, 1.0, "mph", "mi mile miles", HOUR),
            (Knots, 1.0, "kt kts kn knt knot knots knoten knopen knop noeud noeuds nudos nodi", "", ""),
            (MetresPerSecond, 0.01, "", "cm", SECOND),
            (MetresPerSecond, 0.3048, "fps", "ft feet", SECOND),
        ];
        let is_word_in = |at: usize, list: &str| words.get(at).is_some_and(|word| is_in_list(word, list));
        let time_at = 1 + usize::from(is_word_in(1, "per p"));
        units.into_iter().find_map(|(unit, multiplier, short, distance, time)| {
            let length = if is_word_in(0, short) {
                1
            } else {
                (is_word_in(0, distance) && is_word_in(time_at, time)).then_some(time_at + 1)?
            };
            Some((Self { unit, multiplier }, length))
        })
    }
}

/// How the unit of speed is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnitSource {
    /// The file states it.
    Stated,
    /// The file's format or the column's name implies it.
    Customary,
    /// The user gave it. `instead_of` is the file's unit, if that differs.
    Given { instead_of: Option<SpeedScale> },
}
