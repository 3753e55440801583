//! Converts the values that a file stores to heights and cell sizes in metres.

use super::crs::{FOOT_M, MapUnit, WGS_84, map_unit_of};
use super::elevation::{Facts, HeightScale, Terrain};
use super::error::DecodeError;
use super::nodata;
use super::notice::{Notice, brief};
use super::options::{Options, Unit};
use super::orient;
use super::raster::{Raster, ValueKind};
use crate::scenario::place::{Crs, Map};
use crate::sim::Grid;

/// The allowed lengths of the side of a cell.
const CELL_RANGE_M: std::ops::RangeInclusive<f64> = 1e-6..=1e7;

impl Raster {
    pub(super) fn into_terrain(mut self, options: &Options) -> Result<Terrain, DecodeError> {
        let stated_unit = match options.map_unit {
            Some(_) if self.transform.is_none() => return Err(DecodeError::MapUnitWithoutCoordinates),
            Some(Unit::Metres) => Some(MapUnit::Length { metres: 1.0 }),
            Some(Unit::Feet) => Some(MapUnit::Length { metres: FOOT_M }),
            Some(Unit::Degrees) => Some(MapUnit::DEGREES),
            None => map_unit_of(&self.crs),
        };
        nodata::mark(&mut self, options.nodata);
        let height_scale = self.scale_heights(options, stated_unit)?;
        let Self { values: mut heights_m, transform, mut crs, cell_m, mut notices, .. } = self;
        let transform = transform.map(|transform| orient::flip_north_up(&mut heights_m, transform)).transpose()?;
        let as_read = Facts::of(&heights_m);
        if as_read.nodata_cells == heights_m.cells().len() {
            return Err(DecodeError::AllNodata);
        }
        let mut stated_cell_m = options.cell_m.map(|side| [side; 2]).or(cell_m);
        let mut map = None;
        if let Some(transform) = transform {
            let mut placed = orient::rotate_north_up(&mut heights_m, transform, &mut notices)?;
            if stated_cell_m.is_none() {
                let unit = stated_unit.unwrap_or_else(|| guess_map_unit(&heights_m, &placed, &mut notices));
                stated_cell_m = Some(unit.cell_m(&placed, heights_m.height(), &mut notices)?);
                if unit == MapUnit::DEGREES && crs == Crs::default() {
                    crs.epsg = Some(WGS_84);
                }
            }
            placed.crs = crs;
            map = Some(placed);
        }
        if let Some([east, south]) = stated_cell_m.filter(|sides| !sides.iter().all(|side| CELL_RANGE_M.contains(side)))
        {
            return Err(DecodeError::CellSizeOutOfRange { east_m: east, south_m: south });
        }
        Ok(Terrain { heights_m, height_scale, stated_cell_m, map, as_read, notices })
    }

    fn scale_heights(&mut self, options: &Options, map_unit: Option<MapUnit>) -> Result<HeightScale, DecodeError> {
        let unit_m = match options.height_unit {
            Some(Unit::Degrees) => return Err(DecodeError::HeightsInDegrees),
            Some(Unit::Metres) => Some(1.0),
            Some(Unit::Feet) => Some(FOOT_M),
            None => self.height_unit_m,
        };
        let unit_m = match (unit_m, map_unit) {
            (None, Some(MapUnit::Length { metres })) if (metres - FOOT_M).abs() < 1e-3 => {
                let text = "The map is in feet and gives no unit of height, so heights are taken as feet too.";
                self.notices.push(Notice::with_flag("--height-unit metres", text));
                Some(metres)
            }
            _ => unit_m,
        };
        let gain_and_offset = match (options.height_range_m, self.kind) {
            (Some([black_m, white_m]), ValueKind::Picture { white }) if black_m < white_m => {
                Some([(white_m - black_m) / white, black_m])
            }
            (Some(_), ValueKind::Picture { .. }) => return Err(DecodeError::HeightRangeReversed),
            (Some(_), _) => return Err(DecodeError::HeightRangeWithoutPicture),
            (None, _) => self.gain_and_offset,
        };
        let [gain, offset] = gain_and_offset.unwrap_or([1.0, 0.0]).map(|part| part * unit_m.unwrap_or(1.0));
        if [gain, offset] != [1.0, 0.0] {
            for value in self.values.cells_mut().iter_mut().filter(|value| !value.is_nan()) {
                *value = (f64::from(*value) * gain + offset) as f32;
                if !nodata::could_be_height(*value) {
                    return Err(DecodeError::HeightOutOfRange { height_m: *value });
                }
            }
        }
        Ok(match self.kind {
            _ if gain_and_offset.is_some() || unit_m.is_some() => HeightScale::Metres,
            ValueKind::Gis => HeightScale::Metres,
            ValueKind::Array => HeightScale::Numbers,
            ValueKind::Picture { .. } => HeightScale::Greys,
        })
    }
}

/// For a file with no coordinate system. Chooses degrees if the coordinates could be a longitude and latitude, and the
/// slopes would be absurdly steep in metres.
fn guess_map_unit(heights_m: &Grid<f32>, map: &Map, notices: &mut Vec<Notice>) -> MapUnit {
    let (step, metres) = (map.column_step, MapUnit::Length { metres: 1.0 });
    let (east, south) =
        (map.west + step * heights_m.width() as f64, map.north - map.row_step * heights_m.height() as f64);
    if step > 1.0 || map.west < -181.0 || east > 361.0 || south < -91.0 || map.north > 91.0 {
        return metres;
    }
    let (cells, has_tiny_cells) = (heights_m.cells(), step < 0.1);
    let eastward = (0..heights_m.height()).flat_map(|row| heights_m.row(row).windows(2)).map(|pair| pair[1] - pair[0]);
    let southward = cells.iter().zip(&cells[heights_m.width()..]).map(|(north, south)| south - north);
    let rises = eastward.chain(southward).filter(|rise| !rise.is_nan());
    let (sum, count) = rises.fold((0.0, 0.0), |(sum, count), rise| (sum + f64::from(rise.abs()), count + 1.0));
    let slope = sum / f64::max(count, 1.0) / step;
    let starts_at_origin = map.west.abs() <= step && south.abs() <= map.row_step;
    let is_degrees = if starts_at_origin {
        has_tiny_cells && slope > 20.0
    } else {
        step < 0.01 || slope > 200.0 || has_tiny_cells && slope > 2.0
    };
    let problem = format!("The file does not give the unit of its cell size, {}.", brief(step));
    if is_degrees {
        let text = format!("{problem} Its place and slopes suggest degrees, which are taken to be on WGS 84.");
        notices.push(Notice::with_flag("--map-unit metres", text));
        return MapUnit::DEGREES;
    }
    if has_tiny_cells || !starts_at_origin {
        notices.push(Notice::with_flag("--map-unit degrees", format!("{problem} Its slopes suggest metres.")));
    }
    metres
}
