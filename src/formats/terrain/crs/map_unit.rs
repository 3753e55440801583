//! The unit of a map's coordinates, and the size of a cell on the ground.

use super::arcinfo::{keyword, keyword_unit_in_metres};
use super::epsg::metres_per_epsg_unit;
use super::key_ids::{
    ANGLE_UNIT, GEOGRAPHIC, INVERSE_FLATTENING, LENGTH_UNIT, LENGTH_UNIT_SIZE, MODEL, PROJECTED, SEMI_MAJOR_AXIS,
    SEMI_MINOR_AXIS, find_code,
};
use super::wkt::{GEOGRAPHIC_KEYWORDS, HORIZONTAL_KEYWORDS, Node, horizontal_text};
use crate::formats::terrain::notice::{Notice, brief};
use crate::scenario::place::{Crs, GeoKey, GeoValue, Map};

const EARTH_RADIUS_M: f64 = 6_378_137.0;
const EARTH_FLATTENING: f64 = 1.0 / 298.257_223_563;
#[derive(Debug, thiserror::Error)]
#[error("it is said to be in degrees, but its middle is at latitude {middle}")]
pub(crate) struct LatitudeError {
    middle: f64,
}

/// What one of a map's coordinates measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MapUnit {
    Length {
        metres: f64,
    },
    /// Mercator metres, which equal metres on the ground only at the equator.
    Mercator,
    Angle {
        degrees: f64,
        radius_m: f64,
        flattening: f64,
    },
}

impl MapUnit {
    pub const DEGREES: Self = Self::Angle { degrees: 1.0, radius_m: EARTH_RADIUS_M, flattening: EARTH_FLATTENING };

    /// Angles on WGS 84, or on another ellipsoid, such as that of Mars. A sphere's inverse flattening is given as 0.
    pub fn angle(degrees: f64, radius_m: Option<f64>, inverse_flattening: Option<f64>) -> Self {
        let other_flattening = inverse_flattening.filter(|&inverse| inverse > 1.0).map_or(0.0, f64::recip);
        let flattening = if radius_m.is_some() { other_flattening } else { EARTH_FLATTENING };
        Self::Angle { degrees, radius_m: radius_m.unwrap_or(EARTH_RADIUS_M), flattening }
    }

    /// The size on the ground of a cell in the middle row.
    pub fn cell_m(self, map: &Map, rows: usize, notices: &mut Vec<Notice>) -> Result<[f64; 2], LatitudeError> {
        let (steps, middle) = ([map.column_step, map.row_step], map.north - map.row_step * rows as f64 / 2.0);
        let (kind, latitude, [east_m, south_m]) = match self {
            Self::Length { metres } => return Ok(steps.map(|step| step * metres)),
            Self::Mercator => {
                let latitude = (middle / EARTH_RADIUS_M).sinh().atan();
                ("Mercator's projection", latitude, steps.map(|step| step * latitude.cos()))
            }
            Self::Angle { degrees, .. } if (middle * degrees).abs() >= 90.0 => {
                return Err(LatitudeError { middle });
            }
            Self::Angle { degrees, radius_m, flattening } => {
                let (latitude, eccentricity_squared) =
                    ((middle * degrees).to_radians(), flattening * (2.0 - flattening));
                let ellipse_term = 1.0 - eccentricity_squared * latitude.sin().powi(2);
                let radii =
                    [latitude.cos() / ellipse_term.sqrt(), (1.0 - eccentricity_squared) / ellipse_term.powf(1.5)];
                ("degrees", latitude, [0, 1].map(|axis| (steps[axis] * degrees).to_radians() * radii[axis] * radius_m))
            }
        };
        let (east, south, latitude_deg) = (brief(east_m), brief(south_m), latitude.to_degrees());
        let text = format!("Its cells are in {kind}: {east} by {south} m at its middle latitude, {latitude_deg:.2}°.");
        notices.push(Notice::new(text));
        Ok([east_m, south_m])
    }
}

/// The unit that `crs` gives, from its GeoTIFF keys, its WKT or its ArcInfo keywords.
pub(crate) fn map_unit_of(crs: &Crs) -> Option<MapUnit> {
    let text = horizontal_text(crs).unwrap_or_default();
    let mercator_names = ["Pseudo-Mercator", "Pseudo_Mercator", "Web_Mercator", "World Mercator", "World_Mercator"];
    if mercator_names.iter().any(|name| text.contains(name)) {
        return Some(MapUnit::Mercator);
    }
    let from_wkt = || {
        let root = Node::parse(text)?;
        let system = root.find(HORIZONTAL_KEYWORDS)?;
        if !system.is(GEOGRAPHIC_KEYWORDS) {
            return Some(MapUnit::Length { metres: system.unit().unwrap_or(1.0) });
        }
        let ellipsoid = |index| system.find(&["SPHEROID", "ELLIPSOID"])?.number(index);
        Some(MapUnit::angle(system.unit().map_or(1.0, f64::to_degrees), ellipsoid(1), ellipsoid(2)))
    };
    let from_keywords = || match keyword(text, "projection")?.as_str() {
        // Decimal seconds.
        "geographic" if keyword(text, "units").as_deref() == Some("ds") => {
            Some(MapUnit::angle(1.0 / 3600.0, None, None))
        }
        "geographic" => Some(MapUnit::DEGREES),
        _ => Some(MapUnit::Length { metres: keyword_unit_in_metres(text, "units").unwrap_or(1.0) }),
    };
    map_unit_from_keys(&crs.geo_keys, from_wkt()).or_else(from_keywords)
}

/// Whether the system is in latitude and longitude.
pub(super) fn is_geographic(crs: &Crs) -> bool {
    matches!(map_unit_of(crs), Some(MapUnit::Angle { .. }))
}

/// The unit that GeoTIFF `keys` give, combined with the one `from_wkt`. For a length the keys win; for an angle, the WKT.
fn map_unit_from_keys(keys: &[GeoKey], from_wkt: Option<MapUnit>) -> Option<MapUnit> {
    let number = |id| {
        keys.iter().find_map(|key| match &key.value {
            GeoValue::Numbers(numbers) if key.id == id => numbers.first().copied(),
            _ => None,
        })
    };
    let model = find_code(keys, MODEL);
    if model == Some(GEOGRAPHIC) {
        let degrees = match find_code(keys, ANGLE_UNIT) {
            Some(9101) => 1_f64.to_degrees(),
            Some(9103) => 1.0 / 60.0,
            Some(9104) => 1.0 / 3600.0,
            Some(9105 | 9106) => 0.9,
            _ => 1.0,
        };
        let radius_m = number(SEMI_MAJOR_AXIS);
        let by_axes = radius_m.zip(number(SEMI_MINOR_AXIS)).map(|(major, minor)| major / (major - minor));
        return from_wkt.or(Some(MapUnit::angle(degrees, radius_m, number(INVERSE_FLATTENING).or(by_axes))));
    }
    let metres = find_code(keys, LENGTH_UNIT).and_then(metres_per_epsg_unit).or_else(|| number(LENGTH_UNIT_SIZE));
    let unstated = (model == Some(PROJECTED)).then_some(MapUnit::Length { metres: 1.0 });
    metres.map(|metres| MapUnit::Length { metres }).or(from_wkt).or(unstated)
}
