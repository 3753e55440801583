//! Pictures in memory, and as PNG.

use std::borrow::Cow;
use std::io::{self, Write};

pub(crate) type Rgb = [u8; 3];

pub(crate) fn distance_squared(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}

/// Pixels in rows, from the top down.
pub(crate) struct Picture<'a> {
    pub width: usize,
    pub height: usize,
    pub pixels: Cow<'a, [Rgb]>,
}

impl Picture<'_> {
    pub fn row(&self, row: usize) -> &[Rgb] {
        &self.pixels[row * self.width..][..self.width]
    }

    pub fn encode_png(&self, out: impl Write) -> io::Result<()> {
        encode_png(out, (self.width, self.height), |row, pixels| pixels.copy_from_slice(self.row(row)))
    }

    /// Scaled down, if necessary, so that neither side is longer than `side` pixels.
    pub fn shrunk_to(self, side: usize) -> Self {
        let longer = self.width.max(self.height).max(side);
        let size = ((self.width * side).div_ceil(longer), (self.height * side).div_ceil(longer));
        self.letterboxed(size)
    }

    /// Scaled to fit `(width, height)` with its aspect ratio kept, and centred on black.
    pub fn letterboxed(self, (width, height): (usize, usize)) -> Self {
        if (width, height) == (self.width, self.height) {
            return self;
        }
        let inner_width = (self.width * height).div_ceil(self.height).min(width);
        let inner_height = (self.height * width).div_ceil(self.width).min(height);
        let source_range = |at: usize, inner: usize, own: usize| at * own / inner..((at + 1) * own).div_ceil(inner);
        let mut pixels = vec![[0; 3]; width * height];
        for (row, out) in pixels.chunks_mut(width).skip((height - inner_height) / 2).take(inner_height).enumerate() {
            for (column, pixel) in out[(width - inner_width) / 2..][..inner_width].iter_mut().enumerate() {
                let (mut sum, mut count) = ([0; 3], 0);
                for row in source_range(row, inner_height, self.height) {
                    for source in &self.row(row)[source_range(column, inner_width, self.width)] {
                        (sum, count) = ([0, 1, 2].map(|channel| sum[channel] + u64::from(source[channel])), count + 1);
                    }
                }
                *pixel = sum.map(|channel| (channel / count) as u8);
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

/// The width, height and RGBA pixels of a colour PNG. It applies no size limit, so it is not for users' files.
pub(crate) fn decode_png(bytes: &[u8]) -> io::Result<([usize; 2], Vec<[u8; 4]>)> {
    let mut decoder = png::Decoder::new(io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info()?;
    if reader.output_color_type().0 != png::ColorType::Rgba {
        return Err(io::Error::other("the picture is not in colour"));
    }
    let size @ [width, height] = [reader.info().width, reader.info().height].map(|side| side as usize);
    let mut pixels = vec![[0; 4]; width * height];
    reader.next_frame(pixels.as_flattened_mut())?;
    Ok((size, pixels))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shrunk_picture_has_the_mean_colours_and_no_border() {
        let stripes = |(width, height): (usize, usize)| {
            let pixels = (0..width * height).map(|index| [100 * (index / width % 2) as u8, 7, 200]).collect();
            Picture { width, height, pixels }
        };
        assert_eq!(*stripes((700, 4)).shrunk_to(350).pixels, [[50, 7, 200]; 700]);
        assert_eq!(stripes((9, 5)).shrunk_to(9).pixels, stripes((9, 5)).pixels);
        for size in itertools::iproduct!([1, 33, 100, 701], [1, 17, 64, 999]) {
            let small = stripes(size).shrunk_to(32);
            assert!(
                small.width.max(small.height) <= 32 && small.pixels.iter().all(|pixel| pixel[2] == 200),
                "{size:?}"
            );
        }
    }
}
