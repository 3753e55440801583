//! Reads TIFF tags.

use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::error::GeoTiffError;
use crate::formats::terrain::input::Input;

pub(super) type Tiff<'a> = Decoder<&'a mut dyn Input>;

/// XML in which GDAL keeps a band's scale, offset and unit.
pub(crate) const GDAL_METADATA: Tag = Tag::Unknown(42_112);

/// `None` if the tag is absent.
pub(super) fn read_tag<T>(
    tiff: &mut Tiff,
    tag: Tag,
    convert: fn(Value) -> Result<T, TiffError>,
) -> Result<Option<T>, GeoTiffError> {
    Ok(tiff.find_tag(tag)?.map(convert).transpose()?)
}
