//! PNG pictures.

use std::io::{self, Write};

pub(crate) type Rgb = [u8; 3];

/// Encodes a picture that `draw_row` makes from the top down, so that only one row is ever held.
pub(crate) fn encode_png(
    out: impl Write,
    (width, height): (usize, usize),
    mut draw_row: impl FnMut(usize, &mut [Rgb]),
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    let mut pixels = vec![[0; 3]; width];
    for row in 0..height {
        draw_row(row, &mut pixels);
        stream.write_all(pixels.as_flattened())?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}
