//! Text reduced to plain words, so that case, accents and punctuation do not matter.

use itertools::Itertools;

/// Lower case without accents, and ordinary forms for full-width and raised characters.
pub(super) fn fold(text: &str) -> String {
    const ACCENTED: &str = "àáâãäåąăçćčďèéêëęěìíîïıłñńňòóôõöøőřśšşșťțùúûüůűýźżž¹−–";
    const PLAIN: &str = "aaaaaaaacccdeeeeeeiiiiilnnnooooooorssssttuuuuuuyzzz1--";
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    };
    let plain =
        |letter| ACCENTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    let letters = text.chars().map(narrow).flat_map(char::to_lowercase);
    let letters = letters.map(|letter| if letter.is_ascii() { letter } else { plain(letter) });
    let is_accent = |letter: &char| ('\u{300}'..='\u{36f}').contains(letter);
    letters.filter(|letter| !is_accent(letter)).collect::<String>().replace('œ', "oe").replace('ß', "ss")
}

/// The words and numbers of a name, folded: `WindSpeed_10m` is "wind", "speed", "10" and "m". A degree sign is "deg".
pub(super) fn words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().take(300).collect();
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let before = if at == 0 { ' ' } else { letters[at - 1] };
        let is_point = |mark: char| matches!(mark, '.' | ',');
        if is_point(letter) && before.is_ascii_digit() && letters.get(at + 1).is_some_and(char::is_ascii_digit) {
            spaced.push('.');
        } else if matches!(letter, '°' | 'º') {
            spaced.push_str(" deg ");
        } else if letter.is_alphanumeric() {
            let changes_kind = before.is_numeric() != letter.is_numeric() && !is_point(before);
            if changes_kind || (before.is_lowercase() && letter.is_uppercase()) {
                spaced.push(' ');
            }
            spaced.push(letter);
        } else if !('\u{300}'..='\u{36f}').contains(&letter) {
            spaced.push(' ');
        }
    }
    fold(&spaced).split_whitespace().map(str::to_owned).collect()
}

/// Whether `word` is in a list that is separated by spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    // The search is far quicker than the splitting, and settles most words.
    list.contains(word) && list.split_ascii_whitespace().any(|listed| listed == word)
}

/// A file's own text, made fit to show: on one line, with no control characters, and not too long.
pub(crate) fn shown(text: &str) -> String {
    const LONGEST: usize = 100;
    let is_gap =
        |letter: char| letter.is_control() || letter.is_whitespace() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let line = text.split(is_gap).filter(|part| !part.is_empty()).join(" ");
    line.char_indices().nth(LONGEST).map_or_else(|| line.clone(), |(end, _)| format!("{}…", &line[..end]))
}
