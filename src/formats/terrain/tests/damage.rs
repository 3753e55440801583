use rand::{RngExt, SeedableRng};

use super::*;
use crate::sim::Settings;

const PRJ: &str =
    r#"COMPD_CS["C",GEOGCS["G",SPHEROID["S",6e6,300],UNIT["U",1e-5],ID["EPSG",4326]],VERT_CS["V",UNIT["m",1]]]"#;

fn binary_files() -> [Vec<u8>; 5] {
    [
        geotiff::georeferenced(40.0, 0.001, &[[1024, 2], [1025, 2], [2048, 4326], [4096, 6360]]),
        geotiff::transformed([8.0, 6.0, 6.0, -8.0]),
        geotiff::tiled(18, 256),
        png(png::ColorType::GrayscaleAlpha, png::BitDepth::Eight, &[9, 0, 70, 255]),
        npy(&[1.0, f32::NAN, 3.0]),
    ]
}

#[test]
fn every_truncated_binary_file_is_refused() {
    for whole in binary_files() {
        // A TIFF ends with the offset of its next image, which is never needed.
        for length in 0..whole.len() - 4 {
            assert!(decode(&whole[..length], None, &Options::default()).is_err(), "{length} of {whole:?}");
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_can_be_simulated() {
    let (mut random, mut settings, mut accepted) = (Random::seed_from_u64(2), Settings::default(), 0);
    (settings.lattice.width, settings.lattice.height) = (8, 8);
    let mut damaged = |whole: &[u8]| {
        let mut bytes = whole.to_vec();
        for _ in 0..random.random_range(0..4) {
            let from_elsewhere = whole[random.random_range(0..whole.len())];
            bytes[random.random_range(0..whole.len())] = if random.random() { from_elsewhere } else { random.random() };
        }
        bytes
    };
    for whole in binary_files().into_iter().chain([geotiff::masked(), ascii::CLEAN.into()]) {
        for _ in 0..3000 {
            let prj = String::from_utf8_lossy(&damaged(PRJ.as_bytes())).into_owned();
            let Ok(terrain) = decode(&damaged(&whole), Some(&prj), &Options::default()) else { continue };
            assert!(terrain.as_read.min_m.is_finite() && terrain.as_read.max_m.is_finite());
            let Ok(fitted) = terrain.fit(&settings, Role::Ground) else { continue };
            assert!(fitted.ground.cells().iter().all(|height| (0.0..=4000.0).contains(height)), "{terrain:?}");
            accepted += 1;
        }
    }
    assert!(accepted > 4000, "{accepted}");
}

#[test]
fn a_panic_in_a_decoder_becomes_an_error() {
    // The decoder's count of strips overflows: 2³¹ rows, a row to a strip, in each of two planes.
    let tags = [[256, 1], [257, 1 << 31], [258, 8], [262, 1], [273, 0], [277, 2], [278, 1], [279, 1], [284, 2]];
    let words = tags.into_iter().flat_map(|[tag, value]: [u32; 2]| [tag << 16 | 4, 1, value]).chain([0]);
    let bytes: Vec<u8> = b"MM\0\x2a\0\0\0\x08\0\x09".iter().copied().chain(words.flat_map(u32::to_be_bytes)).collect();
    assert_refused(bytes, "damaged");
}

#[test]
fn causes_have_their_own_variants() {
    let error = |bytes: &[u8]| decode(bytes, None, &Options::default()).unwrap_err();
    let ascii_with = |from, to| error(ascii::CLEAN.replace(from, to).as_bytes());
    assert!(matches!(error(b""), DecodeError::Unsupported(UnsupportedFile::Empty)));
    assert!(matches!(ascii_with(" 6.25", ""), DecodeError::Ascii(AsciiError::TooFewValues { count: 5, .. })));
    assert!(matches!(ascii_with("ncols 3", "ncols 0"), DecodeError::Ascii(AsciiError::GridSize(GridSizeError::Empty))));
    assert!(matches!(error(&geotiff::tiled(18, 256)[..600]), DecodeError::GeoTiff(GeoTiffError::ChunksPastEnd { .. })));
    let colour = png(png::ColorType::Rgb, png::BitDepth::Eight, &[1, 2, 3, 4, 5, 6]);
    assert!(matches!(error(&colour), DecodeError::Png(PngError::Colour)));
}
