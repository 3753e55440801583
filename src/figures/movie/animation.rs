//! A movie as a looping GIF. Each frame holds only the pixels that have visibly changed.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use super::Encoder;
use super::palette::{Palette, UNCHANGED, distance_squared};
use crate::formats::picture::{Picture, Rgb};

/// Colours this close pass for each other, which lengthens the runs that a GIF packs well.
const UNSEEN_DISTANCE_SQUARED: u32 = 6 * 6;
/// A palette is kept, so that colours do not flicker, until it fails this much more of a frame than it first did.
const MOST_POOR_SHARE: f64 = 0.002;

pub(super) struct Gif {
    draft: PathBuf,
    frames_per_second: u64,
    count: u64,
    /// Started by the first frame, which gives the size.
    reel: Option<Reel>,
}

struct Reel {
    encoder: gif::Encoder<BufWriter<File>>,
    palette: Palette,
    first_poor_share: f64,
    /// What a player shows after the frames so far.
    shown: Vec<Option<Rgb>>,
}

impl Gif {
    pub fn new(drafts: &Path, frames_per_second: u32) -> Self {
        Self { draft: drafts.join("movie.gif"), frames_per_second: frames_per_second.into(), count: 0, reel: None }
    }
}

impl Reel {
    fn start(draft: &Path, frame: &Picture) -> io::Result<Self> {
        let file = BufWriter::new(File::create(draft)?);
        let mut encoder = gif::Encoder::new(file, frame.width as u16, frame.height as u16, &[]).map_err(as_io)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(as_io)?;
        let mut palette = Palette::suiting(&frame.pixels);
        let first_poor_share = palette.poor_share(&frame.pixels);
        Ok(Self { encoder, palette, first_poor_share, shown: vec![None; frame.pixels.len()] })
    }

    fn keep_palette_apt(&mut self, pixels: &[Rgb]) {
        if self.palette.poor_share(pixels) > self.first_poor_share + MOST_POOR_SHARE {
            self.palette = Palette::suiting(pixels);
            self.first_poor_share = self.palette.poor_share(pixels);
        }
    }

    /// Each pixel repeats the index before it if that will pass, or else stays unchanged if that will.
    fn indices(&mut self, pixels: &[Rgb]) -> Vec<u8> {
        let mut last = UNCHANGED;
        let choose = |(&wanted, shown): (&Rgb, &mut Option<Rgb>)| {
            let best = self.palette.index_of(wanted);
            let allowed = distance_squared(self.palette.colour(best), wanted).max(UNSEEN_DISTANCE_SQUARED);
            let result = |index| if index == UNCHANGED { *shown } else { Some(self.palette.colour(index)) };
            let passes = |&index: &u8| result(index).is_some_and(|colour| distance_squared(colour, wanted) <= allowed);
            last = [last, UNCHANGED].into_iter().find(passes).unwrap_or(best);
            *shown = result(last);
            last
        };
        pixels.iter().zip(&mut self.shown).map(choose).collect()
    }
}

impl Encoder for Gif {
    fn push(&mut self, frame: &Picture) -> io::Result<()> {
        let reel = match &mut self.reel {
            Some(reel) => reel,
            none => none.insert(Reel::start(&self.draft, frame)?),
        };
        reel.keep_palette_apt(&frame.pixels);
        // Delays are whole hundredths of a second, so they vary to keep the mean rate true.
        let [begins, ends] = [self.count, self.count + 1].map(|frames| 100 * frames / self.frames_per_second);
        self.count += 1;
        let frame = gif::Frame {
            width: frame.width as u16,
            height: frame.height as u16,
            delay: (ends - begins) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            buffer: reel.indices(&frame.pixels).into(),
            palette: Some(reel.palette.table()),
            ..gif::Frame::default()
        };
        reel.encoder.write_frame(&frame).map_err(as_io)
    }

    fn finish(self: Box<Self>, path: &Path) -> io::Result<()> {
        if let Some(reel) = self.reel {
            reel.encoder.into_inner().map_err(as_io)?.into_inner()?.sync_all()?;
        }
        fs::rename(&self.draft, path)
    }
}

fn as_io(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
