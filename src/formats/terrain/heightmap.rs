//! Grey PNG pictures as heights.

use std::io::{self, SeekFrom};

use png::{BitDepth, DecodingError, Transformations};
use serde::{Deserialize, Serialize};

use super::input::Input;
use super::notice::Notice;
use super::raster::{Raster, ValueKind};
use super::transform::Transform;
use crate::formats::limits::{GridSizeError, checked_cell_count};
use crate::scenario::place::Map;
use crate::sim::Grid;

/// The keyword of the text chunk that holds a [`Scale`] as JSON.
pub(crate) const SCALE_KEYWORD: &str = "barchan";
/// The highest compression ratio that deflate can reach.
const MAX_COMPRESSION_RATIO: u64 = 1032;

/// The scale and position that Barchan stores in a PNG that it exports.
#[derive(Serialize, Deserialize)]
pub(crate) struct Scale {
    pub black_m: f64,
    pub white_m: f64,
    pub cell_m: [f64; 2],
    /// The columns and rows, which show whether an editor has since cropped or resized it.
    pub pixels: [usize; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<Map>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum PngError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    GridSize(#[from] GridSizeError),
    #[error("it is a damaged PNG: {0}")]
    Damaged(DecodingError),
    #[error("it is cut short")]
    Truncated,
    #[error("its header promises {width}×{height} cells, more than its data can hold")]
    TooLittleData { width: usize, height: usize },
    #[error("its scale is damaged: {0}")]
    BadScale(serde_json::Error),
    #[error("it is a colour picture, and colours are not heights; use a grey heightmap")]
    Colour,
}

impl From<DecodingError> for PngError {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => Self::Truncated,
            error => Self::Damaged(error),
        }
    }
}

pub(super) fn read(input: &mut dyn Input, file_bytes: u64) -> Result<Raster, PngError> {
    let data_bytes = count_data_bytes(input, file_bytes)?;
    let mut decoder = png::Decoder::new(input);
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let (width, height) = (header.width as usize, header.height as usize);
    let cells = checked_cell_count(width as u64, height as u64)?;
    let data_bytes = data_bytes.ok_or(PngError::Truncated)?;
    if cells * header.bits_per_pixel() as u64 / 8 > data_bytes * MAX_COMPRESSION_RATIO {
        return Err(PngError::TooLittleData { width, height });
    }
    let mut picture = decoder.read_info()?;
    let (colour, depth) = picture.output_color_type();
    let pixels =
        PixelLayout { channels: colour.samples(), sample_bytes: if depth == BitDepth::Sixteen { 2 } else { 1 } };
    let mut values = Grid::filled(width, height, 0.0);
    if picture.info().interlaced {
        let mut bytes = vec![0; values.cells().len() * pixels.channels * pixels.sample_bytes];
        picture.next_frame(&mut bytes)?;
        pixels.convert(&bytes, values.cells_mut())?;
    } else {
        for cells in values.cells_mut().chunks_mut(width) {
            let row = picture.next_row()?.ok_or(PngError::Truncated)?;
            pixels.convert(row.data(), cells)?;
        }
    }
    picture.finish()?;

    let white = if depth == BitDepth::Sixteen { 65_535.0 } else { 255.0 };
    let mut raster = Raster::new(values, ValueKind::Picture { white });
    let info = picture.info();
    let latin = info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == SCALE_KEYWORD);
    let unicode = info.utf8_text.iter().find(|chunk| chunk.keyword == SCALE_KEYWORD && !chunk.compressed);
    if let Some(text) = latin.map(|chunk| chunk.text.clone()).or_else(|| unicode?.get_text().ok()) {
        let scale = serde_json::from_str(&text).map_err(PngError::BadScale)?;
        apply_scale(scale, white, &mut raster);
    }
    Ok(raster)
}

fn apply_scale(scale: Scale, white: f64, raster: &mut Raster) {
    raster.gain_and_offset = Some([(scale.white_m - scale.black_m) / white, scale.black_m]);
    raster.height_unit_m = Some(1.0);
    if scale.pixels != [raster.values.width(), raster.values.height()] {
        raster.notices.push(Notice::new("It has been cropped or resized, so its cell size and place no longer hold."));
        return;
    }
    raster.cell_m = Some(scale.cell_m);
    if let Some(map) = scale.map {
        raster.transform = Some(Transform::north_up([map.west, map.north], [map.column_step, map.row_step]));
        raster.crs = map.crs;
    }
}

struct PixelLayout {
    channels: usize,
    sample_bytes: usize,
}

impl PixelLayout {
    fn convert(&self, bytes: &[u8], cells: &mut [f32]) -> Result<(), PngError> {
        for (cell, pixel) in cells.iter_mut().zip(bytes.chunks_exact(self.channels * self.sample_bytes)) {
            let sample = |channel: usize| match self.sample_bytes {
                1 => u16::from(pixel[channel]),
                _ => u16::from_be_bytes([pixel[2 * channel], pixel[2 * channel + 1]]),
            };
            let is_transparent = self.channels.is_multiple_of(2) && sample(self.channels - 1) == 0;
            if !is_transparent && self.channels > 2 && (sample(1) != sample(0) || sample(2) != sample(0)) {
                return Err(PngError::Colour);
            }
            *cell = if is_transparent { f32::NAN } else { sample(0).into() };
        }
        Ok(())
    }
}

/// The total size of the compressed image data, or `None` if the file ends before its last chunk.
fn count_data_bytes(input: &mut dyn Input, file_bytes: u64) -> io::Result<Option<u64>> {
    let (mut at, mut total, mut is_complete) = (input.seek(SeekFrom::Start(8))?, 0, false);
    while !is_complete && at + 12 <= file_bytes {
        let mut head = [[0; 4]; 2];
        input.read_exact(head.as_flattened_mut())?;
        let length = u32::from_be_bytes(head[0]);
        total += if &head[1] == b"IDAT" { u64::from(length) } else { 0 };
        is_complete = &head[1] == b"IEND";
        input.seek_relative(i64::from(length) + 4)?;
        at += u64::from(length) + 12;
    }
    input.rewind()?;
    Ok(is_complete.then_some(total))
}
