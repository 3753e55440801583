//! Parses numbers that are written as text.

/// Accepts decimal commas, Unicode minus signs and Fortran's exponents. Words for a missing value give NaN.
pub(super) fn parse_number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let normalised = word.chars().map(|letter| match letter {
            ',' => '.',
            '−' | '–' => '-',
            // Fortran's exponent.
            'D' | 'd' => 'e',
            letter => letter,
        });
        normalised.collect::<String>().parse().ok().or_else(|| {
            let word = word.trim_start_matches(['-', '+']).to_ascii_lowercase();
            let is_missing = ["na", "n/a", "#n/a", "null", "none", "nodata", "*"].contains(&word.as_str());
            (is_missing || word.starts_with("nan(") || word.starts_with("1.#")).then_some(f64::NAN)
        })
    })
}
