//! Looping animated GIFs. Each frame stores only the pixels that have visibly changed.

mod palette;

use std::io::{self, Write};

use self::palette::{Palette, TRANSPARENT};
use crate::formats::picture::{Picture, Rgb, distance_squared};

/// Colours this close count as equal, which gives longer runs and so a smaller file.
const TOLERANCE_SQUARED: u32 = 6 * 6;
/// A new palette makes colours flicker, so one is made only when the share of badly matched pixels has grown this much.
const MAX_MISMATCH_GROWTH: f64 = 0.002;

pub(crate) struct GifWriter<W: Write> {
    encoder: gif::Encoder<W>,
    frames_per_second: u64,
    frames_written: u64,
    palette: Palette,
    /// The share of badly matched pixels in the frame that `palette` was made for.
    initial_mismatch: f64,
    /// What a player shows after the frames so far.
    screen: Vec<Option<Rgb>>,
}

impl<W: Write> GifWriter<W> {
    /// Writes the header and the first frame.
    pub fn start(out: W, first: &Picture, frames_per_second: u32) -> io::Result<Self> {
        let mut encoder = gif::Encoder::new(out, first.width as u16, first.height as u16, &[]).map_err(to_io_error)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(to_io_error)?;
        let mut palette = Palette::for_pixels(&first.pixels);
        let mut writer = Self {
            encoder,
            frames_per_second: frames_per_second.into(),
            frames_written: 0,
            initial_mismatch: palette.mismatched_share(&first.pixels),
            palette,
            screen: vec![None; first.pixels.len()],
        };
        writer.push(first)?;
        Ok(writer)
    }

    /// Adds a frame, which must have the size of the first.
    pub fn push(&mut self, frame: &Picture) -> io::Result<()> {
        self.update_palette(&frame.pixels);
        // Delays are whole hundredths of a second, so they vary to keep the mean rate exact.
        let [start_cs, end_cs] = [0, 1].map(|next| 100 * (self.frames_written + next) / self.frames_per_second);
        self.frames_written += 1;
        let frame = gif::Frame {
            width: frame.width as u16,
            height: frame.height as u16,
            delay: (end_cs - start_cs) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(TRANSPARENT),
            buffer: self.palette_indices(&frame.pixels).into(),
            palette: Some(self.palette.colour_table()),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(to_io_error)
    }

    /// Writes the trailer, and returns the output.
    pub fn finish(self) -> io::Result<W> {
        self.encoder.into_inner().map_err(to_io_error)
    }

    fn update_palette(&mut self, pixels: &[Rgb]) {
        if self.palette.mismatched_share(pixels) > self.initial_mismatch + MAX_MISMATCH_GROWTH {
            self.palette = Palette::for_pixels(pixels);
            self.initial_mismatch = self.palette.mismatched_share(pixels);
        }
    }

    /// For each pixel, the first of these that looks right: the index before it, transparent, the nearest colour.
    fn palette_indices(&mut self, pixels: &[Rgb]) -> Vec<u8> {
        let mut previous = TRANSPARENT;
        let choose = |(&wanted, on_screen): (&Rgb, &mut Option<Rgb>)| {
            let nearest = self.palette.nearest_index(wanted);
            let tolerance = distance_squared(self.palette.colour(nearest), wanted).max(TOLERANCE_SQUARED);
            let shown_by = |index| if index == TRANSPARENT { *on_screen } else { Some(self.palette.colour(index)) };
            let looks_right =
                |&index: &u8| shown_by(index).is_some_and(|rgb| distance_squared(rgb, wanted) <= tolerance);
            previous = [previous, TRANSPARENT].into_iter().find(looks_right).unwrap_or(nearest);
            *on_screen = shown_by(previous);
            previous
        };
        pixels.iter().zip(&mut self.screen).map(choose).collect()
    }
}

fn to_io_error(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
