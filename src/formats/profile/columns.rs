//! Which columns of a table hold distance and height, and in which units.

use super::error::ProfileError;
use super::numbers::unit_m;

/// In each list, an earlier word wins: a survey's `x` and `y` are map coordinates if it has `distance` and `z` too.
const DISTANCE_WORDS: &[&str] =
    &["distance", "dist", "chainage", "distancia", "distanz", "entfernung", "abstand", "x", "position", "station"];
const HEIGHT_WORDS: &[&str] =
    &["height", "elevation", "elev", "altitude", "höhe", "hoehe", "hauteur", "altura", "surface", "z", "h", "y"];

pub(super) struct Column {
    pub index: usize,
    /// Metres in one of its units.
    pub unit_m: f64,
}

/// The distance's column and the height's. `headings` may be empty, and `numeric` lists the columns of numbers.
pub(super) fn choose(
    headings: &[String],
    numeric: &[usize],
    notices: &mut Vec<String>,
) -> Result<[Column; 2], ProfileError> {
    let heading = |index: usize| headings.get(index).map_or("", String::as_str);
    let named = |names: &[&str], taken: Option<usize>| {
        let free = || numeric.iter().copied().filter(move |&index| Some(index) != taken);
        names.iter().find_map(|name| free().find(|&index| words(heading(index)).iter().any(|word| word == name)))
    };
    let distance = named(DISTANCE_WORDS, None);
    let indices = match (distance, named(HEIGHT_WORDS, distance), numeric) {
        (Some(distance), Some(height), _) => [distance, height],
        (distance, height, &[first, second]) if distance == Some(second) || height == Some(first) => [second, first],
        (_, _, &[first, second]) => [first, second],
        _ => return Err(ProfileError::AmbiguousColumns { count: numeric.len() }),
    };
    Ok(indices.map(|index| {
        let unit_m = stated_unit_m(heading(index));
        if unit_m.is_none() && heading(index).contains(['(', '[']) {
            notices.push(format!("The heading {:?} names no known unit, and was read as metres.", heading(index)));
        }
        Column { index, unit_m: unit_m.unwrap_or(1.0) }
    }))
}

/// True for a row like `m, m` or `[ft]; [ft]`, which belongs to the headings above it.
pub(super) fn is_row_of_units(cells: &[String]) -> bool {
    cells.iter().flat_map(|cell| words(cell)).all(|word| unit_m(&word).is_some())
}

fn stated_unit_m(heading: &str) -> Option<f64> {
    let words = words(heading);
    // The `in` of "height in feet" does not mean inches.
    let mut candidates = words.iter().rev().enumerate().filter(|&(from_end, word)| word != "in" || from_end == 0);
    candidates.find_map(|(_, word)| unit_m(word))
}

/// The lower-case words of a heading. `Height (cm)`, `height_cm` and `heightCm` all give `height` and `cm`.
fn words(heading: &str) -> Vec<String> {
    let letters: Vec<char> = heading.chars().collect();
    (letters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())))
        .filter(|word| word[0].is_alphabetic())
        .map(|word| word.iter().collect::<String>().to_lowercase())
        .collect()
}
