//! The samples of a TIFF, a strip or tile at a time.

use std::io;

use tiff::decoder::ifd::Value;
use tiff::decoder::{ChunkType, DecodingResult, Limits};
use tiff::tags::Tag;

use super::geotiff::{Tiff, explained, tag};
use super::{MAX_CELLS, Notice, cell_count, refusal};
use crate::sim::Grid;

/// One strip may hold every cell, at 64 bits.
const MAX_CHUNK_BYTES: u64 = 8 * MAX_CELLS;
const MAX_BANDS: usize = 64;
/// What a file of little but left-out tiles can describe.
const MAX_CELLS_PER_BYTE: u64 = 1 << 14;

/// The first band, and the value of white if it could be a grey picture.
pub(super) fn read(mut tiff: Tiff, file_bytes: u64, notices: &mut Vec<Notice>) -> io::Result<(Grid<f32>, Option<f64>)> {
    let (width, height) = tiff.dimensions().map_err(explained)?;
    let cells = cell_count(width.into(), height.into())?;
    let (width, height) = (width as usize, height as usize);
    let mut first = |name, default| {
        tag(&mut tiff, name, Value::into_u64_vec)
            .map(|list| list.and_then(|list| list.first().copied()).unwrap_or(default))
    };
    let (bits, bands) = (first(Tag::BitsPerSample, 1)?, first(Tag::SamplesPerPixel, 1)? as usize);
    let (is_planar, is_unsigned) = (first(Tag::PlanarConfiguration, 1)? == 2, first(Tag::SampleFormat, 1)? == 1);
    let has_alpha = bands == 2 && first(Tag::ExtraSamples, 0)? != 0;
    let (photometric, compression) = (first(Tag::PhotometricInterpretation, 1)?, first(Tag::Compression, 1)?);
    if photometric > 1 {
        return Err(refusal(
            "it is a colour picture, and colours are not heights; use a TIFF with one band of heights",
        ));
    }
    if ![8, 16, 32, 64].contains(&bits) && (bits, bands) != (1, 1) {
        return Err(refusal(format!("its samples have {bits} bits; heights have 8, 16, 32 or 64")));
    }
    if bands > MAX_BANDS {
        return Err(refusal(format!("it has {bands} bands; save the one that holds the heights")));
    }
    if bands > 1 && !has_alpha {
        notices.push(Notice::new(format!("It has {bands} bands. The first is taken as the heights.")));
    }

    let interleaved = if is_planar { 1 } else { bands };
    let (chunk_width, chunk_height) = tiff.chunk_dimensions();
    let (chunk_width, chunk_height) = (chunk_width as usize, chunk_height as usize);
    let across = width.div_ceil(chunk_width);
    let per_band = across * height.div_ceil(chunk_height);
    let corner = |chunk: usize| (chunk % per_band % across * chunk_width, chunk % per_band / across * chunk_height);
    let row_bytes = (chunk_width as u64 * interleaved as u64 * bits).div_ceil(8);
    let sizes = chunk_sizes(&mut tiff, file_bytes, |chunk| {
        row_bytes.saturating_mul(chunk_height.min(height - corner(chunk).1) as u64) / best_compression(compression)
    })?;
    if cells > file_bytes.saturating_mul(MAX_CELLS_PER_BYTE) || sizes.iter().all(|&bytes| bytes == 0) {
        return Err(refusal(format!("its header promises {width}×{height} cells, and it holds next to none")));
    }

    let mut limits = Limits::default();
    limits.decoding_buffer_size = usize::try_from(MAX_CHUNK_BYTES).unwrap_or(usize::MAX);
    limits.intermediate_buffer_size = usize::MAX;
    let mut tiff = tiff.with_limits(limits);
    let white = if is_unsigned { 2_f64.powi(bits as i32) - 1.0 } else { 1.0 };
    let mut values = Grid::filled(width, height, 0.0);
    let planes = if has_alpha && is_planar { 2 } else { 1 };
    for (chunk, &bytes) in sizes.iter().enumerate().take(planes * per_band) {
        // Rows keep a tile's padding, since the decoder can take whole LZW data for cut short if it has to skip any.
        let mut samples = DecodingResult::U8(Vec::new());
        // GDAL leaves out the tiles that hold no data.
        if bytes > 0 {
            tiff.read_chunk_to_buffer(&mut samples, chunk as u32, row_bytes as usize).map_err(explained)?;
        }
        let (west, north) = corner(chunk);
        let columns = chunk_width.min(width - west);
        // No data vouches for the bands of one that is left out.
        let pixel_samples = if bytes > 0 { interleaved } else { 1 };
        let mut line = vec![f64::NAN; columns * pixel_samples];
        for row in 0..chunk_height.min(height - north) {
            match &samples {
                DecodingResult::U8(packed) if bits == 1 => unpack(packed, row * row_bytes as usize, &mut line),
                samples => copy(samples, row * chunk_width * interleaved, &mut line),
            }
            let cells = &mut values.cells_mut()[(north + row) * width + west..][..columns];
            for (cell, pixel) in cells.iter_mut().zip(line.chunks_exact(pixel_samples)) {
                let is_alpha_plane = chunk >= per_band;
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

/// The most bytes that one stored byte can stand for.
fn best_compression(method: u64) -> u64 {
    match method {
        1 => 1,
        8 | 32_946 => 1032,
        32_773 => 64,
        5 => 4096,
        // The decoder will refuse it by name.
        _ => 1 << 20,
    }
}

/// The stored size of each strip or tile, once the file is known to hold them all.
fn chunk_sizes(tiff: &mut Tiff, file_bytes: u64, least_bytes: impl Fn(usize) -> u64) -> io::Result<Vec<u64>> {
    let tags = match tiff.get_chunk_type() {
        ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
        ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
    };
    let [offsets, sizes] = tags.map(|name| tag(tiff, name, Value::into_u64_vec).map(Option::unwrap_or_default));
    let (offsets, sizes) = (offsets?, sizes?);
    let end = offsets.iter().zip(&sizes).map(|(offset, &bytes)| offset.saturating_add(bytes)).max().unwrap_or(0);
    let promised = sizes.iter().copied().fold(0, u64::saturating_add).max(end);
    if promised > file_bytes {
        return Err(refusal(format!(
            "it is cut short: its header promises {promised} bytes, and it holds {file_bytes}"
        )));
    }
    if sizes.iter().enumerate().any(|(chunk, &bytes)| bytes > 0 && bytes < least_bytes(chunk)) {
        return Err(refusal("its header promises more cells than its data can hold"));
    }
    Ok(sizes)
}

fn unpack(packed: &[u8], start: usize, line: &mut [f64]) {
    let bits = packed.iter().skip(start).flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    line.iter_mut().zip(bits).for_each(|(out, bit)| *out = bit.into());
}

fn copy(samples: &DecodingResult, start: usize, line: &mut [f64]) {
    fn each<T: Copy>(samples: &[T], start: usize, line: &mut [f64], widen: impl Fn(T) -> f64) {
        line.iter_mut().zip(samples.iter().skip(start)).for_each(|(out, &sample)| *out = widen(sample));
    }
    match samples {
        DecodingResult::U8(samples) => each(samples, start, line, f64::from),
        DecodingResult::U16(samples) => each(samples, start, line, f64::from),
        DecodingResult::U32(samples) => each(samples, start, line, f64::from),
        DecodingResult::U64(samples) => each(samples, start, line, |sample| sample as f64),
        DecodingResult::I8(samples) => each(samples, start, line, f64::from),
        DecodingResult::I16(samples) => each(samples, start, line, f64::from),
        DecodingResult::I32(samples) => each(samples, start, line, f64::from),
        DecodingResult::I64(samples) => each(samples, start, line, |sample| sample as f64),
        DecodingResult::F16(samples) => each(samples, start, line, f64::from),
        DecodingResult::F32(samples) => each(samples, start, line, f64::from),
        DecodingResult::F64(samples) => each(samples, start, line, f64::from),
    }
}
