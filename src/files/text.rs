//! Users' text files, however their editor saved them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads a text file of at most `limit_bytes`, with `\n` for every kind of line end.
pub(crate) fn read(path: &Path, limit_bytes: u64) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit_bytes + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit_bytes {
        return Err(io::Error::other(format!("it is larger than the limit of {} KiB", limit_bytes / 1024)));
    }
    decode(&bytes).ok_or_else(|| io::Error::other("it is not a text file"))
}

fn decode(bytes: &[u8]) -> Option<String> {
    let encoding: &Encoding = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    // A byte-order mark wins over the guess.
    let (text, _, damaged) = encoding.decode(bytes);
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    (!damaged && !text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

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
        }
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), None);
    }
}
