//! Small synthetic terrain files, and what they must give.

mod ascii;
mod damage;
mod fit;
mod geotiff;
mod pictures;

use std::io::Cursor;

use rand_xoshiro::Xoshiro256PlusPlus as Random;
use tiff::encoder::colortype::ColorType;
use tiff::encoder::{Compression, DirectoryEncoder, TiffEncoder, TiffKindStandard, TiffValue};

use super::ascii::AsciiError;
use super::error::UnsupportedFile;
use super::geotiff::GeoTiffError;
use super::heightmap::PngError;
use super::*;
use crate::formats::limits::GridSizeError;
use crate::scenario::place::Map;
use crate::sim::Grid;

type Tags<'a, 'b> = DirectoryEncoder<'a, &'b mut Cursor<Vec<u8>>, TiffKindStandard>;

fn decoded(bytes: impl AsRef<[u8]>) -> Terrain {
    decode(bytes.as_ref(), None, &Options::default()).unwrap()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, reason: &str) {
    let message = decode(bytes.as_ref(), None, &Options::default()).unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

/// The heights row by row, in a form that can be compared although NaN cannot.
fn heights(terrain: &Terrain) -> String {
    let rows = terrain.heights_m.cells().chunks(terrain.heights_m.width());
    rows.map(|row| row.iter().map(f32::to_string).collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join(" / ")
}

fn has_notice(terrain: &Terrain, words: &str) -> bool {
    terrain.notices.iter().any(|notice| notice.text.contains(words))
}

#[track_caller]
fn assert_close<const N: usize>(found: [f64; N], expected: [f64; N]) {
    let is_close =
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= 1e-4 * expected.abs());
    assert!(is_close, "{found:?} is not {expected:?}");
}

/// A TIFF three cells wide, in strips of one row.
fn tiff<C: ColorType>(samples: &[C::Inner], compression: Compression, describe: impl FnOnce(&mut Tags)) -> Vec<u8>
where
    [C::Inner]: TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(compression);
    let mut image = encoder.new_image::<C>(3, (samples.len() / 3 / C::BITS_PER_SAMPLE.len()) as u32).unwrap();
    image.rows_per_strip(1).unwrap();
    describe(image.encoder());
    image.write_data(samples).unwrap();
    bytes.into_inner()
}

/// A PNG two cells wide and one high.
fn png(colour: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == png::ColorType::Indexed {
        encoder.set_palette(vec![9, 9, 9, 70, 70, 70]);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

fn npy(values: &[f32]) -> Vec<u8> {
    let header = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': (1, {})}}", values.len());
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), bytemuck::cast_slice(values)].concat()
}
