//! The colours of a GIF, chosen to suit a frame.

use crate::formats::picture::Rgb;

/// One index is kept for pixels that stay as they were.
pub(super) const UNCHANGED: u8 = 255;
/// Colours that agree in this many bits of each part are looked up as one.
const BITS: usize = 6;
const TRAINING_PIXELS: usize = 32_768;
/// Colours any closer than this only make a GIF larger.
const LEAST_APART_SQUARED: u32 = 5 * 5;
/// A colour farther than this from the palette looks wrong.
const POOR_DISTANCE_SQUARED: u32 = 12 * 12;

pub(super) struct Palette {
    colours: Vec<Rgb>,
    /// The index for each bin of colours, or `UNCHANGED` until it is first needed.
    nearest: Vec<u8>,
}

pub(super) fn distance_squared(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|part| u32::from(a[part].abs_diff(b[part])).pow(2)).sum()
}

fn bin(colour: Rgb) -> usize {
    colour.iter().fold(0, |bin, &part| bin << BITS | usize::from(part) >> (8 - BITS))
}

impl Palette {
    /// Half is learnt from the pixels, for smooth sand, and half from each colour once, for small marks.
    pub fn suiting(pixels: &[Rgb]) -> Self {
        let mut is_seen = vec![false; 1 << (3 * BITS)];
        let distinct: Vec<Rgb> =
            pixels.iter().copied().filter(|&pixel| !std::mem::replace(&mut is_seen[bin(pixel)], true)).collect();
        let examples: Vec<Rgb> = (0..TRAINING_PIXELS)
            .flat_map(|count| [pixels, &distinct].map(|from| from[count * from.len() / TRAINING_PIXELS]))
            .collect();
        let learnt = gif::Frame::from_rgb_speed(2, TRAINING_PIXELS as u16, examples.as_flattened(), 2).palette;
        let mut colours: Vec<Rgb> = Vec::new();
        for &colour in learnt.unwrap_or_default().as_chunks().0 {
            if colours.iter().all(|&kept| distance_squared(kept, colour) >= LEAST_APART_SQUARED) {
                colours.push(colour);
            }
        }
        if colours.len() > UNCHANGED.into() {
            let likeness = |&index: &usize| distance_squared(colours[index - 1], colours[index]);
            colours.remove((1..colours.len()).min_by_key(likeness).unwrap_or(0));
        }
        Self { colours, nearest: vec![UNCHANGED; is_seen.len()] }
    }

    pub fn index_of(&mut self, colour: Rgb) -> u8 {
        let known = &mut self.nearest[bin(colour)];
        if *known == UNCHANGED {
            let nearest = self.colours.iter().zip(0..=u8::MAX).min_by_key(|&(&own, _)| distance_squared(own, colour));
            *known = nearest.map_or(0, |(_, index)| index);
        }
        *known
    }

    pub fn colour(&self, index: u8) -> Rgb {
        self.colours[usize::from(index)]
    }

    /// The share of `pixels` that it has no good colour for.
    pub fn poor_share(&mut self, pixels: &[Rgb]) -> f64 {
        let sample = pixels.iter().step_by(7);
        let count = sample.len();
        let poor = sample.filter(|&&pixel| {
            let index = self.index_of(pixel);
            distance_squared(self.colour(index), pixel) > POOR_DISTANCE_SQUARED
        });
        poor.count() as f64 / count as f64
    }

    /// All 256 entries, as a GIF holds them.
    pub fn table(&self) -> Vec<u8> {
        let mut table = self.colours.as_flattened().to_vec();
        table.resize(3 * 256, 0);
        table
    }
}
