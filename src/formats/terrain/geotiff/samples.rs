//! Decodes the samples of a TIFF, one chunk (a strip or a tile) at a time.

use tiff::decoder::ifd::Value;
use tiff::decoder::{ChunkType, DecodingResult, Limits};
use tiff::tags::Tag;

use super::error::GeoTiffError;
use super::tags::{Tiff, read_tag};
use crate::formats::limits::{MAX_GRID_CELLS, checked_cell_count};
use crate::formats::terrain::notice::Notice;
use crate::sim::Grid;

/// One strip may hold every cell, at 64 bits.
const MAX_CHUNK_BYTES: u64 = 8 * MAX_GRID_CELLS;
const MAX_BANDS: usize = 64;
/// Bounds the memory that a small file can claim by omitting most of its tiles.
const MAX_CELLS_PER_BYTE: u64 = 1 << 14;

/// Returns the first band and, if the samples could be a grey picture, the value of white.
pub(super) fn read(
    mut tiff: Tiff,
    file_bytes: u64,
    notices: &mut Vec<Notice>,
) -> Result<(Grid<f32>, Option<f64>), GeoTiffError> {
    let (width, height) = tiff.dimensions()?;
    let cells = checked_cell_count(width.into(), height.into())?;
    let (width, height) = (width as usize, height as usize);
    let mut tag_or = |name, default| {
        read_tag(&mut tiff, name, Value::into_u64_vec)
            .map(|list| list.and_then(|list| list.first().copied()).unwrap_or(default))
    };
    let (bits, bands) = (tag_or(Tag::BitsPerSample, 1)?, tag_or(Tag::SamplesPerPixel, 1)? as usize);
    let (is_planar, is_unsigned) = (tag_or(Tag::PlanarConfiguration, 1)? == 2, tag_or(Tag::SampleFormat, 1)? == 1);
    let has_alpha = bands == 2 && tag_or(Tag::ExtraSamples, 0)? != 0;
    let (photometric, compression) = (tag_or(Tag::PhotometricInterpretation, 1)?, tag_or(Tag::Compression, 1)?);
    if photometric > 1 {
        return Err(GeoTiffError::Colour);
    }
    if ![8, 16, 32, 64].contains(&bits) && (bits, bands) != (1, 1) {
        return Err(GeoTiffError::UnsupportedBitDepth { bits });
    }
    if bands > MAX_BANDS {
        return Err(GeoTiffError::TooManyBands { bands });
    }
    if bands > 1 && !has_alpha {
        notices.push(Notice::new(format!("It has {bands} bands. The first is taken as the heights.")));
    }

    let interleaved_bands = if is_planar { 1 } else { bands };
    let (chunk_width, chunk_height) = tiff.chunk_dimensions();
    let (chunk_width, chunk_height) = (chunk_width as usize, chunk_height as usize);
    let chunks_across = width.div_ceil(chunk_width);
    let chunks_per_band = chunks_across * height.div_ceil(chunk_height);
    let corner = |chunk: usize| {
        (chunk % chunks_per_band % chunks_across * chunk_width, chunk % chunks_per_band / chunks_across * chunk_height)
    };
    let row_bytes = (chunk_width as u64 * interleaved_bands as u64 * bits).div_ceil(8);
    let sizes = chunk_sizes(&mut tiff, file_bytes, |chunk| {
        row_bytes.saturating_mul(chunk_height.min(height - corner(chunk).1) as u64) / max_compression_ratio(compression)
    })?;
    if cells > file_bytes.saturating_mul(MAX_CELLS_PER_BYTE) || sizes.iter().all(|&bytes| bytes == 0) {
        return Err(GeoTiffError::AlmostNoData { width, height });
    }

    let mut limits = Limits::default();
    limits.decoding_buffer_size = usize::try_from(MAX_CHUNK_BYTES).unwrap_or(usize::MAX);
    limits.intermediate_buffer_size = usize::MAX;
    let mut tiff = tiff.with_limits(limits);
    let white = if is_unsigned { 2_f64.powi(bits as i32) - 1.0 } else { 1.0 };
    let mut values = Grid::filled(width, height, 0.0);
    let planes = if has_alpha && is_planar { 2 } else { 1 };
    for (chunk, &bytes) in sizes.iter().enumerate().take(planes * chunks_per_band) {
        // Rows keep a tile's padding: when it has to skip padding, the decoder can report complete LZW data as truncated.
        let mut samples = DecodingResult::U8(Vec::new());
        // GDAL leaves out the tiles that hold no data.
        if bytes > 0 {
            tiff.read_chunk_to_buffer(&mut samples, chunk as u32, row_bytes as usize)?;
        }
        let (west, north) = corner(chunk);
        let columns = chunk_width.min(width - west);
        // An omitted tile has no data to confirm its number of bands, so do not allocate for them.
        let pixel_samples = if bytes > 0 { interleaved_bands } else { 1 };
        let mut line = vec![f64::NAN; columns * pixel_samples];
        for row in 0..chunk_height.min(height - north) {
            match &samples {
                DecodingResult::U8(packed) if bits == 1 => unpack_bits(packed, row * row_bytes as usize, &mut line),
                samples => copy_as_f64(samples, row * chunk_width * interleaved_bands, &mut line),
            }
            let cells = &mut values.cells_mut()[(north + row) * width + west..][..columns];
            for (cell, pixel) in cells.iter_mut().zip(line.chunks_exact(pixel_samples)) {
                let is_alpha_plane = chunk >= chunks_per_band;
                if has_alpha && (is_alpha_plane || !is_planar) && pixel[pixel_samples - 1] == 0.0 {
                    *cell = f32::NAN;
                } else if !is_alpha_plane {
                    // The decoder inverts what is marked "white is zero", but a height is the number as stored.
                    *cell = if photometric == 0 { white - pixel[0] } else { pixel[0] } as f32;
                }
            }
        }
    }
    Ok((values, (is_unsigned && bits <= 16).then_some(white)))
}

