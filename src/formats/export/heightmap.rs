//! A 16-bit grey PNG with its scale and georeference in a text chunk.

use std::io::{self, Write};

use super::format::Format;
use crate::formats::terrain::Terrain;
use crate::formats::terrain::heightmap::{SCALE_KEYWORD, Scale};

const WHITE: f64 = 65_535.0;

pub(super) const FORMAT: Format = Format {
    extensions: &["png"],
    label: "16-bit PNG heightmap",
    uses_exaggeration: false,
    uses_print_size: false,
    encode: |out, surface, _| encode(out, &surface.terrain).map(|()| Vec::new()),
    crs_sidecar: None,
};

fn encode(out: impl Write, terrain: &Terrain) -> io::Result<()> {
    let heights = &terrain.heights_m;
    let (lowest_m, highest_m) = (f64::from(terrain.as_read.min_m), f64::from(terrain.as_read.max_m));
    // If any cell has no data, black is reserved for it and made transparent.
    let has_nodata = heights.cells().iter().any(|height| height.is_nan());
    let lowest_level = f64::from(has_nodata);
    let level_m = if highest_m > lowest_m { highest_m - lowest_m } else { 1.0 } / (WHITE - lowest_level);
    let black_m = lowest_m - lowest_level * level_m;
    let scale = Scale {
        black_m,
        white_m: black_m + WHITE * level_m,
        cell_m: terrain.cell_m(),
        pixels: [heights.width(), heights.height()],
        map: terrain.map.clone(),
    };
    let mut encoder = png::Encoder::new(out, heights.width() as u32, heights.height() as u32);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_compression(png::Compression::Fast);
    if has_nodata {
        encoder.set_trns(vec![0, 0]);
    }
    encoder.add_itxt_chunk(SCALE_KEYWORD.to_owned(), serde_json::to_string(&scale)?)?;
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    for row in heights.cells().chunks(heights.width()) {
        // NaN becomes 0.
        let levels = row.iter().map(|&height| ((f64::from(height) - black_m) / level_m).round() as u16);
        stream.write_all(&levels.flat_map(u16::to_be_bytes).collect::<Vec<u8>>())?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}
