//! Converts between a GeoTIFF's key directory and a [`Crs`].

use super::arcinfo::is_wkt;
use super::epsg::{METRE, metres_per_epsg_unit, vertical_system_in_metres};
use super::key_ids::{
    GEOGRAPHIC, GEOGRAPHIC_CRS, HEIGHT_CITATION, HEIGHT_CRS, HEIGHT_UNIT, MODEL, PIXEL_IS_AREA, PIXEL_IS_POINT,
    PROJECTED, PROJECTED_CITATION, PROJECTED_CRS, RASTER_TYPE, USER_DEFINED, find_code, key_text,
};
use super::map_unit::is_geographic;
use super::prj_file::parse_prj;
use super::prj_file::prj;
use crate::scenario::place::{Crs, GeoKey, GeoValue};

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

/// What a directory says about a grid's coordinates and heights.
pub(crate) struct Georeference {
    pub crs: Crs,
    pub height_unit_m: Option<f64>,
    /// Coordinates name a cell's centre, and not its corner.
    pub is_point: bool,
}

impl Directory {
    pub fn georeference(&self) -> Georeference {
        let entries = self.entries.as_chunks::<4>().0.iter().skip(1).take(MAX_KEYS);
        let mut keys: Vec<GeoKey> = entries.filter_map(|&entry| self.key(entry)).collect();
        let epsg_code = |id| find_code(&keys, id).filter(|code| (1..USER_DEFINED).contains(code));
        let is_projected =
            find_code(&keys, MODEL).map_or(find_code(&keys, PROJECTED_CRS).is_some(), |model| model != GEOGRAPHIC);
        let (height_epsg, foot_m) = epsg_code(HEIGHT_CRS).map(vertical_system_in_metres).unzip();
        let height_unit_m = find_code(&keys, HEIGHT_UNIT).and_then(metres_per_epsg_unit).or(foot_m.flatten());
        let from_citation = keys.iter().find_map(|key| parse_prj(key_text(key)?.split_once(WKT_CITATION)?.1));
        let is_point = find_code(&keys, RASTER_TYPE) == Some(PIXEL_IS_POINT);
        let wkt = match from_citation {
            Some((crs, unit_m)) if find_code(&keys, MODEL) == Some(USER_DEFINED) => {
                return Georeference { crs, height_unit_m: height_unit_m.or(unit_m), is_point };
            }
            from_citation => from_citation.and_then(|(crs, _)| crs.wkt),
        };
        let height_name = keys.iter().filter(|key| key.id == HEIGHT_CITATION).find_map(key_text);
        // A name ends with its unit, as in "NAVD88 height (ftUS)".
        let height_datum = height_name.and_then(|name| name.split(" (").next()).map(str::to_owned);
        let epsg = epsg_code(if is_projected { PROJECTED_CRS } else { GEOGRAPHIC_CRS });
        keys.retain(|key| key.id != RASTER_TYPE && key.id < HEIGHT_CRS);
        Georeference { crs: Crs { epsg, wkt, geo_keys: keys, height_epsg, height_datum }, height_unit_m, is_point }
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
        let code_key = |id, code| GeoKey { id, value: GeoValue::Code(code) };
        let text_key = |id, text| GeoKey { id, value: GeoValue::Text(text) };
        let mut keys = match (crs.epsg, prj(crs).filter(|text| is_wkt(text))) {
            _ if !crs.geo_keys.is_empty() => crs.geo_keys.iter().take(MAX_KEYS).cloned().collect(),
            (Some(code), _) if is_geographic(crs) => vec![code_key(MODEL, GEOGRAPHIC), code_key(GEOGRAPHIC_CRS, code)],
            (Some(code), _) => vec![code_key(MODEL, PROJECTED), code_key(PROJECTED_CRS, code)],
            (None, Some(wkt)) => {
                vec![code_key(MODEL, USER_DEFINED), text_key(PROJECTED_CITATION, format!("{WKT_CITATION}{wkt}"))]
            }
            (None, None) => Vec::new(),
        };
        keys.push(code_key(RASTER_TYPE, PIXEL_IS_AREA));
        let has_datum = crs.height_epsg.is_some() || crs.height_datum.is_some();
        if has_datum {
            keys.extend([code_key(HEIGHT_CRS, crs.height_epsg.unwrap_or(USER_DEFINED)), code_key(HEIGHT_UNIT, METRE)]);
            keys.extend(crs.height_datum.clone().map(|name| text_key(HEIGHT_CITATION, name)));
        }
        keys.sort_by_key(|key| key.id);
        // Other programs read the vertical keys only from revision 1.1 on.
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