/// The highest compression ratio that this TIFF compression method can reach.
fn max_compression_ratio(method: u64) -> u64 {
    match method {
        1 => 1,             // None
        8 | 32_946 => 1032, // Deflate
        32_773 => 64,       // PackBits
        5 => 4096,          // LZW
        // Unsupported. Let it pass, so that the decoder can name it in its error.
        _ => 1 << 20,
    }
}

/// The stored size of each chunk in bytes. Checks that each is within the file and at least `min_bytes(chunk)`.
fn chunk_sizes(tiff: &mut Tiff, file_bytes: u64, min_bytes: impl Fn(usize) -> u64) -> Result<Vec<u64>, GeoTiffError> {
    let tags = match tiff.get_chunk_type() {
        ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
        ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
    };
    let [offsets, sizes] = tags.map(|name| read_tag(tiff, name, Value::into_u64_vec).map(Option::unwrap_or_default));
    let (offsets, sizes) = (offsets?, sizes?);
    let end = offsets.iter().zip(&sizes).map(|(offset, &bytes)| offset.saturating_add(bytes)).max().unwrap_or(0);
    let claimed_bytes = sizes.iter().copied().fold(0, u64::saturating_add).max(end);
    if claimed_bytes > file_bytes {
        return Err(GeoTiffError::ChunksPastEnd { claimed_bytes, file_bytes });
    }
    if sizes.iter().enumerate().any(|(chunk, &bytes)| bytes > 0 && bytes < min_bytes(chunk)) {
        return Err(GeoTiffError::ChunkTooSmall);
    }
    Ok(sizes)
}

fn unpack_bits(packed: &[u8], start: usize, line: &mut [f64]) {
    let bits = packed.iter().skip(start).flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    line.iter_mut().zip(bits).for_each(|(out, bit)| *out = bit.into());
}

fn copy_as_f64(samples: &DecodingResult, start: usize, line: &mut [f64]) {
    fn widen_all<T: Copy>(samples: &[T], start: usize, line: &mut [f64], widen: impl Fn(T) -> f64) {
        line.iter_mut().zip(samples.iter().skip(start)).for_each(|(out, &sample)| *out = widen(sample));
    }
    match samples {
        DecodingResult::U8(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::U16(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::U32(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::U64(samples) => widen_all(samples, start, line, |sample| sample as f64),
        DecodingResult::I8(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::I16(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::I32(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::I64(samples) => widen_all(samples, start, line, |sample| sample as f64),
        DecodingResult::F16(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::F32(samples) => widen_all(samples, start, line, f64::from),
        DecodingResult::F64(samples) => widen_all(samples, start, line, f64::from),
    }
}
