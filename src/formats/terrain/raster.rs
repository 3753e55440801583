//! From the numbers that a file stores to heights and cells in metres.

use std::io;

use super::crs::{self, FOOT_M, MapUnit};
use super::orient::{self, Transform};
use super::{Facts, HeightScale, Notice, Options, Terrain, Unit, brief, nodata, refusal};
use crate::scenario::place::{Crs, Map};
use crate::sim::Grid;

/// The sides that a cell may have.
const CELL_M: std::ops::RangeInclusive<f64> = 1e-6..=1e7;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A GIS format, whose heights are metres unless it says otherwise.
    Survey,
    Array,
    Picture {
        white: f64,
    },
}

/// A grid as its file has it.
pub(super) struct Raster {
    pub values: Grid<f32>,
    pub kind: Kind,
    pub nodata: Option<f64>,
    /// A height is `gain × value + offset`.
    pub gain_and_offset: Option<[f64; 2]>,
    pub height_unit_m: Option<f64>,
    pub transform: Option<Transform>,
    pub crs: Crs,
    pub cell_m: Option<[f64; 2]>,
    pub notices: Vec<Notice>,
}

impl Raster {
    pub fn new(values: Grid<f32>, kind: Kind) -> Self {
        Self {
            values,
            kind,
            nodata: None,
            gain_and_offset: None,
            height_unit_m: None,
            transform: None,
            crs: Crs::default(),
            cell_m: None,
            notices: Vec::new(),
        }
    }

    pub fn into_terrain(mut self, options: &Options) -> io::Result<Terrain> {
        let stated_unit = match options.map_unit {
            Some(_) if self.transform.is_none() => return Err(refusal("it has no coordinates to give a map unit to")),
            Some(Unit::Metres) => Some(MapUnit::Length { metres: 1.0 }),
            Some(Unit::Feet) => Some(MapUnit::Length { metres: FOOT_M }),
            Some(Unit::Degrees) => Some(MapUnit::DEGREES),
            None => crs::map_unit(&self.crs),
        };
        nodata::mark(&mut self, options.nodata);
        let height_scale = self.scale_heights(options, stated_unit)?;
        let Self { values: mut heights_m, transform, mut crs, cell_m, mut notices, .. } = self;
        let transform = transform.map(|transform| orient::flip_north_up(&mut heights_m, transform)).transpose()?;
        let as_read = Facts::of(&heights_m);
        if as_read.nodata_cells == heights_m.cells().len() {
            return Err(refusal("every cell is nodata"));
        }
        let mut stated_cell_m = options.cell_m.map(|side| [side; 2]).or(cell_m);
        let mut map = None;
        if let Some(transform) = transform {
            let mut frame = orient::turn_north_up(&mut heights_m, transform, &mut notices)?;
            if stated_cell_m.is_none() {
                let unit = stated_unit.unwrap_or_else(|| guess_unit(&heights_m, &frame, &mut notices));
                stated_cell_m = Some(unit.cell_m(&frame, heights_m.height(), &mut notices)?);
                if unit == MapUnit::DEGREES && crs == Crs::default() {
                    crs.epsg = Some(crs::WGS_84);
                }
            }
            frame.crs = crs;
            map = Some(frame);
        }
        if let Some([east, south]) = stated_cell_m.filter(|sides| !sides.iter().all(|side| CELL_M.contains(side))) {
            return Err(refusal(format!("its cells are {east:e} by {south:e} m; a side is from 1e-6 to 1e7 m")));
        }
        Ok(Terrain { heights_m, height_scale, stated_cell_m, map, as_read, notices })
    }

    fn scale_heights(&mut self, options: &Options, map_unit: Option<MapUnit>) -> io::Result<HeightScale> {
        let unit_m = match options.height_unit {
            Some(Unit::Degrees) => return Err(refusal("heights are in metres or feet, not degrees")),
            Some(Unit::Metres) => Some(1.0),
            Some(Unit::Feet) => Some(FOOT_M),
            None => self.height_unit_m,
        };
        let unit_m = match (unit_m, map_unit) {
            (None, Some(MapUnit::Length { metres })) if (metres - FOOT_M).abs() < 1e-3 => {
                let text = "The map is in feet and gives no unit of height, so heights are taken as feet too.";
                self.notices.push(Notice::settled_by("--height-unit metres", text));
                Some(metres)
            }
            _ => unit_m,
        };
        let line = match (options.height_range_m, self.kind) {
            (Some([black, white_m]), Kind::Picture { white }) if black < white_m => {
                Some([(white_m - black) / white, black])
            }
            (Some(_), Kind::Picture { .. }) => return Err(refusal("the height of white must be above that of black")),
            (Some(_), _) => return Err(refusal("it holds heights of its own; a height range is for a picture")),
            (None, _) => self.gain_and_offset,
        };
        let [gain, offset] = line.unwrap_or([1.0, 0.0]).map(|part| part * unit_m.unwrap_or(1.0));
        if [gain, offset] != [1.0, 0.0] {
            for value in self.values.cells_mut().iter_mut().filter(|value| !value.is_nan()) {
                *value = (f64::from(*value) * gain + offset) as f32;
                if !nodata::could_be_height(*value) {
                    return Err(refusal(format!("its scale gives {value:e} m, which is no height")));
                }
            }
        }
        Ok(match self.kind {
            _ if line.is_some() || unit_m.is_some() => HeightScale::Metres,
            Kind::Survey => HeightScale::Metres,
            Kind::Array => HeightScale::Numbers,
            Kind::Picture { .. } => HeightScale::Greys,
        })
    }
}

/// Degrees, if the coordinates could be and the ground would be all cliffs otherwise.
fn guess_unit(heights_m: &Grid<f32>, map: &Map, notices: &mut Vec<Notice>) -> MapUnit {
    let (step, metres) = (map.column_step, MapUnit::Length { metres: 1.0 });
    let (east, south) =
        (map.west + step * heights_m.width() as f64, map.north - map.row_step * heights_m.height() as f64);
    if step > 1.0 || map.west < -181.0 || east > 361.0 || south < -91.0 || map.north > 91.0 {
        return metres;
    }
    let (cells, is_fine) = (heights_m.cells(), step < 0.1);
    let eastward = (0..heights_m.height()).flat_map(|row| heights_m.row(row).windows(2)).map(|pair| pair[1] - pair[0]);
    let southward = cells.iter().zip(&cells[heights_m.width()..]).map(|(north, south)| south - north);
    let rises = eastward.chain(southward).filter(|rise| !rise.is_nan());
    let (sum, count) = rises.fold((0.0, 0.0), |(sum, count), rise| (sum + f64::from(rise.abs()), count + 1.0));
    let slope = sum / f64::max(count, 1.0) / step;
    let is_local = map.west.abs() <= step && south.abs() <= map.row_step;
    let is_degrees =
        if is_local { is_fine && slope > 20.0 } else { step < 0.01 || slope > 200.0 || is_fine && slope > 2.0 };
    let said = format!("The file does not give the unit of its cell size, {}.", brief(step));
    if is_degrees {
        let text = format!("{said} Its place and slopes suggest degrees, which are taken to be on WGS 84.");
        notices.push(Notice::settled_by("--map-unit metres", text));
        return MapUnit::DEGREES;
    }
    if is_fine || !is_local {
        notices.push(Notice::settled_by("--map-unit degrees", format!("{said} Its slopes suggest metres.")));
    }
    metres
}
