//! Numbers as the panels write them.

use crate::sim::YEAR_S;

/// A whole number with its thousands set apart.
pub(in crate::viewer) fn grouped(number: f64) -> String {
    indicatif::HumanCount(number.round() as u64).to_string()
}

pub(in crate::viewer) fn compass_point(from_deg: f64) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    POINTS[(from_deg.rem_euclid(360.0) / 45.0).round() as usize % 8]
}

/// To three figures at most, and no finer than a hundredth.
pub(in crate::viewer) fn rounded(number: f64) -> String {
    let rounding = match number.abs() {
        1000.0.. if number > 0.0 => return grouped(number),
        30.0.. => 1.0,
        1.0.. => 10.0,
        _ => 100.0,
    };
    // Adding zero turns −0 into 0.
    format!("{}", (number * rounding).round() / rounding + 0.0)
}

/// The unit that suits a length, and that unit in metres.
pub(in crate::viewer) fn length_unit(length_m: f64) -> (&'static str, f64) {
    match length_m.abs() {
        999.5.. => ("km", 1000.0),
        0.0995.. | ..5e-6 => ("m", 1.0),
        0.00995.. => ("cm", 0.01),
        _ => ("mm", 0.001),
    }
}

/// A length, from millimetres to kilometres.
pub(in crate::viewer) fn metres(length_m: impl Into<f64>) -> String {
    let length_m: f64 = length_m.into();
    let (unit, unit_m) = length_unit(length_m);
    format!("{} {unit}", rounded(length_m / unit_m))
}

#[derive(Clone, Copy)]
pub(in crate::viewer) struct TimeUnit {
    /// As in "5 m a year".
    pub each: &'static str,
    /// After a number.
    pub symbol: &'static str,
    pub years: f64,
}

const TIME_UNITS: [TimeUnit; 5] = [
    TimeUnit { each: "a second", symbol: "s", years: 1.0 / YEAR_S },
    TimeUnit { each: "a minute", symbol: "min", years: 60.0 / YEAR_S },
    TimeUnit { each: "an hour", symbol: "hours", years: 3600.0 / YEAR_S },
    TimeUnit { each: "a day", symbol: "days", years: 86_400.0 / YEAR_S },
    TimeUnit { each: "a year", symbol: "years", years: 1.0 },
];

impl TimeUnit {
    /// The longest of which `years` makes at least two.
    pub fn within(years: f64) -> Self {
        TIME_UNITS.into_iter().rfind(|unit| years >= 2.0 * unit.years).unwrap_or(TIME_UNITS[0])
    }

    /// For speeds: the shortest in which a dune moves some way. `None` if steps have no length in real time.
    pub fn for_rates(step_years: f64) -> Option<Self> {
        let unit = TIME_UNITS.into_iter().find(|unit| unit.years >= 20.0 * step_years).unwrap_or(TIME_UNITS[4]);
        step_years.is_finite().then_some(unit)
    }
}

/// A time, from seconds to millions of years.
pub(in crate::viewer) fn duration(years: f64) -> String {
    if years >= 1e6 {
        return format!("{} million years", rounded(years / 1e6));
    }
    let TimeUnit { symbol, years: unit_years, .. } = TimeUnit::within(years);
    let count = years / unit_years;
    // A fixed decimal keeps a running clock from changing its width.
    if count < 100.0 { format!("{count:.1} {symbol}") } else { format!("{} {symbol}", grouped(count)) }
}

/// `unit` as it is written after a number.
pub(in crate::viewer) fn suffix(unit: &str) -> String {
    if matches!(unit, "" | "%") || unit.starts_with('°') { unit.to_owned() } else { format!(" {unit}") }
}

/// The largest of 1, 2 or 5 times a power of ten that is no more than `limit`.
pub(in crate::viewer) fn round_below(limit: f32) -> f32 {
    let power = 10_f32.powf(limit.log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|digit| digit * power).find(|&round| round <= limit).unwrap_or(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_read_well_from_ripples_under_water_to_deserts_on_mars() {
        let written = [0.0, 0.000_24, 0.005, 0.05, 0.25, -3.12, 999.7, 71_000.0].map(metres);
        assert_eq!(written, ["0 m", "0.24 mm", "5 mm", "5 cm", "0.25 m", "-3.1 m", "1 km", "71 km"]);
    }

    #[test]
    fn times_read_well_from_seconds_to_millennia() {
        let written = [45.0 / YEAR_S, 600.0 / YEAR_S, 0.1, 3.24, 12_345.6, 2.5e6].map(duration);
        assert_eq!(written, ["45.0 s", "10.0 min", "36.5 days", "3.2 years", "12,346 years", "2.5 million years"]);
        let rates =
            [1.0 / YEAR_S, 0.002, 7.0, f64::INFINITY].map(|step| TimeUnit::for_rates(step).map(|unit| unit.each));
        assert_eq!(rates, [Some("a minute"), Some("a year"), Some("a year"), None]);
    }
}
