//! GeoTIFF: one band of 32-bit floats.

use std::io::{self, Seek, Write};

use tiff::TiffResult;
use tiff::encoder::colortype::Gray32Float;
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder};
use tiff::tags::Tag;

use super::format::Format;
use super::raster::{georeference, nodata_value};
use crate::formats::terrain::geokeys::Directory;
use crate::formats::terrain::geotiff::GDAL_METADATA;
use crate::formats::terrain::{Notice, Terrain};
use crate::scenario::place::Map;

const METRES_METADATA: &str =
    r#"<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">m</Item></GDALMetadata>"#;

pub(super) const FORMAT: Format = Format {
    extensions: &["tif", "tiff"],
    label: "GeoTIFF",
    uses_exaggeration: false,
    uses_print_size: false,
    encode: |out, surface, _| encode(out, &surface.terrain),
    crs_sidecar: None,
};

fn encode(out: impl Write + Seek, terrain: &Terrain) -> io::Result<Vec<Notice>> {
    let (map, mut notices) = (georeference(terrain), Vec::new());
    let keys = Directory::of(&map.crs);
    if map.crs.wkt.is_some() && !keys.names_a_system() {
        notices
            .push(Notice::new("Its coordinate system has no GeoTIFF form here; the coordinates are kept without it."));
    }
    write_tiff(out, terrain, &map, &keys).map_err(|error| match error {
        tiff::TiffError::IoError(error) => error,
        error => io::Error::other(error),
    })?;
    Ok(notices)
}

fn write_tiff(out: impl Write + Seek, terrain: &Terrain, map: &Map, keys: &Directory) -> TiffResult<()> {
    let (heights, nodata) = (&terrain.heights_m, nodata_value(terrain));
    let mut tiff = TiffEncoder::new(out)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = tiff.new_image::<Gray32Float>(heights.width() as u32, heights.height() as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[map.column_step, map.row_step, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, map.west, map.north, 0.0][..])?;
    if keys.names_a_system() {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &keys.entries[..])?;
    }
    if !keys.numbers.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &keys.numbers[..])?;
    }
    if !keys.text.is_empty() {
        tags.write_tag(Tag::GeoAsciiParamsTag, keys.text.as_str())?;
    }
    tags.write_tag(GDAL_METADATA, METRES_METADATA)?;
    if !heights.cells().iter().any(|height| height.is_nan()) {
        return image.write_data(heights.cells());
    }
    tags.write_tag(Tag::GdalNodata, nodata.to_string().as_str())?;
    // `max` turns NaN into the nodata value.
    image.write_data(&heights.cells().iter().map(|&height| height.max(nodata)).collect::<Vec<_>>())
}
