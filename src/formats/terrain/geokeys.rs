//! A GeoTIFF's key directory, to and from a [`Crs`].

use super::crs::{self, FOOT_M, MapUnit, SURVEY_FOOT_M};
use crate::scenario::place::{Crs, GeoKey, GeoValue};

const MODEL: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_CRS: u16 = 2048;
const ANGLE_UNIT: u16 = 2054;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const LENGTH_UNIT: u16 = 3076;
const LENGTH_UNIT_SIZE: u16 = 3077;
const HEIGHT_CRS: u16 = 4096;
const HEIGHT_CITATION: u16 = 4097;
const HEIGHT_UNIT: u16 = 4099;

const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const METRE: u16 = 9001;
const USER_DEFINED: u16 = 32_767;
/// The tags that hold values too long for the directory.
const NUMBERS_TAG: u16 = 34_736;
const TEXT_TAG: u16 = 34_737;
/// Marks a citation that holds well-known text, for ArcGIS and GDAL.
const WKT_CITATION: &str = "ESRI PE String = ";
/// More than any system needs, and few enough that offsets fit the directory's 16 bits.
const MAX_KEYS: usize = 64;
const MAX_KEY_NUMBERS: usize = 16;
const MAX_TEXT_BYTES: usize = 60_000;

/// The three tags that hold the keys.
#[derive(Default)]
pub(crate) struct Directory {
    pub entries: Vec<u16>,
    pub numbers: Vec<f64>,
    pub text: String,
}

/// What a directory says.
pub(super) struct Reading {
    pub crs: Crs,
    pub height_unit_m: Option<f64>,
    /// Coordinates name a cell's centre, and not its corner.
    pub is_point: bool,
}

impl Directory {
    pub(super) fn read(&self) -> Reading {
        let entries = self.entries.as_chunks::<4>().0.iter().skip(1).take(MAX_KEYS);
        let mut keys: Vec<GeoKey> = entries.filter_map(|&entry| self.key(entry)).collect();
        let stated = |id| code(&keys, id).filter(|code| (1..USER_DEFINED).contains(code));
        let is_projected = code(&keys, MODEL).map_or(code(&keys, PROJECTED_CRS).is_some(), |model| model != GEOGRAPHIC);
        let (height_epsg, foot_m) = stated(HEIGHT_CRS).map(crs::in_metres).unzip();
        let height_unit_m = code(&keys, HEIGHT_UNIT).and_then(unit_m).or(foot_m.flatten());
        let cited = keys.iter().find_map(|key| crs::of_prj(text(key)?.split_once(WKT_CITATION)?.1));
        let is_point = code(&keys, RASTER_TYPE) == Some(PIXEL_IS_POINT);
        let wkt = match cited {
            Some((crs, unit_m)) if code(&keys, MODEL) == Some(USER_DEFINED) => {
                return Reading { crs, height_unit_m: height_unit_m.or(unit_m), is_point };
            }
            cited => cited.and_then(|(crs, _)| crs.wkt),
        };
        let height_name = keys.iter().filter(|key| key.id == HEIGHT_CITATION).find_map(text);
        // A name ends with its unit, as in "NAVD88 height (ftUS)".
        let height_datum = height_name.and_then(|name| name.split(" (").next()).map(str::to_owned);
        let epsg = stated(if is_projected { PROJECTED_CRS } else { GEOGRAPHIC_CRS });
        keys.retain(|key| key.id != RASTER_TYPE && key.id < HEIGHT_CRS);
        Reading { crs: Crs { epsg, wkt, geo_keys: keys, height_epsg, height_datum }, height_unit_m, is_point }
    }

    fn key(&self, [id, tag, count, value]: [u16; 4]) -> Option<GeoKey> {
        let range = usize::from(value)..usize::from(value) + usize::from(count);
        let value = match tag {
            0 => GeoValue::Code(value),
            NUMBERS_TAG => {
                let numbers = self.numbers.get(range).filter(|numbers| numbers.len() <= MAX_KEY_NUMBERS)?;
                numbers.iter().all(|number| number.is_finite()).then(|| GeoValue::Numbers(numbers.to_vec()))?
            }
            TEXT_TAG => GeoValue::Text(self.text.get(range)?.trim_end_matches('|').to_owned()),
            _ => return None,
        };
        Some(GeoKey { id, value })
    }

