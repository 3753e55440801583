//! Text in any common encoding and with any line ends, decoded to UTF-8 with `\n`.

use std::io::{self, Read};

use encoding_rs::{
    Decoder, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

const BLOCK_BYTES: usize = 64 * 1024;

/// Why bytes were refused as text. It travels inside an [`io::Error`].
#[derive(Debug, thiserror::Error)]
enum TextError {
    #[error("it is larger than the limit of {} KiB", limit_bytes / 1024)]
    TooLarge { limit_bytes: u64 },
    #[error("it is not a text file")]
    Binary,
    #[error("its letters are not in UTF-8 or Windows-1252; save it as UTF-8")]
    UnknownCodePage,
}

/// Reads and decodes all of `input`, which may hold at most `limit_bytes`.
pub(crate) fn read_from(input: impl Read, limit_bytes: u64) -> io::Result<String> {
    decode_or_refuse(&read_limited(input, limit_bytes)?)
}

/// As [`read_from`], for text that will be displayed: refuses a code page that would be decoded wrongly.
pub(crate) fn read_prose_from(input: impl Read, limit_bytes: u64) -> io::Result<String> {
    let bytes = read_limited(input, limit_bytes)?;
    // Windows-1252 text has its accented letters among ASCII ones, and contains no valid UTF-8 sequences.
    let has_non_latin_word = || bytes.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let has_utf8 = || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    if encodings(&bytes).len() > 1 && (has_non_latin_word() || has_utf8()) {
        return Err(io::Error::other(TextError::UnknownCodePage));
    }
    decode_or_refuse(&bytes)
}

fn decode_or_refuse(bytes: &[u8]) -> io::Result<String> {
    decode(bytes).ok_or_else(|| io::Error::other(TextError::Binary))
}

fn read_limited(input: impl Read, limit_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limit_bytes + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit_bytes {
        return Err(io::Error::other(TextError::TooLarge { limit_bytes }));
    }
    Ok(bytes)
}

/// The encodings that a file which begins with `head` may be in, likeliest first. Only a reader that knows which words
/// to expect can tell one legacy code page from another.
pub(crate) fn encodings(head: &[u8]) -> Vec<&'static Encoding> {
    match (Encoding::for_bom(head), head) {
        (Some((marked, _)), _) => vec![marked],
        (_, [1..=255, 0, ..]) => vec![UTF_16LE],
        (_, [0, 1..=255, ..]) => vec![UTF_16BE],
        // A block may end within a character.
        _ if str::from_utf8(head)
            .err()
            .is_none_or(|error| error.error_len().is_none() && head.len() >= BLOCK_BYTES) =>
        {
            vec![UTF_8]
        }
        _ => vec![WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, GBK, SHIFT_JIS],
    }
}

/// A stream of text as UTF-8, with `\n` for every kind of line end. Damaged characters become U+FFFD.
pub(crate) struct Decoded<R> {
    source: R,
    /// `None` once the source has ended.
    decoder: Option<Decoder>,
    /// Decoded bytes that have not been read yet.
    pending: io::Cursor<Vec<u8>>,
    last_was_cr: bool,
}

impl<R: Read> Decoded<R> {
    pub(crate) fn new(source: R, encoding: &'static Encoding) -> Self {
        Self { source, decoder: Some(encoding.new_decoder()), pending: io::Cursor::default(), last_was_cr: false }
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.pending.read(buffer)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !buffer.is_empty()) else {
                return Ok(count);
            };
            let mut block = Vec::with_capacity(BLOCK_BYTES);
            let is_last = self.source.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut block)? < BLOCK_BYTES;
            let mut text = String::with_capacity(decoder.max_utf8_buffer_length(block.len()).unwrap_or_default());
            _ = decoder.decode_to_string(&block, &mut text, is_last);
            let mut text = text.into_bytes();
            text.retain_mut(|byte| {
                let is_lf_of_crlf = std::mem::replace(&mut self.last_was_cr, *byte == b'\r') && *byte == b'\n';
                if *byte == b'\r' {
                    *byte = b'\n';
                }
                !is_lf_of_crlf
            });
            self.pending = io::Cursor::new(text);
            self.decoder.take_if(|_| is_last);
        }
    }
}

/// A lower bound on the number of non-empty lines, found much faster than by decoding. Stops once the count has passed
/// `enough`, or at a line that fills a whole block.
pub(crate) fn count_lines(mut source: impl Read, enough: u64) -> io::Result<u64> {
    let is_end = |byte: u8| (byte == b'\n') | (byte == b'\r');
    let (mut block, mut lines, mut code_unit_bytes) = (Vec::with_capacity(BLOCK_BYTES + 2), 0, None);
    while lines <= enough && source.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut block)? > 0 {
        let unit = *code_unit_bytes
            .get_or_insert_with(|| 1 + usize::from([UTF_16LE, UTF_16BE].contains(&encodings(&block)[0])));
        let pairs = block.iter().zip(block.get(unit..).unwrap_or_default());
        let ends: u32 = pairs.map(|(&before, &byte)| u32::from(is_end(byte) & !is_end(before))).sum();
        if ends == 0 {
            break;
        }
        lines += u64::from(ends);
        block.drain(..block.len() - unit);
    }
    Ok(lines + u64::from(block.last().is_some_and(|&byte| byte > b' ')))
}

/// Decodes in the likeliest encoding. `None` if the bytes are not text.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let (text, _, damaged) = encodings(bytes)[0].decode(bytes);
    // Old editors pad with zeros, or end with Ctrl-Z.
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    (!damaged && !text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_in_an_unknown_code_page_is_refused() {
        let read = |bytes: &[u8]| read_prose_from(bytes, 1000);
        assert_eq!(read(&WINDOWS_1252.encode("Größe: 15°").0).unwrap(), "Größe: 15°");
        assert_eq!(read("Бархан".as_bytes()).unwrap(), "Бархан");
        for bytes in [&WINDOWS_1251.encode("Бархан").0[..], &GBK.encode("沙丘").0, b"15\xc2\xb0 and 30\xb0"] {
            assert!(read(bytes).unwrap_err().to_string().contains("save it as UTF-8"));
        }
    }

    #[test]
    fn every_usual_encoding_and_line_end_reads_alike() {
        let clean = "# 15°\nseed = 2\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for saved in [
            "\u{feff}# 15°\r\nseed = 2\r\n".as_bytes().to_vec(),
            b"# 15\xb0\rseed = 2\r\x1a".to_vec(),
            utf16("\u{feff}# 15°\r\nseed = 2\r\n", u16::to_le_bytes),
            utf16("\u{feff}# 15°\nseed = 2\n", u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
        ] {
            assert_eq!(decode(&saved).as_deref(), Some(clean));
            let streamed = io::read_to_string(Decoded::new(&saved[..], encodings(&saved)[0])).unwrap();
            assert_eq!(streamed.trim_end_matches('\u{1a}'), clean);
            assert_eq!(count_lines(&saved[..], 10).unwrap(), 2);
        }
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), None);
    }

    #[test]
    fn a_stream_joins_characters_and_line_ends_that_straddle_its_blocks() {
        // Five bytes a line, so that some block ends at each place within one.
        let saved = "a°\r\n".repeat(BLOCK_BYTES + 1);
        let streamed = io::read_to_string(Decoded::new(saved.as_bytes(), UTF_8)).unwrap();
        assert!(streamed == "a°\n".repeat(BLOCK_BYTES + 1));
        assert_eq!(count_lines(saved.as_bytes(), u64::MAX).unwrap(), BLOCK_BYTES as u64 + 1);
    }
}
