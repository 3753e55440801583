//! Points of the compass, as letters or words in several languages.

use super::words::{fold, is_among};
use crate::analysis::drift::{SECTOR_NAMES, SECTORS};

/// Longer spellings stand before those that begin them. `O` is east or west, by language.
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
pub(super) struct Compass {
    /// "E" as in Ost, or "W" as in ouest, if anything tells.
    o_means: Option<&'static str>,
    has_v_for_west: bool,
}

/// A point with an O in a column that does not show its language.
pub(super) struct EastOrWest;

impl Compass {
    /// A column that has W for west has O for east, and the reverse. Failing that, the language of `names` tells.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str> + Clone, names: &str) -> Self {
        let has_v_for_west = cells.clone().any(|cell| is_among(&fold(cell), "nv sv nnv ssv vnv vsv"));
        let initials = |cell: &str| letters(cell).filter(|letters| letters.len() == cell.chars().count());
        let seen: String = cells.filter(|cell| is_point(cell)).filter_map(initials).collect();
        let names = fold(names);
        let is_in = |stems: &[&str]| stems.iter().any(|stem| names.contains(stem));
        let tell = |east: bool, west: bool| (east != west).then_some(if east { "E" } else { "W" });
        let by_letters = tell(seen.contains('W'), seen.contains('E'));
        Self { o_means: by_letters.or(tell(is_in(&O_IS_EAST_IN_NAMES), is_in(&O_IS_WEST_IN_NAMES))), has_v_for_west }
    }

    /// `None` if `text` is no point of the compass.
    pub fn bearing_deg(self, text: &str) -> Option<Result<f64, EastOrWest>> {
        let letters = letters(text)?;
        let point = letters.replace('O', self.o_means.unwrap_or("E"));
        let sector = SECTOR_NAMES.iter().position(|&name| name == point)?;
        let is_doubtful = self.o_means.is_none() && letters.contains('O');
        // Alone, V is west in Scandinavia and "variable" elsewhere.
        if text.eq_ignore_ascii_case("v") && !self.has_v_for_west {
            return None;
        }
        Some(if is_doubtful { Err(EastOrWest) } else { Ok(sector as f64 * 360.0 / SECTORS as f64) })
    }
}

pub(super) fn is_point(text: &str) -> bool {
    Compass::default().bearing_deg(text).is_some()
}

/// "Nord-Ouest" as "NW".
fn letters(text: &str) -> Option<String> {
    if SECTOR_NAMES.contains(&text) {
        return Some(text.to_owned());
    }
    let mut word = fold(Some(text).filter(|text| text.len() <= 30)?);
    word.retain(|letter| !" -_.".contains(letter));
    let (mut rest, mut letters) = (word.as_str(), String::new());
    while !rest.is_empty() {
        let starts = |&(letter, spellings): &(&'static str, &str)| {
            Some((letter, spellings.split(' ').find_map(|spelling| rest.strip_prefix(spelling))?))
        };
        // An ending such as "-erly" can only close a whole word.
        let ending = starts(&SPELLINGS[0]).filter(|(_, after)| after.is_empty() && word.len() > 4);
        let (letter, after) = ending.or_else(|| SPELLINGS[1..].iter().find_map(starts))?;
        letters.push_str(letter);
        rest = after;
    }
    Some(letters)
}
