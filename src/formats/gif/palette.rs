//! The colours of a GIF, chosen for one frame and reused while they fit.

use crate::formats::picture::{Rgb, distance_squared};

/// The index of pixels that keep their colour from the frame before.
pub(super) const TRANSPARENT: u8 = 255;
/// Colours that agree in this many bits of each channel are looked up as one.
const BIN_BITS: usize = 6;
const TRAINING_PIXELS: usize = 32_768;
/// Colours any closer than this only make a GIF larger.
const MIN_SEPARATION_SQUARED: u32 = 5 * 5;
/// A colour farther than this from the palette looks wrong.
const MISMATCH_DISTANCE_SQUARED: u32 = 12 * 12;

pub(super) struct Palette {
    colours: Vec<Rgb>,
    /// The index for each bin of colours, or `TRANSPARENT` until it is first needed.
    nearest: Vec<u8>,
}

fn bin(colour: Rgb) -> usize {
    colour.iter().fold(0, |bin, &channel| bin << BIN_BITS | usize::from(channel) >> (8 - BIN_BITS))
}

impl Palette {
    /// Half of the training set samples the pixels, which favours smooth sand. The other half samples the distinct
    /// colours, so that small details get colours too.
    pub fn for_pixels(pixels: &[Rgb]) -> Self {
        let mut is_seen = vec![false; 1 << (3 * BIN_BITS)];
        let distinct: Vec<Rgb> =
            pixels.iter().copied().filter(|&pixel| !std::mem::replace(&mut is_seen[bin(pixel)], true)).collect();
        let examples: Vec<Rgb> = (0..TRAINING_PIXELS)
            .flat_map(|count| [pixels, &distinct].map(|from| from[count * from.len() / TRAINING_PIXELS]))
            .collect();
        let trained = gif::Frame::from_rgb_speed(2, TRAINING_PIXELS as u16, examples.as_flattened(), 2).palette;
        let mut colours: Vec<Rgb> = Vec::new();
        for &colour in trained.unwrap_or_default().as_chunks().0 {
            if colours.iter().all(|&kept| distance_squared(kept, colour) >= MIN_SEPARATION_SQUARED) {
                colours.push(colour);
            }
        }
        if colours.len() > TRANSPARENT.into() {
            let gap_before = |&index: &usize| distance_squared(colours[index - 1], colours[index]);
            colours.remove((1..colours.len()).min_by_key(gap_before).unwrap_or(0));
        }
        Self { colours, nearest: vec![TRANSPARENT; is_seen.len()] }
    }

    pub fn nearest_index(&mut self, colour: Rgb) -> u8 {
        let cached = &mut self.nearest[bin(colour)];
        if *cached == TRANSPARENT {
            let nearest = self.colours.iter().zip(0..=u8::MAX).min_by_key(|&(&own, _)| distance_squared(own, colour));
            *cached = nearest.map_or(0, |(_, index)| index);
        }
        *cached
    }

    pub fn colour(&self, index: u8) -> Rgb {
        self.colours[usize::from(index)]
    }

    /// The share of `pixels` that are far from every colour, estimated from a sample.
    pub fn mismatched_share(&mut self, pixels: &[Rgb]) -> f64 {
        let sample = pixels.iter().step_by(7);
        let count = sample.len();
        let mismatched = sample.filter(|&&pixel| {
            let index = self.nearest_index(pixel);
            distance_squared(self.colour(index), pixel) > MISMATCH_DISTANCE_SQUARED
        });
        mismatched.count() as f64 / count as f64
    }

    /// All 256 entries, as a GIF holds them.
    pub fn colour_table(&self) -> Vec<u8> {
        let mut table = self.colours.as_flattened().to_vec();
        table.resize(3 * 256, 0);
        table
    }
}
