//! ArcInfo's older form of `.prj` file, with a keyword and a value on each line.

use super::epsg::metres_per_named_unit;

/// Whether `text` is well-known text, and not ArcInfo's older list of keywords.
pub(super) fn is_wkt(text: &str) -> bool {
    keyword(text, "projection").is_none()
}

/// The word after `name` on a line of an ArcInfo `.prj` file, in lower case.
pub(super) fn keyword(text: &str, name: &str) -> Option<String> {
    text.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|first| first.eq_ignore_ascii_case(name))?;
        words.next().filter(|value| !value.starts_with(['[', '('])).map(str::to_ascii_lowercase)
    })
}

/// The metres in the unit on a line of an ArcInfo `.prj` file, which gives its name or how many of it make a metre.
pub(super) fn keyword_unit_in_metres(text: &str, name: &str) -> Option<f64> {
    let unit = keyword(text, name)?;
    metres_per_named_unit(&unit)
        .or_else(|| unit.parse().ok().filter(|&per_metre: &f64| per_metre > 0.0).map(f64::recip))
}
