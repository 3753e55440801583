//! The strata of a saved field: their tables in `state.toml`, whose fields' names are the keys, and their arrays.

use std::io::{self, Read, Seek, Write};

use serde::{Deserialize, Serialize};
use zip::ZipWriter;

use super::arrays::{self, ArrayReader};
use super::error::Damage;
use crate::analysis::{Bed, BuriedSurfaces, Ends, FieldStrata, MAX_BEDS, Moment, Point, Strata, sample_count};
use crate::sim::parameters::MAX_SIDE_CELLS;
use crate::sim::state::{Array, Number, Store};
use crate::sim::{Settings, Simulation};

/// The bearing that stands for sand that no wind laid.
const NO_WIND_DEG: f64 = -1.0;
/// Far above any desert, and low enough to draw.
const MAX_HEIGHT_CELLS: f64 = 1e12;

const CUT_MOMENTS: [Array; 2] = moment_arrays("cut_steps", "cut_winds");
const CUT_TOPS: Array = Array { name: "cut_tops", number: Number::F32, min: -MAX_HEIGHT_CELLS, max: MAX_HEIGHT_CELLS };
const BURIED_MOMENTS: [Array; 2] = moment_arrays("buried_steps", "buried_winds");
const COUNTS: Array =
    Array { name: "buried_counts", number: Number::U16, min: 1.0, max: BuriedSurfaces::MAX_MOMENTS as f64 };
const AGES: Array = Array { name: "buried_ages", min: 0.0, ..COUNTS };
const HEIGHTS: Array = Array::heights("buried_heights", Number::U16, u16::MAX as f64);

const fn moment_arrays(steps: &'static str, winds: &'static str) -> [Array; 2] {
    [
        Array { name: steps, number: Number::F64, min: 0.0, max: u64::MAX as f64 },
        Array { name: winds, number: Number::F64, min: NO_WIND_DEG, max: 360.0 },
    ]
}

#[derive(Serialize, Deserialize)]
pub(super) struct CutTable {
    ends: Ends,
    beds: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) struct BuriedTable {
    stride_cells: usize,
    height_unit_cells: f64,
    surfaces: usize,
    points: usize,
}

pub(super) fn write(
    zip: &mut ZipWriter<impl Write + Seek>,
    strata: &FieldStrata,
    settings: &Settings,
) -> io::Result<()> {
    if let Some(cut) = &strata.cut {
        let (beds, samples) = (cut.beds(), sample_count(cut.ends()));
        let moments = Vec::from_iter(beds.iter().map(|&Bed { step, from_deg, .. }| Moment { step, from_deg }));
        write_moments(zip, CUT_MOMENTS, &moments)?;
        write_array(zip, CUT_TOPS, [samples, beds.len()], |at| beds[at / samples].top[at % samples].into())?;
    }
    if let Some(BuriedSurfaces { stride_cells, moments, starts, points, .. }) = &strata.buried {
        write_moments(zip, BURIED_MOMENTS, moments)?;
        let sides = BuriedSurfaces::sides(settings, *stride_cells);
        write_array(zip, COUNTS, sides, |column| (starts[column + 1] - starts[column]).into())?;
        write_array(zip, AGES, [points.len(), 1], |at| points[at].age.into())?;
        write_array(zip, HEIGHTS, [points.len(), 1], |at| points[at].height_units.into())?;
    }
    Ok(())
}

fn write_moments(
    zip: &mut ZipWriter<impl Write + Seek>,
    [steps, winds]: [Array; 2],
    moments: &[Moment],
) -> io::Result<()> {
    write_array(zip, steps, [moments.len(), 1], |at| moments[at].step as f64)?;
    write_array(zip, winds, [moments.len(), 1], |at| moments[at].from_deg.unwrap_or(NO_WIND_DEG))
}

fn write_array(
    zip: &mut ZipWriter<impl Write + Seek>,
    array: Array,
    sides: [usize; 2],
    value_at: impl Fn(usize) -> f64,
) -> io::Result<()> {
    arrays::write(zip, sides, &(array, Box::new(value_at)))
}

impl CutTable {
    pub fn of(cut: &Strata) -> Self {
        Self { ends: cut.ends(), beds: cut.beds().len() }
    }

