//! Lengths as people type them: either decimal mark, grouped thousands, and a unit.

use super::error::ProfileError;

const UNITS: &[(&[&str], f64)] = &[
    (&["m", "metre", "metres", "meter", "meters", "masl"], 1.0),
    (&["cm", "centimetres", "centimeters"], 0.01),
    (&["mm", "millimetres", "millimeters"], 0.001),
    (&["km", "kilometres", "kilometers"], 1000.0),
    (&["ft", "foot", "feet"], 0.3048),
    (&["in", "inch", "inches"], 0.0254),
    (&["yd", "yard", "yards"], 0.9144),
    (&["mi", "mile", "miles"], 1609.344),
];
/// Longer than the largest `f64` written out in full.
const MAX_NUMBER_BYTES: usize = 512;

/// Metres in one of the unit called `name`.
pub(super) fn unit_m(name: &str) -> Option<f64> {
    UNITS.iter().find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name))).map(|unit| unit.1)
}

/// A cell that holds a number, before it is known which of `.` and `,` the file uses for decimals.
pub(super) struct Length {
    digits: String,
    pub unit_m: Option<f64>,
}

impl Length {
    pub fn parse(cell: &str) -> Option<Self> {
        if cell.len() > MAX_NUMBER_BYTES {
            return None;
        }
        // Spreadsheets mark a number that is stored as text like '12 or ="12".
        let cell = cell.trim_start_matches(['\'', '=', '"']).trim_end_matches('"');
        let number = cell.trim_end_matches(char::is_alphabetic);
        let unit_m = if number.len() < cell.len() { Some(unit_m(&cell[number.len()..])?) } else { None };
        let mut groups = number.trim().split([' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']);
        let mut digits = groups.next()?.replace(['−', '–'], "-");
        for group in groups {
            let is_thousands =
                group.bytes().take_while(u8::is_ascii_digit).count() == 3 && !digits.contains(['.', ',']);
            digits += is_thousands.then_some(group)?;
        }
        let length = Self { digits, unit_m };
        (length.value('.').is_some() || length.value(',').is_some()).then_some(length)
    }

    /// The number, if it makes sense with `decimal` as its decimal mark and the other mark between thousands.
    pub fn value(&self, decimal: char) -> Option<f64> {
        let grouping = if decimal == '.' { ',' } else { '.' };
        let (whole, fraction) = self.digits.split_once(decimal).unwrap_or((&self.digits, ""));
        let groups: Vec<&str> = whole.trim_start_matches(['-', '+']).split(grouping).collect();
        let is_well_grouped = match groups[..] {
            [first, ref rest @ ..] if !rest.is_empty() => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && rest.iter().all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()))
            }
            _ => true,
        };
        if !is_well_grouped || fraction.contains(grouping) {
            return None;
        }
        self.digits.replace(grouping, "").replace(decimal, ".").parse().ok().filter(|value: &f64| value.is_finite())
    }
}

/// The decimal mark that suits all of `lengths`, which come with their line numbers.
pub(super) fn decimal_mark<'a>(
    lengths: impl Iterator<Item = (usize, &'a Length)> + Clone,
) -> Result<char, ProfileError> {
    let first_invalid_with = |mark| lengths.clone().find(|(_, length)| length.value(mark).is_none());
    match (first_invalid_with('.'), first_invalid_with(',')) {
        (Some((comma_line, comma)), Some((point_line, point))) => Err(ProfileError::MixedDecimalMarks {
            comma_line,
            with_comma: comma.digits.clone(),
            point_line,
            with_point: point.digits.clone(),
        }),
        (Some(_), None) => Ok(','),
        (None, Some(_)) => Ok('.'),
        (None, None) => match lengths.clone().find(|(_, length)| length.digits.contains(',')) {
            Some((line, length)) => Err(ProfileError::AmbiguousComma { line, number: length.digits.clone() }),
            None => Ok('.'),
        },
    }
}
