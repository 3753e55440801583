//! The mask that GDAL can keep inside a TIFF in place of a nodata value.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use tiff::decoder::Decoder;
use tiff::tags::{IfdPointer, Tag};

use super::error::GeoTiffError;
use super::samples;
use super::tags::Tiff;
use crate::formats::terrain::input::Input;
use crate::sim::Grid;

/// A mask comes straight after its image, or after that image's few reduced copies.
const MAX_IMAGES: usize = 32;
const MAX_TAGS: u64 = 64;
const FULL_SIZE_MASK: u32 = 4;
const BLACK_IS_ZERO: u64 = 1;

/// Where the directory of the mask is, if there is one.
pub(super) fn find(tiff: &mut Tiff) -> Option<IfdPointer> {
    let mut at = tiff.ifd_pointer()?;
    for _ in 0..MAX_IMAGES {
        let directory = tiff.read_directory(at).ok()?;
        if tiff.read_directory_tags(&directory).find_tag_unsigned(Tag::NewSubfileType).ok()? == Some(FULL_SIZE_MASK) {
            return Some(at);
        }
        at = directory.next()?;
    }
    None
}

/// Turns the masked cells of `values` into NaN.
pub(super) fn apply(
    input: &mut dyn Input,
    file_bytes: u64,
    mask: IfdPointer,
    values: &mut Grid<f32>,
) -> Result<(), GeoTiffError> {
    let mut input = BufReader::new(PatchedTiff::with_mask_first(mask, input)?);
    let tiff = Decoder::new(&mut input as &mut dyn Input)?;
    let (mask, _) = samples::read(tiff, file_bytes, &mut Vec::new())?;
    if (mask.width(), mask.height()) != (values.width(), values.height()) {
        return Err(GeoTiffError::MaskSizeMismatch);
    }
    for (value, &validity) in values.cells_mut().iter_mut().zip(mask.cells()) {
        *value = if validity > 0.0 { *value } else { f32::NAN };
    }
    Ok(())
}

/// A view of a TIFF with a few bytes replaced. The decoder refuses masks, so the view presents the mask as the file's
/// first image, in greyscale.
struct PatchedTiff<'a> {
    input: &'a mut dyn Input,
    /// The offset and the new value of each replaced byte.
    bytes: Vec<(u64, u8)>,
}

impl<'a> PatchedTiff<'a> {
    fn with_mask_first(IfdPointer(mask): IfdPointer, input: &'a mut dyn Input) -> Result<Self, GeoTiffError> {
        let mut pair_at = |at: u64| {
            let mut pair = [0; 2];
            input.seek(SeekFrom::Start(at)).and_then(|_| input.read_exact(&mut pair)).map(|()| pair)
        };
        let (is_little_endian, is_big_tiff) = (pair_at(0)? == *b"II", pair_at(2)?.contains(&43));
        let (pointer_bytes, count_bytes) = if is_big_tiff { (8, 8) } else { (4, 2) };
        let encode_at = move |at: u64, number: u64, length: u64| {
            let shift = move |byte: u64| 8 * if is_little_endian { byte } else { length - 1 - byte };
            (0..length).map(move |byte| (at + byte, (number >> shift(byte)) as u8))
        };
        let photometric = encode_at(0, Tag::PhotometricInterpretation.to_u16().into(), 2).map(|(_, byte)| byte);
        let mut entries = (0..MAX_TAGS).map(|index| mask + count_bytes + index * (4 + 2 * pointer_bytes));
        let entry = entries.find(|&at| pair_at(at).is_ok_and(|tag| photometric.clone().eq(tag)));
        let grey = encode_at(entry.ok_or(GeoTiffError::DamagedMask)? + 4 + pointer_bytes, BLACK_IS_ZERO, 2);
        input.rewind()?;
        Ok(Self { input, bytes: encode_at(pointer_bytes, mask, pointer_bytes).chain(grey).collect() })
    }
}

impl Read for PatchedTiff<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.input.stream_position()?;
        let count = self.input.read(buffer)?;
        for &(at, byte) in self.bytes.iter().filter(|(at, _)| (start..start + count as u64).contains(at)) {
            buffer[(at - start) as usize] = byte;
        }
        Ok(count)
    }
}

impl Seek for PatchedTiff<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.input.seek(to)
    }
}
