//! Grey PNG pictures as heights.

use std::io::{self, SeekFrom};

use png::{BitDepth, DecodingError, Transformations};
use serde::{Deserialize, Serialize};

use super::orient::Transform;
use super::raster::{Kind, Raster};
use super::{Input, Notice, cell_count, refusal};
use crate::scenario::place::Map;
use crate::sim::Grid;

/// The keyword of the text chunk that holds a [`Scale`] as JSON.
pub(crate) const SCALE_KEYWORD: &str = "barchan";
/// The most bytes that one byte of deflate can stand for.
const BEST_COMPRESSION: u64 = 1032;

/// What an exported picture says of itself.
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

pub(super) fn read(input: &mut dyn Input, file_bytes: u64) -> io::Result<Raster> {
    let data_bytes = data_bytes(input, file_bytes)?;
    let mut decoder = png::Decoder::new(input);
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(explained)?;
    let (width, height) = (header.width as usize, header.height as usize);
    let cells = cell_count(width as u64, height as u64)?;
    let data_bytes = data_bytes.ok_or_else(|| refusal("it is cut short"))?;
    if cells * header.bits_per_pixel() as u64 / 8 > data_bytes * BEST_COMPRESSION {
        return Err(refusal(format!("its header promises {width}×{height} cells, more than its data can hold")));
    }
    let mut picture = decoder.read_info().map_err(explained)?;
    let (colour, depth) = picture.output_color_type();
    let pixels = Pixels { channels: colour.samples(), sample_bytes: if depth == BitDepth::Sixteen { 2 } else { 1 } };
    let mut values = Grid::filled(width, height, 0.0);
    if picture.info().interlaced {
        let mut bytes = vec![0; values.cells().len() * pixels.channels * pixels.sample_bytes];
        picture.next_frame(&mut bytes).map_err(explained)?;
        pixels.convert(&bytes, values.cells_mut())?;
    } else {
        for cells in values.cells_mut().chunks_mut(width) {
            let row = picture.next_row().map_err(explained)?.ok_or_else(|| refusal("it is cut short"))?;
            pixels.convert(row.data(), cells)?;
        }
    }
    picture.finish().map_err(explained)?;

    let white = if depth == BitDepth::Sixteen { 65_535.0 } else { 255.0 };
    let mut raster = Raster::new(values, Kind::Picture { white });
    let info = picture.info();
    let latin = info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == SCALE_KEYWORD);
    let unicode = info.utf8_text.iter().find(|chunk| chunk.keyword == SCALE_KEYWORD && !chunk.compressed);
    if let Some(text) = latin.map(|chunk| chunk.text.clone()).or_else(|| unicode?.get_text().ok()) {
        let scale = serde_json::from_str(&text).map_err(|error| refusal(format!("its scale is damaged: {error}")))?;
        apply(scale, white, &mut raster);
    }
    Ok(raster)
}

fn apply(scale: Scale, white: f64, raster: &mut Raster) {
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

struct Pixels {
    channels: usize,
    sample_bytes: usize,
}

impl Pixels {
    fn convert(&self, bytes: &[u8], cells: &mut [f32]) -> io::Result<()> {
        for (cell, pixel) in cells.iter_mut().zip(bytes.chunks_exact(self.channels * self.sample_bytes)) {
            let sample = |channel: usize| match self.sample_bytes {
                1 => u16::from(pixel[channel]),
                _ => u16::from_be_bytes([pixel[2 * channel], pixel[2 * channel + 1]]),
            };
            let is_clear = self.channels.is_multiple_of(2) && sample(self.channels - 1) == 0;
            if !is_clear && self.channels > 2 && (sample(1) != sample(0) || sample(2) != sample(0)) {
                return Err(refusal("it is a colour picture, and colours are not heights; use a grey heightmap"));
            }
            *cell = if is_clear { f32::NAN } else { sample(0).into() };
        }
        Ok(())
    }
}

/// The bytes of picture data, or `None` if the file stops before its last chunk. Nothing is unpacked to find out.
fn data_bytes(input: &mut dyn Input, file_bytes: u64) -> io::Result<Option<u64>> {
    let (mut at, mut total, mut is_whole) = (input.seek(SeekFrom::Start(8))?, 0, false);
    while !is_whole && at + 12 <= file_bytes {
        let mut head = [[0; 4]; 2];
        input.read_exact(head.as_flattened_mut())?;
        let length = u32::from_be_bytes(head[0]);
        total += if &head[1] == b"IDAT" { u64::from(length) } else { 0 };
        is_whole = &head[1] == b"IEND";
        input.seek_relative(i64::from(length) + 4)?;
        at += u64::from(length) + 12;
    }
    input.rewind()?;
    Ok(is_whole.then_some(total))
}

fn explained(error: DecodingError) -> io::Error {
    match error {
        DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => refusal("it is cut short"),
        error => refusal(format!("it is a damaged PNG: {error}")),
    }
}
