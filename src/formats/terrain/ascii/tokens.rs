//! Splits a text grid into words, decoding one block at a time.

use std::io::{self, Chain, Cursor, Read};

use super::error::AsciiError;
use crate::formats::text::{Decoded, encodings};

const BLOCK_BYTES: u64 = 1 << 16;
/// Longer than the largest `f64` written without an exponent.
const MAX_WORD_BYTES: usize = 1024;

pub(super) struct WordReader<R> {
    input: Decoded<Chain<Cursor<Vec<u8>>, R>>,
    /// The first bytes of a character that the end of the last block split.
    partial_char: Vec<u8>,
    /// Decoded, and not yet used.
    pub pending: String,
}

impl<R: Read> WordReader<R> {
    /// Also reads the first block.
    pub fn new(mut input: R) -> io::Result<Self> {
        let mut head = Vec::new();
        input.by_ref().take(BLOCK_BYTES).read_to_end(&mut head)?;
        let encoding = encodings(&head)[0];
        let input = Decoded::new(Cursor::new(head).chain(input), encoding);
        let mut text = Self { input, partial_char: Vec::new(), pending: String::new() };
        text.read_block()?;
        Ok(text)
    }

    /// False at the end of the file.
    fn read_block(&mut self) -> io::Result<bool> {
        let count = self.input.by_ref().take(BLOCK_BYTES).read_to_end(&mut self.partial_char)?;
        let complete = self.partial_char.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        self.pending.push_str(complete);
        self.partial_char.drain(..complete.len());
        Ok(count > 0)
    }

    /// Calls `visit` with each remaining word.
    pub fn for_each_word(
        mut self,
        commas_separate: bool,
        mut visit: impl FnMut(&str) -> Result<(), AsciiError>,
    ) -> Result<(), AsciiError> {
        let separates = |letter: char| is_separator(letter) || letter == ',' && commas_separate;
        loop {
            let has_more = self.read_block()?;
            let complete =
                if has_more { self.pending.trim_end_matches(|letter| !separates(letter)) } else { &self.pending };
            complete.split(separates).filter(|word| !word.is_empty()).try_for_each(&mut visit)?;
            if !has_more {
                return Ok(());
            }
            self.pending.drain(..complete.len());
            if self.pending.len() > MAX_WORD_BYTES {
                return Err(AsciiError::WordTooLong { start: excerpt(&self.pending) });
            }
        }
    }
}

/// Whether `letter` always separates words. A comma may instead be a decimal mark.
pub(super) fn is_separator(letter: char) -> bool {
    matches!(letter, '\0'..=' ' | ';' | '"' | '|' | '\u{feff}') || letter.is_whitespace()
}

/// The start of `word`, for a message.
pub(super) fn excerpt(word: &str) -> String {
    word.chars().take(24).collect()
}
