//! Units of length by name or EPSG code, and the few EPSG systems that need special handling.

pub(crate) const WGS_84: u16 = 4326;
pub(crate) const FOOT_M: f64 = 0.3048;
pub(super) const SURVEY_FOOT_M: f64 = 1200.0 / 3937.0;
/// The EPSG code of the metre.
pub(super) const METRE: u16 = 9001;

/// The metres in the unit of this name.
pub(crate) fn metres_per_named_unit(name: &str) -> Option<f64> {
    match name.to_ascii_lowercase().replace(['_', '-', ' '], "").as_str() {
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters" => Some(0.01),
        "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Some(0.001),
        "ft" | "foot" | "feet" | "internationalfoot" => Some(FOOT_M),
        "ftus" | "usft" | "footus" | "ussurveyfoot" | "ussurveyfeet" => Some(SURVEY_FOOT_M),
        _ => None,
    }
}

/// The metres in the unit with this EPSG code.
pub(super) fn metres_per_epsg_unit(code: u16) -> Option<f64> {
    match code {
        METRE => Some(1.0),
        9002 => Some(FOOT_M),
        9003 => Some(SURVEY_FOOT_M),
        9036 => Some(1000.0),
        1033 => Some(0.01),
        1025 => Some(0.001),
        _ => None,
    }
}

/// For a vertical system in feet, the code of the same system in metres, and the metres in its foot. Any other code is
/// returned as it is.
pub(super) fn vertical_system_in_metres(height_epsg: u16) -> (u16, Option<f64>) {
    match height_epsg {
        6360 => (5703, Some(SURVEY_FOOT_M)),
        8228 => (5703, Some(FOOT_M)),
        5702 => (7968, Some(SURVEY_FOOT_M)),
        8050 => (5714, Some(FOOT_M)),
        8052 => (5714, Some(SURVEY_FOOT_M)),
        code => (code, None),
    }
}
