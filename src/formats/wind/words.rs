//! Normalises text, so that case, accents and punctuation do not affect matching.

use itertools::Itertools;

/// Lower-cases `text`, strips its accents, and replaces full-width and superscript characters with ordinary ones.
pub(super) fn normalise(text: &str) -> String {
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

/// Splits a name into normalised words and numbers: `WindSpeed_10m` gives "wind", "speed", "10" and "m". A degree sign
/// gives "deg".
pub(super) fn split_words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().take(300).collect();
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let before = if at == 0 { ' ' } else { letters[at - 1] };
        let is_decimal_mark = |mark: char| matches!(mark, '.' | ',');
        if is_decimal_mark(letter) && before.is_ascii_digit() && letters.get(at + 1).is_some_and(char::is_ascii_digit) {
            spaced.push('.');
        } else if matches!(letter, '°' | 'º') {
            spaced.push_str(" deg ");
        } else if letter.is_alphanumeric() {
            let changes_kind = before.is_numeric() != letter.is_numeric() && !is_decimal_mark(before);
            if changes_kind || (before.is_lowercase() && letter.is_uppercase()) {
                spaced.push(' ');
            }
            spaced.push(letter);
        } else if !('\u{300}'..='\u{36f}').contains(&letter) {
            spaced.push(' ');
        }
    }
    normalise(&spaced).split_whitespace().map(str::to_owned).collect()
}

/// Whether `word` is in a list that is separated by spaces.
pub(super) fn is_in_list(word: &str, list: &str) -> bool {
    // The substring search is much faster than splitting, and rules out most words.
    list.contains(word) && list.split_ascii_whitespace().any(|listed| listed == word)
}

/// Makes text from a file safe to show: one line of limited length, with no control characters.
pub(crate) fn printable(text: &str) -> String {
    const MAX_CHARS: usize = 100;
    let is_space =
        |letter: char| letter.is_control() || letter.is_whitespace() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let line = text.split(is_space).filter(|part| !part.is_empty()).join(" ");
    line.char_indices().nth(MAX_CHARS).map_or_else(|| line.clone(), |(end, _)| format!("{}…", &line[..end]))
}
