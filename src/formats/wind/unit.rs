//! Units of speed, and the many ways to spell them.

use std::ops::Range;
use std::str::FromStr;

use super::words::{is_among, words};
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

    fn in_m_s(self) -> f64 {
        match self {
            Self::MetresPerSecond => 1.0,
            Self::KilometresPerHour => 1.0 / 3.6,
            Self::MilesPerHour => 0.44704,
            Self::Knots => KNOT_M_S,
        }
    }
}

impl FromStr for SpeedUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let whole = Scale::spelled(text).filter(|scale| scale.multiple == 1.0);
        whole.map(|scale| scale.unit).ok_or("a unit of speed is m/s, km/h, mph or knots")
    }
}

/// What 1 stands for in a column of speeds, such as a tenth of a metre a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub unit: SpeedUnit,
    pub multiple: f64,
}

impl From<SpeedUnit> for Scale {
    fn from(unit: SpeedUnit) -> Self {
        Self { unit, multiple: 1.0 }
    }
}

impl Scale {
    pub const TENTHS_M_S: Self = Self { unit: SpeedUnit::MetresPerSecond, multiple: 0.1 };

    pub fn in_knots(self) -> f64 {
        self.multiple * self.unit.in_m_s() / KNOT_M_S
    }

    pub fn name(self) -> String {
        if self.multiple == 1.0 {
            self.unit.name().to_owned()
        } else {
            format!("{} {}", self.multiple, self.unit.name())
        }
    }

    /// The unit that `text` is, with nothing else.
    pub fn spelled(text: &str) -> Option<Self> {
        let words = words(text);
        Self::find(&words).filter(|(_, span)| span.len() == words.len()).map(|(scale, _)| scale)
    }

    /// The first unit among `words`, and the words that spell it.
    pub fn find(words: &[String]) -> Option<(Self, Range<usize>)> {
        (0..words.len()).find_map(|start| {
            let (mut scale, length) = Self::leading(&words[start..])?;
            let mut span = start..start + length;
            // The exponent of m s⁻¹.
            span.end += usize::from(words.get(span.end).is_some_and(|word| word == "1"));
            let before = words[..start].iter().rposition(|word| !is_among(word, "of a"));
            if let Some(before) = before.filter(|&before| is_among(&words[before], "0.1 tenths tenth")) {
                (scale.multiple, span.start) = (0.1 * scale.multiple, before);
            }
            Some((scale, span))
        })
    }

    fn leading(words: &[String]) -> Option<(Self, usize)> {
        use SpeedUnit::*;
        const SECOND: &str = "s sec secs second seconds sek seg с 秒";
        const HOUR: &str = "h hr hour hours u uur std t ч";
        let units = [
            (MetresPerSecond, 1.0, "ms mps msec", "m meter meters metre metres м 米", SECOND),
            (KilometresPerHour, 1.0, "kmh kph kmph kmhr", "km kilometer kilometers kilometre kilometres км", HOUR),
            (MilesPerHour, 1.0, "mph", "mi mile miles", HOUR),
            (Knots, 1.0, "kt kts kn knt knot knots knoten knopen knop noeud noeuds nudos nodi", "", ""),
            (MetresPerSecond, 0.01, "", "cm", SECOND),
            (MetresPerSecond, 0.3048, "fps", "ft feet", SECOND),
        ];
        let is = |at: usize, list: &str| words.get(at).is_some_and(|word| is_among(word, list));
        let time_at = 1 + usize::from(is(1, "per p"));
        units.into_iter().find_map(|(unit, multiple, short, distance, time)| {
            let length =
                if is(0, short) { 1 } else { (is(0, distance) && is(time_at, time)).then_some(time_at + 1)? };
            Some((Self { unit, multiple }, length))
        })
    }
}
