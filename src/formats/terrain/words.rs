//! The words and numbers of a text grid, read a piece at a time.

use std::io::{self, Chain, Cursor, Read};

use super::refusal;
use crate::formats::text::{Decoded, encodings};

const PIECE_BYTES: u64 = 1 << 16;
/// Longer than the greatest double written out in full.
const MAX_WORD_BYTES: usize = 1024;

pub(super) struct Text<R> {
    input: Decoded<Chain<Cursor<Vec<u8>>, R>>,
    /// The start of a character that the last piece cut in two.
    bytes: Vec<u8>,
    /// Decoded, and not yet used.
    pub ahead: String,
}

impl<R: Read> Text<R> {
    /// Reads the first piece.
    pub fn new(mut input: R) -> io::Result<Self> {
        let mut head = Vec::new();
        input.by_ref().take(PIECE_BYTES).read_to_end(&mut head)?;
        let encoding = encodings(&head)[0];
        let input = Decoded::new(Cursor::new(head).chain(input), encoding);
        let mut text = Self { input, bytes: Vec::new(), ahead: String::new() };
        text.read_piece()?;
        Ok(text)
    }

    /// False at the end of the file.
    fn read_piece(&mut self) -> io::Result<bool> {
        let count = self.input.by_ref().take(PIECE_BYTES).read_to_end(&mut self.bytes)?;
        let whole = self.bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        self.ahead.push_str(whole);
        self.bytes.drain(..whole.len());
        Ok(count > 0)
    }

    /// Visits each word that is left.
    pub fn each_word(mut self, commas_separate: bool, mut visit: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        let separates = |letter: char| is_gap(letter) || letter == ',' && commas_separate;
        loop {
            let has_more = self.read_piece()?;
            let whole = if has_more { self.ahead.trim_end_matches(|letter| !separates(letter)) } else { &self.ahead };
            whole.split(separates).filter(|word| !word.is_empty()).try_for_each(&mut visit)?;
            if !has_more {
                return Ok(());
            }
            self.ahead.drain(..whole.len());
            if self.ahead.len() > MAX_WORD_BYTES {
                return Err(refusal(format!("it holds {:?}…, which is too long for a number", shortened(&self.ahead))));
            }
        }
    }
}

/// Whether `letter` lies between words, whatever commas mean.
pub(super) fn is_gap(letter: char) -> bool {
    matches!(letter, '\0'..=' ' | ';' | '"' | '|' | '\u{feff}') || letter.is_whitespace()
}

/// The start of `word`, for a message.
pub(super) fn shortened(word: &str) -> String {
    word.chars().take(24).collect()
}

/// A number as programs and people write it. Their words for "no value" give NaN.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let plain = word.chars().map(|letter| match letter {
            ',' => '.',
            '−' | '–' => '-',
            // Fortran's exponent.
            'D' | 'd' => 'e',
            letter => letter,
        });
        plain.collect::<String>().parse().ok().or_else(|| {
            let word = word.trim_start_matches(['-', '+']).to_ascii_lowercase();
            let means_none = ["na", "n/a", "#n/a", "null", "none", "nodata", "*"].contains(&word.as_str());
            (means_none || word.starts_with("nan(") || word.starts_with("1.#")).then_some(f64::NAN)
        })
    })
}
