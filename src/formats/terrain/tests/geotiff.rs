use rand::{RngExt, SeedableRng};
use tiff::encoder::DeflateLevel;
use tiff::encoder::colortype::{Gray8, Gray32Float, Gray64Float, GrayI16, GrayI64, RGB8};
use tiff::encoder::compression::{CompressionAlgorithm, Lzw};
use tiff::tags::Tag;

use super::super::geotiff::GDAL_METADATA;
use super::*;

const SAMPLES: [i16; 6] = [1, 2, 3, 4, 5, 6];

fn write_georeference(tags: &mut Tags, north: f64, step: f64, keys: &[[u16; 2]]) {
    tags.write_tag(Tag::ModelPixelScaleTag, &[step, step, 0.0][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 100.0, north, 0.0][..]).unwrap();
    let entries = keys.iter().flat_map(|&[id, code]| [id, 0, 1, code]);
    let directory: Vec<u16> = [1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..]).unwrap();
}

pub fn georeferenced(north: f64, step: f64, keys: &[[u16; 2]]) -> Vec<u8> {
    tiff::<GrayI16>(&SAMPLES, Compression::Lzw, |tags| write_georeference(tags, north, step, keys))
}

pub fn transformed([xx, xy, yx, yy]: [f64; 4]) -> Vec<u8> {
    let matrix = [xx, xy, 0.0, 1000.0, yx, yy, 0.0, 2000.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    tiff::<GrayI16>(&SAMPLES, Compression::Uncompressed, |tags| {
        tags.write_tag(Tag::ModelTransformationTag, &matrix[..]).unwrap()
    })
}

/// Big-endian, 20×1 cells in two 16×16 tiles of bytes, of which the second may be left out.
pub fn tiled(width: u32, second_tile_bytes: u32) -> Vec<u8> {
    let entries: [[u32; 3]; 8] = [
        [256, 1, width],
        [257, 1, 1],
        [258, 1, 8],
        [262, 1, 1],
        [322, 1, 16],
        [323, 1, 16],
        [324, 2, 110],
        [325, 2, 118],
    ];
    let mut bytes = b"MM\0\x2a\0\0\0\x08\0\x08".to_vec();
    bytes.extend(
        entries.into_iter().flat_map(|[tag, count, value]| [tag << 16 | 4, count, value]).flat_map(u32::to_be_bytes),
    );
    bytes.extend([0, 126, 382, 256, second_tile_bytes].into_iter().flat_map(u32::to_be_bytes));
    bytes.extend([7; 256].into_iter().chain([8; 256]));
    bytes
}

/// A big-endian directory of single 16-bit values.
fn directory(entries: &[[u16; 2]], next: u32) -> Vec<u8> {
    let words = entries.iter().flat_map(|&[tag, value]| [tag, 3, 0, 1, value, 0]);
    [entries.len() as u16].into_iter().chain(words).flat_map(u16::to_be_bytes).chain(next.to_be_bytes()).collect()
}

/// Three cells in a row, of which a mask hides the second.
pub fn masked() -> Vec<u8> {
    let image = |kind, bits, photometric, at, bytes| {
        [[254, kind], [256, 3], [257, 1], [258, bits], [262, photometric], [273, at], [279, bytes]]
    };
    let directories = [directory(&image(0, 8, 1, 8, 3), 102), directory(&image(4, 1, 4, 11, 1), 0)];
    [&b"MM\0\x2a\0\0\0\x0c"[..], &[7, 8, 9, 0b1010_0000], &directories.concat()].concat()
}

#[test]
fn a_masked_cell_is_nodata() {
    assert_eq!(heights(&decoded(masked())), "7 NaN 9");
}

#[test]
fn an_lzw_tile_reads_wherever_its_padding_starts() {
    let mut random = Random::seed_from_u64(4);
    for _ in 0..100 {
        let (width, mut data) = (random.random_range(1..=16), Vec::new());
        let tile: Vec<u8> =
            (0..256).map(|cell| if cell % 16 < width { random.random_range(0..3) } else { 0 }).collect();
        Lzw.write_to(&mut data, &tile).unwrap();
        let entries = [
            [256, width],
            [257, 16],
            [258, 8],
            [259, 5],
            [262, 1],
            [322, 16],
            [323, 16],
            [324, 122],
            [325, data.len() as u16],
        ];
        let terrain = decoded([&b"MM\0\x2a\0\0\0\x08"[..], &directory(&entries, 0), &data].concat());
        assert_eq!(terrain.heights_m, Grid::from_fn(width.into(), 16, |column, row| tile[16 * row + column].into()));
    }
}

#[test]
fn every_type_and_compression_reads_alike() {
    let utm = |tags: &mut Tags| write_georeference(tags, 500.0, 10.0, &[[1024, 1], [3072, 32_612]]);
    for method in
        [Compression::Uncompressed, Compression::Lzw, Compression::Packbits, Compression::Deflate(DeflateLevel::Fast)]
    {
        for bytes in [
            tiff::<Gray8>(&SAMPLES.map(|sample| sample as u8), method, utm),
            tiff::<GrayI64>(&SAMPLES.map(i64::from), method, utm),
            tiff::<Gray32Float>(&SAMPLES.map(f32::from), method, utm),
            tiff::<Gray64Float>(&SAMPLES.map(f64::from), method, utm),
        ] {
            let terrain = decoded(bytes);
            assert_eq!((heights(&terrain).as_str(), terrain.cell_m()), ("1 2 3 / 4 5 6", [10.0; 2]));
            assert_eq!(terrain.map.unwrap().crs.epsg, Some(32_612));
        }
    }
}

#[test]
fn tiles_are_cropped_and_an_omitted_tile_is_nodata() {
    assert_eq!(heights(&decoded(tiled(18, 256))), "7 ".repeat(16) + "8 8");
    assert_eq!(heights(&decoded(tiled(18, 0))), "7 ".repeat(16) + "NaN NaN");
}

#[test]
fn north_is_up_however_the_grid_is_stored() {
    for (matrix, expected, corner) in [
        ([10.0, 0.0, 0.0, -10.0], "1 2 3 / 4 5 6", [1000.0, 2000.0]),
        ([10.0, 0.0, 0.0, 10.0], "4 5 6 / 1 2 3", [1000.0, 2020.0]),
        ([-10.0, 0.0, 0.0, -10.0], "3 2 1 / 6 5 4", [970.0, 2000.0]),
        ([-10.0, 0.0, 0.0, 10.0], "6 5 4 / 3 2 1", [970.0, 2020.0]),
        ([0.0, 10.0, 10.0, 0.0], "3 6 / 2 5 / 1 4", [1000.0, 2030.0]),
    ] {
        let terrain = decoded(transformed(matrix));
        assert_eq!(heights(&terrain), expected);
        assert_eq!(terrain.map.map(|map| [map.west, map.north]), Some(corner));
    }
    // Turned 37° anticlockwise: the third cell is the northmost, and the first the westmost.
    let askew = decoded(transformed([8.0, 6.0, 6.0, -8.0]));
    let (grid, map) = (&askew.heights_m, askew.map.as_ref().unwrap());
    assert_eq!([map.west, map.north, map.column_step], [1000.0, 2018.0, 10.0]);
    assert!(grid[(0, 0)].is_nan() && grid[(2, 0)] == 3.0 && grid[(0, 1)] < 1.5, "{}", heights(&askew));
    assert!(has_notice(&askew, "36.9° askew") && askew.as_read.nodata_cells == 0);
    assert_refused(transformed([10.0, 10.0, 10.0, 10.0]), "zero or out of range");
}

#[test]
fn pixel_is_point_coordinates_refer_to_cell_centres() {
    let map = decoded(georeferenced(500.0, 10.0, &[[1024, 1], [1025, 2]])).map.unwrap();
    assert_eq!([map.west, map.north], [95.0, 505.0]);
}

#[test]
fn feet_degrees_and_web_maps_become_metres() {
    let sizes = |north, step, keys: &[[u16; 2]]| {
        let terrain = decoded(georeferenced(north, step, keys));
        [terrain.cell_m()[0], terrain.cell_m()[1], terrain.as_read.max_m.into()]
    };
    assert_close(sizes(500.0, 10.0, &[[1024, 1], [3076, 9002], [4099, 9001]]), [3.048, 3.048, 6.0]);
    // Long Island's system is in feet, which only its code says; so is this vertical one.
    assert_close(sizes(500.0, 10.0, &[[1024, 1], [3072, 2263]]), [3.048, 3.048, 1.8288]);
    assert_close(sizes(500.0, 10.0, &[[1024, 1], [3072, 26_918], [4096, 6360]]), [10.0, 10.0, 1.8288]);
    assert_close(sizes(60.001, 0.001, &[[1024, 2], [2048, 4326]]), [55.8, 111.412, 6.0]);
    assert_close(sizes(8_399_738.0, 10.0, &[[1024, 1], [3072, 3857], [3076, 9001]]), [5.0, 5.0, 6.0]);
    assert_refused(georeferenced(500.0, 10.0, &[[1024, 2]]), "latitude 490");
}

#[test]
fn nodata_is_found_before_the_scale_is_applied() {
    let items = [("scale", "0.5"), ("offset", "100"), ("unittype", "cm")];
    let metadata =
        items.map(|(role, text)| format!(r#"<Item name="N" sample="0" role="{role}">{text}</Item>"#)).concat();
    let bytes = tiff::<GrayI16>(&SAMPLES, Compression::Uncompressed, |tags| {
        tags.write_tag(Tag::GdalNodata, "2").unwrap();
        tags.write_tag(GDAL_METADATA, metadata.as_str()).unwrap();
    });
    assert_eq!(heights(&decoded(bytes)), "1.005 NaN 1.015 / 1.02 1.025 1.03");
}

#[test]
fn bad_tiffs_are_refused_with_the_reason() {
    let with =
        |tag, value: u32| tiff::<GrayI16>(&SAMPLES, Compression::Lzw, |tags| tags.write_tag(tag, value).unwrap());
    assert_refused(with(Tag::ImageWidth, 1 << 26), "more cells than its data can hold");
    assert_refused(with(Tag::ImageWidth, 1 << 28), "past the limit");
    assert_refused(with(Tag::Compression, 50_000), "save it with LZW");
    assert_refused(&tiled(18, 256)[..600], "cut short: its header promises 638 bytes");
    assert_refused(tiff::<RGB8>(&[0; 9], Compression::Lzw, |_| ()), "colour picture");
}
