//! The words and numbers of a text grid, read a piece at a time.

use std::io::{self, Read};

use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};

use super::refusal;

const PIECE_BYTES: u64 = 1 << 16;
/// Longer than the greatest double written out in full.
const MAX_WORD_BYTES: usize = 1024;

/// A decoder for text that starts with these bytes. Only a title could tell one code page from another.
pub(super) fn decoder(first_bytes: &[u8]) -> Decoder {
    let encoding = match first_bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    };
    // A byte-order mark wins over the guess.
    encoding.new_decoder()
}

pub(super) struct Text<R> {
    input: R,
    decoder: Option<Decoder>,
    /// Decoded, and not yet used.
    pub ahead: String,
}

impl<R: Read> Text<R> {
    /// Reads the first piece.
    pub fn new(input: R) -> io::Result<Self> {
        let mut text = Self { input, decoder: None, ahead: String::new() };
        text.read_piece()?;
        Ok(text)
    }

    /// False at the end of the file.
    fn read_piece(&mut self) -> io::Result<bool> {
        let mut bytes = Vec::with_capacity(PIECE_BYTES as usize);
        self.input.by_ref().take(PIECE_BYTES).read_to_end(&mut bytes)?;
        let decoder = self.decoder.get_or_insert_with(|| decoder(&bytes));
        self.ahead.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        // With that much room, all of the piece is decoded.
        let _ = decoder.decode_to_string(&bytes, &mut self.ahead, bytes.is_empty());
        Ok(!bytes.is_empty())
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