    pub fn read(self, simulation: &Simulation, arrays: &mut ArrayReader<impl Read + Seek>) -> Result<Strata, Damage> {
        let (Self { ends: ends @ [from, to], beds }, settings) = (self, simulation.settings());
        check_size("cut.beds", beds, 1, MAX_BEDS)?;
        // A lesson's cut runs off a lattice that the user has made smaller, so only the largest lattice is a limit.
        let are_places = ends.as_flattened().iter().all(|cells| (0.0..=MAX_SIDE_CELLS as f64).contains(cells));
        require(from != to && are_places, "the cut's ends are not two places on a lattice")?;
        let moments = read_moments(arrays, CUT_MOMENTS, beds, simulation)?;
        require(moments.is_sorted_by_key(|moment| moment.step), "the cut's beds are out of order")?;
        let samples = sample_count(ends);
        let tops = read_array(arrays, CUT_TOPS, [samples, beds], |top| top as f32)?;
        let beds = tops.chunks(samples).zip(moments);
        Ok(Strata::of_beds(
            ends,
            settings,
            beds.map(|(top, Moment { step, from_deg })| Bed { top: top.into(), step, from_deg }),
        ))
    }
}

impl BuriedTable {
    pub fn of(buried: &BuriedSurfaces) -> Self {
        let BuriedSurfaces { stride_cells, height_unit_cells, .. } = *buried;
        Self { stride_cells, height_unit_cells, surfaces: buried.moments.len(), points: buried.points.len() }
    }

    pub fn read(
        self,
        simulation: &Simulation,
        arrays: &mut ArrayReader<impl Read + Seek>,
    ) -> Result<BuriedSurfaces, Damage> {
        let Self { stride_cells, height_unit_cells, surfaces, points: point_count } = self;
        check_size("buried.stride_cells", stride_cells, 1, MAX_SIDE_CELLS)?;
        check_size("buried.surfaces", surfaces, 1, BuriedSurfaces::MAX_MOMENTS)?;
        check_size("buried.points", point_count, 1, BuriedSurfaces::MAX_POINTS)?;
        let sides @ [columns, rows] = BuriedSurfaces::sides(simulation.settings(), stride_cells);
        require(columns * rows <= BuriedSurfaces::MAX_COLUMNS, "they have more than the limit of 1024² columns")?;
        let highest_cells = height_unit_cells * HEIGHTS.max;
        require(highest_cells > 0.0 && highest_cells <= MAX_HEIGHT_CELLS, "their unit of height is out of range")?;
        let moments = read_moments(arrays, BURIED_MOMENTS, surfaces, simulation)?;
        require(moments.is_sorted_by(|newer, older| newer.step >= older.step), "their surfaces are out of order")?;

        // The limits on columns and on their counts keep this sum within 2³¹.
        let mut starts = vec![0];
        for count in read_array(arrays, COUNTS, sides, |count| count as u32)? {
            starts.push(starts[starts.len() - 1] + count);
        }
        require(starts[columns * rows] as usize == point_count, "their columns do not add up to their points")?;
        let ages =
            read_array(arrays, Array { max: (surfaces - 1) as f64, ..AGES }, [point_count, 1], |age| age as u16)?;
        let heights = read_array(arrays, HEIGHTS, [point_count, 1], |height| height as u16)?;
        let points =
            Vec::from_iter(ages.into_iter().zip(heights).map(|(age, height_units)| Point { age, height_units }));
        let is_stacked = |&[start, end]: &[u32; 2]| {
            let column = &points[start as usize..end as usize];
            column[0].age == 0
                && column.is_sorted_by(|upper, lower| upper.age < lower.age && upper.height_units >= lower.height_units)
        };
        require(
            starts.array_windows().all(is_stacked),
            "a column does not go down from the newest surface to older ones",
        )?;
        Ok(BuriedSurfaces { stride_cells, height_unit_cells, moments, starts, points })
    }
}

fn check_size(key: &'static str, value: usize, min: usize, max: usize) -> Result<(), Damage> {
    (min..=max).contains(&value).then_some(()).ok_or(Damage::StrataSize { key, value, min, max })
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), Damage> {
    holds.then_some(()).ok_or(Damage::ImpossibleStrata(otherwise))
}

/// None of them may be later than `simulation`.
fn read_moments(
    arrays: &mut ArrayReader<impl Read + Seek>,
    [steps, winds]: [Array; 2],
    count: usize,
    simulation: &Simulation,
) -> Result<Vec<Moment>, Damage> {
    let last_step = simulation.steps_taken();
    let steps = Array { max: last_step as f64, ..steps };
    let steps = read_array(arrays, steps, [count, 1], |step| last_step.min(step as u64))?;
    let winds = read_array(arrays, winds, [count, 1], |from_deg| (from_deg >= 0.0).then_some(from_deg))?;
    Ok(steps.into_iter().zip(winds).map(|(step, from_deg)| Moment { step, from_deg }).collect())
}

fn read_array<T>(
    arrays: &mut ArrayReader<impl Read + Seek>,
    array: Array,
    sides: [usize; 2],
    convert: impl Fn(f64) -> T,
) -> Result<Vec<T>, Damage> {
    arrays.sides = sides;
    Ok((arrays as &mut dyn Store).collect(array, convert)?)
}
