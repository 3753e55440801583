//! GeoTIFF: what the tags say of the heights and their place.

use std::io;

use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;
use tiff::{TiffError, TiffUnsupportedError};

use super::geokeys::Directory;
use super::orient::Transform;
use super::raster::{Kind, Raster};
use super::{Input, Notice, crs, mask, refusal, tiles};

pub(super) type Tiff<'a> = Decoder<&'a mut dyn Input>;

/// XML in which GDAL keeps a band's scale, offset and unit.
pub(crate) const GDAL_METADATA: Tag = Tag::Unknown(42_112);

pub(super) fn read(input: &mut dyn Input, file_bytes: u64) -> io::Result<Raster> {
    let mut tiff = Decoder::new(&mut *input as &mut dyn Input).map_err(explained)?;
    let directory = Directory {
        entries: tag(&mut tiff, Tag::GeoKeyDirectoryTag, Value::into_u16_vec)?.unwrap_or_default(),
        numbers: tag(&mut tiff, Tag::GeoDoubleParamsTag, Value::into_f64_vec)?.unwrap_or_default(),
        // Names in an old code page are not worth refusing the heights for.
        text: tag(&mut tiff, Tag::GeoAsciiParamsTag, Value::into_string).ok().flatten().unwrap_or_default(),
    };
    let (keys, mut notices) = (directory.read(), Vec::new());
    let transform = transform(&mut tiff, &mut notices)?.map(|transform| Transform {
        corner: if keys.is_point { transform.at(-0.5, -0.5) } else { transform.corner },
        ..transform
    });
    let nodata = tag(&mut tiff, Tag::GdalNodata, Value::into_string)?.filter(|text| !text.trim().is_empty());
    let nodata = nodata.map(|text| {
        super::words::number(text.trim()).ok_or_else(|| refusal(format!("its nodata value, {text:.20}, is no number")))
    });
    let metadata = tag(&mut tiff, GDAL_METADATA, Value::into_string).ok().flatten().unwrap_or_default();
    let [gain, offset] = ["scale", "offset"].map(|role| first_band(&metadata, role)?.parse::<f64>().ok());
    let unit_name = first_band(&metadata, "unittype");
    let height_unit_m = unit_name.and_then(crs::unit_m).or(keys.height_unit_m);
    if let Some(name) = unit_name.filter(|_| height_unit_m.is_none()) {
        let text = format!("Its unit of height, {name:.20}, is not known, and is taken as metres.");
        notices.push(Notice::settled_by("--height-unit feet", text));
    }
    let mask = mask::find(&mut tiff);
    let (mut values, white) = tiles::read(tiff, file_bytes, &mut notices)?;
    if let Some(mask) = mask {
        mask::apply(input, file_bytes, mask, &mut values)?;
    }
    let kind =
        if transform.is_some() { Kind::Survey } else { white.map_or(Kind::Array, |white| Kind::Picture { white }) };
    Ok(Raster {
        nodata: nodata.transpose()?,
        gain_and_offset: gain.or(offset).map(|_| [gain.unwrap_or(1.0), offset.unwrap_or(0.0)]),
        height_unit_m,
        transform,
        crs: keys.crs,
        notices,
        ..Raster::new(values, kind)
    })
}

fn transform(tiff: &mut Tiff, notices: &mut Vec<Notice>) -> io::Result<Option<Transform>> {
    let mut numbers = |name| tag(tiff, name, Value::into_f64_vec).map(Option::unwrap_or_default);
    let (scale, ties) = (numbers(Tag::ModelPixelScaleTag)?, numbers(Tag::ModelTiepointTag)?);
    Ok(match (&scale[..], &ties[..], &numbers(Tag::ModelTransformationTag)?[..]) {
        (&[east, south, ..], ties, _) if east != 0.0 && south != 0.0 => {
            if south < 0.0 {
                notices.push(Notice::new("Its rows have a negative size. The first is taken as north, as in GDAL."));
            }
            let [column, row, _, x, y] = ties.first_chunk().copied().unwrap_or_default();
            Some(Transform::north_up([x - column * east, y + row * south.abs()], [east, south.abs()]))
        }
        (.., &[xx, xy, _, x, yx, yy, _, y, ..]) => {
            Some(Transform { corner: [x, y], per_column: [xx, yx], per_row: [xy, yy] })
        }
        (_, [_, ..], _) => {
            notices.push(Notice::new("It is placed by control points, which are not read. Its top is taken as north."));
            None
        }
        _ => None,
    })
}

/// The text of the first band's `<Item>` that has this role.
fn first_band<'a>(metadata: &'a str, role: &str) -> Option<&'a str> {
    let role = format!(r#"role="{role}""#);
    let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
    let (_, rest) = items.find(|(attributes, _)| attributes.contains(&role) && attributes.contains(r#"sample="0""#))?;
    rest.split('<').next().map(str::trim).filter(|text| !text.is_empty())
}

pub(super) fn tag<T>(tiff: &mut Tiff, tag: Tag, convert: fn(Value) -> Result<T, TiffError>) -> io::Result<Option<T>> {
    tiff.find_tag(tag).and_then(|value| value.map(convert).transpose()).map_err(explained)
}

pub(super) fn explained(error: TiffError) -> io::Error {
    refusal(match error {
        TiffError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => "it is cut short".to_owned(),
        TiffError::UnsupportedError(TiffUnsupportedError::UnsupportedCompressionMethod(method)) => {
            format!("its compression, {method:?}, cannot be read; save it with LZW, deflate, PackBits or none")
        }
        TiffError::UnsupportedError(error) => format!("it is a kind of TIFF that cannot be read: {error}"),
        error => format!("it is a damaged TIFF: {:.200}", error.to_string()),
    })
}
