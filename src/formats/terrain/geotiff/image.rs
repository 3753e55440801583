//! Reads a GeoTIFF: its heights, and the tags that give their scale and place.

use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::error::GeoTiffError;
use super::mask;
use super::samples;
use super::tags::{GDAL_METADATA, Tiff, read_tag};
use crate::formats::terrain::crs::{Directory, metres_per_named_unit};
use crate::formats::terrain::input::Input;
use crate::formats::terrain::notice::Notice;
use crate::formats::terrain::number::parse_number;
use crate::formats::terrain::raster::{Raster, ValueKind};
use crate::formats::terrain::transform::Transform;

pub(in crate::formats::terrain) fn read(input: &mut dyn Input, file_bytes: u64) -> Result<Raster, GeoTiffError> {
    let mut tiff = Decoder::new(&mut *input as &mut dyn Input)?;
    let directory = Directory {
        entries: read_tag(&mut tiff, Tag::GeoKeyDirectoryTag, Value::into_u16_vec)?.unwrap_or_default(),
        numbers: read_tag(&mut tiff, Tag::GeoDoubleParamsTag, Value::into_f64_vec)?.unwrap_or_default(),
        // Text that is not UTF-8 is dropped, since the heights do not depend on it.
        text: read_tag(&mut tiff, Tag::GeoAsciiParamsTag, Value::into_string).ok().flatten().unwrap_or_default(),
    };
    let (keys, mut notices) = (directory.georeference(), Vec::new());
    let transform = transform(&mut tiff, &mut notices)?.map(|transform| Transform {
        corner: if keys.is_point { transform.at(-0.5, -0.5) } else { transform.corner },
        ..transform
    });
    let nodata = read_tag(&mut tiff, Tag::GdalNodata, Value::into_string)?.filter(|text| !text.trim().is_empty());
    let nodata =
        nodata.map(|text| parse_number(text.trim()).ok_or_else(|| GeoTiffError::BadNodata { text: text.clone() }));
    let metadata = read_tag(&mut tiff, GDAL_METADATA, Value::into_string).ok().flatten().unwrap_or_default();
    let [gain, offset] = ["scale", "offset"].map(|role| metadata_item(&metadata, role)?.parse::<f64>().ok());
    let unit_name = metadata_item(&metadata, "unittype");
    let height_unit_m = unit_name.and_then(metres_per_named_unit).or(keys.height_unit_m);
    if let Some(name) = unit_name.filter(|_| height_unit_m.is_none()) {
        let text = format!("Its unit of height, {name:.20}, is not known, and is taken as metres.");
        notices.push(Notice::with_flag("--height-unit feet", text));
    }
    let mask = mask::find(&mut tiff);
    let (mut values, white) = samples::read(tiff, file_bytes, &mut notices)?;
    if let Some(mask) = mask {
        mask::apply(input, file_bytes, mask, &mut values)?;
    }
    let kind = if transform.is_some() {
        ValueKind::Gis
    } else {
        white.map_or(ValueKind::Array, |white| ValueKind::Picture { white })
    };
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

fn transform(tiff: &mut Tiff, notices: &mut Vec<Notice>) -> Result<Option<Transform>, GeoTiffError> {
    let mut numbers = |name| read_tag(tiff, name, Value::into_f64_vec).map(Option::unwrap_or_default);
    let (scale, tie_points) = (numbers(Tag::ModelPixelScaleTag)?, numbers(Tag::ModelTiepointTag)?);
    Ok(match (&scale[..], &tie_points[..], &numbers(Tag::ModelTransformationTag)?[..]) {
        (&[east, south, ..], tie_points, _) if east != 0.0 && south != 0.0 => {
            if south < 0.0 {
                notices.push(Notice::new("Its rows have a negative size. The first is taken as north, as in GDAL."));
            }
            let [column, row, _, x, y] = tie_points.first_chunk().copied().unwrap_or_default();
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

/// The text of the first band's `<Item>` with this role, in GDAL's metadata.
fn metadata_item<'a>(metadata: &'a str, role: &str) -> Option<&'a str> {
    let role = format!(r#"role="{role}""#);
    let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
    let (_, rest) = items.find(|(attributes, _)| attributes.contains(&role) && attributes.contains(r#"sample="0""#))?;
    rest.split('<').next().map(str::trim).filter(|text| !text.is_empty())
}
