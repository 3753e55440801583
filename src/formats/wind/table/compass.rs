//! Points of the compass, as letters or words in several languages.

use crate::analysis::drift::{SECTOR_NAMES, SECTORS};
use crate::formats::wind::words::{is_in_list, normalise};

/// Each letter and its spellings; first, the endings that add no letter. A spelling comes before any that is a prefix
/// of it. `O` is east or west, depending on the language.
const SPELLINGS: [(&str, &str); 6] = [
    ("", "erly ern lich en"),
    ("N", "north norte noord nord norr nor n с"),
    ("S", "south zuid sued sud sur sul syd s z ю"),
    ("W", "ouest oeste ovest west vest vast w v з"),
    ("E", "east leste este est oost ost e l в"),
    ("O", "o"),
];
const O_IS_EAST_IN_NAMES: [&str; 5] = ["richt", "geschw", "snelheid", "riktning", "retning"];
const O_IS_WEST_IN_NAMES: [&str; 6] = ["vent", "viento", "vitesse", "direcc", "direz", "direca"];

/// How one column spells the points.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CompassDialect {
    /// "E" as in Ost or "W" as in ouest, if the column shows which.
    o_means: Option<&'static str>,
    has_v_for_west: bool,
}

/// A point with an O in a column that does not show its language.
pub(super) struct AmbiguousPoint;

impl CompassDialect {
    /// A column that uses W for west uses O for east, and the reverse. Otherwise the language of `names` decides.
    pub fn detect<'a>(cells: impl Iterator<Item = &'a str> + Clone, names: &str) -> Self {
        let has_v_for_west = cells.clone().any(|cell| is_in_list(&normalise(cell), "nv sv nnv ssv vnv vsv"));
        let initials = |cell: &str| abbreviate(cell).filter(|letters| letters.len() == cell.chars().count());
        let seen: String = cells.filter(|cell| is_compass_point(cell)).filter_map(initials).collect();
        let names = normalise(names);
        let names_contain = |stems: &[&str]| stems.iter().any(|stem| names.contains(stem));
        let decide = |east: bool, west: bool| (east != west).then_some(if east { "E" } else { "W" });
        let by_letters = decide(seen.contains('W'), seen.contains('E'));
        Self {
            o_means: by_letters.or(decide(names_contain(&O_IS_EAST_IN_NAMES), names_contain(&O_IS_WEST_IN_NAMES))),
            has_v_for_west,
        }
    }

    /// `None` if `text` is no point of the compass.
    pub fn bearing_deg(self, text: &str) -> Option<Result<f64, AmbiguousPoint>> {
        let letters = abbreviate(text)?;
        let point = letters.replace('O', self.o_means.unwrap_or("E"));
        let sector = SECTOR_NAMES.iter().position(|&name| name == point)?;
        let is_ambiguous = self.o_means.is_none() && letters.contains('O');
        // Alone, V is west in Scandinavia and "variable" elsewhere.
        if text.eq_ignore_ascii_case("v") && !self.has_v_for_west {
            return None;
        }
        Some(if is_ambiguous { Err(AmbiguousPoint) } else { Ok(sector as f64 * 360.0 / SECTORS as f64) })
    }
}

pub(super) fn is_compass_point(text: &str) -> bool {
    CompassDialect::default().bearing_deg(text).is_some()
}

/// Abbreviates a point: "Nord-Ouest" gives "NW".
fn abbreviate(text: &str) -> Option<String> {
    if SECTOR_NAMES.contains(&text) {
        return Some(text.to_owned());
    }
    let mut word = normalise(Some(text).filter(|text| text.len() <= 30)?);
    word.retain(|letter| !" -_.".contains(letter));
    let (mut rest, mut letters) = (word.as_str(), String::new());
    while !rest.is_empty() {
        let strip_spelling = |&(letter, spellings): &(&'static str, &str)| {
            Some((letter, spellings.split(' ').find_map(|spelling| rest.strip_prefix(spelling))?))
        };
        // An ending such as "-erly" can only close a whole word.
        let ending = strip_spelling(&SPELLINGS[0]).filter(|(_, after)| after.is_empty() && word.len() > 4);
        let (letter, after) = ending.or_else(|| SPELLINGS[1..].iter().find_map(strip_spelling))?;
        letters.push_str(letter);
        rest = after;
    }
    Some(letters)
}
