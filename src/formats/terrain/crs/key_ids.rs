//! The GeoTIFF keys and codes that Barchan uses, and how to look one up.

use crate::scenario::place::{GeoKey, GeoValue};

// Key identifiers.
pub(super) const MODEL: u16 = 1024;
pub(super) const RASTER_TYPE: u16 = 1025;
pub(super) const GEOGRAPHIC_CRS: u16 = 2048;
pub(super) const ANGLE_UNIT: u16 = 2054;
pub(super) const SEMI_MAJOR_AXIS: u16 = 2057;
pub(super) const SEMI_MINOR_AXIS: u16 = 2058;
pub(super) const INVERSE_FLATTENING: u16 = 2059;
pub(super) const PROJECTED_CRS: u16 = 3072;
pub(super) const PROJECTED_CITATION: u16 = 3073;
pub(super) const LENGTH_UNIT: u16 = 3076;
pub(super) const LENGTH_UNIT_SIZE: u16 = 3077;
pub(super) const HEIGHT_CRS: u16 = 4096;
pub(super) const HEIGHT_CITATION: u16 = 4097;
pub(super) const HEIGHT_UNIT: u16 = 4099;

// Values of keys.
pub(super) const PROJECTED: u16 = 1;
pub(super) const GEOGRAPHIC: u16 = 2;
pub(super) const PIXEL_IS_AREA: u16 = 1;
pub(super) const PIXEL_IS_POINT: u16 = 2;
pub(super) const USER_DEFINED: u16 = 32_767;

pub(super) fn find_code(keys: &[GeoKey], id: u16) -> Option<u16> {
    keys.iter().find_map(|key| match key.value {
        GeoValue::Code(code) if key.id == id => Some(code),
        _ => None,
    })
}

pub(super) fn key_text(key: &GeoKey) -> Option<&str> {
    if let GeoValue::Text(text) = &key.value { Some(text) } else { None }
}
