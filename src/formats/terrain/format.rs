//! The list of terrain formats: how each is recognised, and which reader it has.

use std::io::{Read, SeekFrom};

use super::ascii;
use super::error::{DecodeError, UnsupportedFile};
use super::geotiff;
use super::heightmap;
use super::input::Input;
use super::raster::{Raster, ValueKind};
use crate::formats::guard::guarded;
use crate::formats::npy;

/// How much of a file's start [`recognises`] can use.
pub(crate) const HEAD_BYTES: u64 = 4096;

#[derive(Clone, Copy)]
enum Format {
    Ascii,
    Tiff,
    Png,
    Npy,
}

impl Format {
    fn detect(head: &[u8]) -> Result<Self, UnsupportedFile> {
        match head {
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Ok(Self::Tiff),
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Ok(Self::Npy),
            _ if ascii::recognises(head) => Ok(Self::Ascii),
            [] => Err(UnsupportedFile::Empty),
            [b'P', b'K', 3, 4, ..] => Err(UnsupportedFile::Zip),
            [0x1f, 0x8b, ..] => Err(UnsupportedFile::Gzip),
            [0xff, 0xd8, 0xff, ..] => Err(UnsupportedFile::Jpeg),
            _ => Err(UnsupportedFile::Unknown),
        }
    }
}

/// Whether a file that starts with these bytes is in one of the terrain formats.
pub(crate) fn recognises(head: &[u8]) -> bool {
    Format::detect(head).is_ok()
}

pub(super) fn read_raster(
    mut input: impl Input,
    load_prj: impl FnOnce() -> Option<String>,
) -> Result<Raster, DecodeError> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    let file_bytes = input.seek(SeekFrom::End(0))?;
    input.rewind()?;
    Ok(match Format::detect(&head)? {
        Format::Ascii => ascii::read(&mut input, file_bytes, load_prj().as_deref())?,
        Format::Tiff => guarded(|| geotiff::read(&mut input, file_bytes))??,
        Format::Png => guarded(|| heightmap::read(&mut input, file_bytes))??,
        Format::Npy => Raster::new(npy::decode_with_gaps(input, file_bytes)?, ValueKind::Array),
    })
}