    /// The keys of `crs`, for heights in metres and coordinates that name corners.
    pub fn of(crs: &Crs) -> Self {
        let coded = |id, code| GeoKey { id, value: GeoValue::Code(code) };
        let cited = |id, text| GeoKey { id, value: GeoValue::Text(text) };
        let mut keys = match (crs.epsg, crs::prj(crs).filter(|text| crs::is_wkt(text))) {
            _ if !crs.geo_keys.is_empty() => crs.geo_keys.iter().take(MAX_KEYS).cloned().collect(),
            (Some(code), _) if crs::is_geographic(crs) => vec![coded(MODEL, GEOGRAPHIC), coded(GEOGRAPHIC_CRS, code)],
            (Some(code), _) => vec![coded(MODEL, PROJECTED), coded(PROJECTED_CRS, code)],
            (None, Some(wkt)) => {
                vec![coded(MODEL, USER_DEFINED), cited(PROJECTED_CITATION, format!("{WKT_CITATION}{wkt}"))]
            }
            (None, None) => Vec::new(),
        };
        keys.push(coded(RASTER_TYPE, PIXEL_IS_AREA));
        let has_datum = crs.height_epsg.is_some() || crs.height_datum.is_some();
        if has_datum {
            keys.extend([coded(HEIGHT_CRS, crs.height_epsg.unwrap_or(USER_DEFINED)), coded(HEIGHT_UNIT, METRE)]);
            keys.extend(crs.height_datum.clone().map(|name| cited(HEIGHT_CITATION, name)));
        }
        keys.sort_by_key(|key| key.id);
        // Readers heed the vertical keys only from revision 1.1 on.
        let mut directory = Self { entries: vec![1, 1, has_datum.into(), keys.len() as u16], ..Self::default() };
        keys.iter().for_each(|key| directory.push(key));
        directory
    }

    /// Whether there is more here than the raster type.
    pub fn names_a_system(&self) -> bool {
        self.entries.as_chunks::<4>().0.iter().skip(1).any(|entry| entry[0] != RASTER_TYPE)
    }

    fn push(&mut self, key: &GeoKey) {
        let (tag, start, end) = match &key.value {
            GeoValue::Code(code) => return self.entries.extend([key.id, 0, 1, *code]),
            GeoValue::Numbers(numbers) => {
                let start = self.numbers.len();
                self.numbers.extend(numbers.iter().take(MAX_KEY_NUMBERS));
                (NUMBERS_TAG, start, self.numbers.len())
            }
            GeoValue::Text(text) => {
                let start = self.text.len();
                let ascii = text.chars().map(|letter| if (' '..='~').contains(&letter) { letter } else { ' ' });
                self.text.extend(ascii.take(MAX_TEXT_BYTES.saturating_sub(start)).chain(['|']));
                (TEXT_TAG, start, self.text.len())
            }
        };
        self.entries.extend([key.id, tag, (end - start) as u16, start as u16]);
    }
}

/// The unit that `keys` spell out or, failing that, the one that comes with their system's code.
pub(super) fn map_unit(keys: &[GeoKey], by_code: Option<MapUnit>) -> Option<MapUnit> {
    let number = |id| {
        keys.iter().find_map(|key| match &key.value {
            GeoValue::Numbers(numbers) if key.id == id => numbers.first().copied(),
            _ => None,
        })
    };
    let model = code(keys, MODEL);
    if model == Some(GEOGRAPHIC) {
        let degrees = match code(keys, ANGLE_UNIT) {
            Some(9101) => 1_f64.to_degrees(),
            Some(9103) => 1.0 / 60.0,
            Some(9104) => 1.0 / 3600.0,
            Some(9105 | 9106) => 0.9,
            _ => 1.0,
        };
        let radius_m = number(SEMI_MAJOR_AXIS);
        let by_axes = radius_m.zip(number(SEMI_MINOR_AXIS)).map(|(major, minor)| major / (major - minor));
        return by_code.or(Some(MapUnit::angle(degrees, radius_m, number(INVERSE_FLATTENING).or(by_axes))));
    }
    let metres = code(keys, LENGTH_UNIT).and_then(unit_m).or_else(|| number(LENGTH_UNIT_SIZE));
    let unstated = (model == Some(PROJECTED)).then_some(MapUnit::Length { metres: 1.0 });
    metres.map(|metres| MapUnit::Length { metres }).or(by_code).or(unstated)
}

fn code(keys: &[GeoKey], id: u16) -> Option<u16> {
    keys.iter().find_map(|key| match key.value {
        GeoValue::Code(code) if key.id == id => Some(code),
        _ => None,
    })
}

fn text(key: &GeoKey) -> Option<&str> {
    if let GeoValue::Text(text) = &key.value { Some(text) } else { None }
}

/// The metres in the unit with this EPSG code.
fn unit_m(code: u16) -> Option<f64> {
    match code {
        METRE => Some(1.0),
        9002 => Some(FOOT_M),
        9003 => Some(SURVEY_FOOT_M),
        9036 => Some(1000.0),
        1033 => Some(0.01),
        1025 => Some(0.001),
        _ => None,
    }
}
