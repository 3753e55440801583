//! Numbers as the panels write them.

/// A whole number with its thousands set apart.
pub(in crate::viewer) fn grouped(number: f64) -> String {
    indicatif::HumanCount(number.round() as u64).to_string()
}

pub(in crate::viewer) fn compass_point(from_deg: f64) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    POINTS[(from_deg.rem_euclid(360.0) / 45.0).round() as usize % 8]
}

/// A length to three figures at most.
pub(in crate::viewer) fn metres(length_m: impl Into<f64>) -> String {
    let length_m: f64 = length_m.into();
    let (length, unit) = if length_m.abs() >= 1000.0 { (length_m / 1000.0, "km") } else { (length_m, "m") };
    let rounding = match length.abs() {
        30.0.. => 1.0,
        1.0.. => 10.0,
        _ => 100.0,
    };
    // Adding zero turns −0 into 0.
    format!("{} {unit}", (length * rounding).round() / rounding + 0.0)
}

/// `unit` as it is written after a number.
pub(in crate::viewer) fn suffix(unit: &str) -> String {
    if matches!(unit, "" | "°") { unit.to_owned() } else { format!(" {unit}") }
}

/// The largest of 1, 2 or 5 times a power of ten that is no more than `limit`.
pub(in crate::viewer) fn round_below(limit: f32) -> f32 {
    let power = 10_f32.powf(limit.log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|digit| digit * power).find(|&round| round <= limit).unwrap_or(power)
}
