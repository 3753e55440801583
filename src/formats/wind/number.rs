//! Parses the numbers in a wind record.

/// A finite number, with a decimal point or comma.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    let value = match text {
        // The usual code for a missing value, after a spreadsheet has grouped its digits.
        "9,999" | "-9,999" => Ok(-9999.0),
        _ => text.parse().or_else(|error| if text.contains(',') { text.replace(',', ".").parse() } else { Err(error) }),
    };
    value.ok().filter(|value: &f64| value.is_finite())
}
