//! Pictures in memory, and as PNG.

use std::borrow::Cow;
use std::io::{self, Write};

pub(crate) type Rgb = [u8; 3];

/// Pixels from the top down.
pub(crate) struct Picture<'a> {
    pub width: usize,
    pub height: usize,
    pub pixels: Cow<'a, [Rgb]>,
}

impl Picture<'_> {
    pub fn row(&self, row: usize) -> &[Rgb] {
        &self.pixels[row * self.width..][..self.width]
    }

    /// This picture as large as fits in `(width, height)` without changing shape, in the middle of black.
    pub fn fitted(self, (width, height): (usize, usize)) -> Self {
        if (width, height) == (self.width, self.height) {
            return self;
        }
        let inner_width = (self.width * height / self.height).clamp(1, width);
        let inner_height = (self.height * width / self.width).clamp(1, height);
        let sources = |at: usize, inner: usize, own: usize| at * own / inner..((at + 1) * own).div_ceil(inner);
        let mut pixels = vec![[0; 3]; width * height];
        for (row, out) in pixels.chunks_mut(width).skip((height - inner_height) / 2).take(inner_height).enumerate() {
            for (column, pixel) in out[(width - inner_width) / 2..][..inner_width].iter_mut().enumerate() {
                let (mut sum, mut count) = ([0; 3], 0);
                for row in sources(row, inner_height, self.height) {
                    for source in &self.row(row)[sources(column, inner_width, self.width)] {
                        (sum, count) = ([0, 1, 2].map(|part| sum[part] + u64::from(source[part])), count + 1);
                    }
                }
                *pixel = sum.map(|part| (part / count) as u8);
            }
        }
        Self { width, height, pixels: pixels.into() }
    }
}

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
