use png::BitDepth::{Eight, Sixteen, Two};
use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};

use super::*;

#[test]
fn grey_reads_in_any_form_and_transparent_cells_are_nodata() {
    for (bytes, expected) in [
        (png(Grayscale, Eight, &[9, 255]), "9 255"),
        (png(Grayscale, Sixteen, &[1, 2, 255, 255]), "258 65535"),
        (png(Grayscale, Two, &[0b0111_0000]), "85 255"),
        (png(GrayscaleAlpha, Eight, &[9, 0, 70, 255]), "NaN 70"),
        (png(Rgb, Eight, &[9, 9, 9, 70, 70, 70]), "9 70"),
        (png(Rgba, Eight, &[9, 9, 9, 255, 255, 0, 0, 0]), "9 NaN"),
        (png(Indexed, Eight, &[1, 0]), "70 9"),
    ] {
        assert_eq!(heights(&decoded(bytes)), expected);
    }
    assert_refused(png(Rgb, Eight, &[9, 9, 9, 70, 71, 70]), "colour picture");
}

#[test]
fn a_picture_says_what_it_assumes_until_it_is_given_a_scale() {
    let bytes = png(Grayscale, Eight, &[51, 255]);
    assert_eq!(decoded(&bytes).assumptions().count(), 2);
    let options = Options { height_range_m: Some([-100.0, 400.0]), cell_m: Some(30.0), ..Options::default() };
    let scaled = decode(&bytes, None, &options).unwrap();
    assert_eq!((heights(&scaled).as_str(), scaled.cell_m(), scaled.assumptions().count()), ("0 400", [30.0; 2], 0));
    assert!(decode(&npy(&[1.0]), None, &options).unwrap_err().to_string().contains("is for a picture"));
}

#[test]
fn a_picture_whose_header_claims_too_many_cells_is_refused() {
    let promising = |width, height| {
        let mut bytes = Vec::new();
        let mut writer = png::Encoder::new(&mut bytes, width, height).write_header().unwrap();
        writer.write_chunk(png::chunk::IDAT, &[0; 100]).unwrap();
        drop(writer);
        bytes
    };
    assert_refused(promising(16_384, 16_384), "more than its data can hold");
    assert_refused(promising(16_385, 16_384), "past the limit");
}

#[test]
fn an_array_may_have_gaps() {
    assert_eq!(heights(&decoded(npy(&[1.0, f32::NAN, -9999.0, f32::INFINITY, 65_535.0]))), "1 NaN NaN NaN 65535");
}
