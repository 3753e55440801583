//! `state.toml`: what a saved field holds besides its scenario and arrays. The fields' names are the format's keys.

use std::io;

use serde::{Deserialize, Serialize};

use super::error::{Damage, DecodeError, OtherFormat};
use super::layout::{VERSION, VERSION_WITHOUT_STRATA};
use super::strata::{BuriedTable, CutTable};
use crate::analysis::FieldStrata;
use crate::scenario::{Place, Site};
use crate::sim::parameters::MAX_RELIEF;
use crate::sim::state::{Array, Number, Progress, Store, Values};
use crate::sim::{Dab, Grid, Tool};

const FORMAT: &str = "barchan";
/// The largest TOML integer.
const MAX_STEPS: u64 = i64::MAX as u64;

const TERRAIN_GROUND: Array = Array::heights("terrain_ground", Number::F32, MAX_RELIEF);
const TERRAIN_SAND: Array = Array::heights("terrain_sand", Number::F32, MAX_RELIEF);

#[derive(Serialize, Deserialize)]
pub(super) struct State {
    format: String,
    version: i64,
    step: u64,
    /// From version 2.
    years: Option<f64>,
    pub steps_left: u64,
    random_edits: u64,
    has_plants: bool,
    has_rock: bool,
    ledger: Ledger,
    sources: Vec<Source>,
    terrain: Option<Terrain>,
    /// From version 3, as is the next.
    pub cut: Option<CutTable>,
    pub buried: Option<BuriedTable>,
}

#[derive(Serialize, Deserialize)]
struct Ledger {
    start: f64,
    added: f64,
    removed: f64,
    moved: f64,
    carried: f64,
}

#[derive(Serialize, Deserialize)]
struct Source {
    at: [f64; 2],
    radius_cells: f64,
    amount: f64,
}

#[derive(Serialize, Deserialize)]
struct Terrain {
    has_sand: bool,
    height_unit_cells: f64,
    asked_sides: [usize; 2],
    asked_cell_m: f64,
    place: Place,
}

impl State {
    pub fn of(progress: &Progress, steps_left: u64, site: Option<&Site>, strata: &FieldStrata) -> Self {
        let Progress {
            step,
            years,
            random_edits,
            start_sand,
            added,
            removed,
            moved,
            carried,
            has_plants,
            has_rock,
            ..
        } = *progress;
        let source = |&Dab { at, radius_cells, amount, .. }: &Dab| Source { at, radius_cells, amount };
        Self {
            format: FORMAT.to_owned(),
            version: if strata.cut.is_some() || strata.buried.is_some() { VERSION } else { VERSION_WITHOUT_STRATA },
            step,
            years,
            steps_left: steps_left.min(MAX_STEPS),
            random_edits,
            has_plants,
            has_rock,
            ledger: Ledger { start: start_sand, added, removed, moved, carried },
            sources: progress.sources.iter().map(source).collect(),
            terrain: site.map(|site| Terrain {
                has_sand: site.sand.is_some(),
                height_unit_cells: site.height_unit_cells,
                asked_sides: site.asked_sides,
                asked_cell_m: site.asked_cell_m,
                place: site.place.clone(),
            }),
            cut: strata.cut.as_ref().map(CutTable::of),
            buried: strata.buried.as_ref().map(BuriedTable::of),
        }
    }

    pub fn to_toml(&self) -> io::Result<String> {
        toml::to_string(self).map_err(io::Error::other)
    }

    /// The version is read first, since a newer one may have changed all the rest.
    pub fn parse(text: &str) -> Result<Self, DecodeError> {
        let table: toml::Table = text.parse().map_err(Damage::StateToml)?;
        if table.get("format").and_then(toml::Value::as_str) != Some(FORMAT) {
            return Err(OtherFormat::UnknownState.into());
        }
        match table.get("version").and_then(toml::Value::as_integer) {
            Some(2..=VERSION) if !table.contains_key("years") => Err(Damage::NoYears.into()),
            Some(1..=VERSION) => Ok(table.try_into().map_err(Damage::StateToml)?),
            Some(newer) if newer > VERSION => Err(DecodeError::NewerVersion(newer)),
            _ => Err(Damage::NoVersion.into()),
        }
    }

    pub fn progress(&self) -> Progress {
        let Self { step, years, random_edits, has_plants, has_rock, .. } = *self;
        let Ledger { start: start_sand, added, removed, moved, carried } = self.ledger;
        let source =
            |&Source { at, radius_cells, amount }: &Source| Dab { tool: Tool::Source, at, radius_cells, amount };
        let sources = self.sources.iter().map(source).collect();
        Progress {
            step,
            years,
            random_edits,
            start_sand,
            added,
            removed,
            moved,
            carried,
            has_plants,
            has_rock,
            sources,
        }
    }

    /// The imported terrain, if the run has any.
    pub fn site(&self, [columns, rows]: [usize; 2], store: &mut dyn Store) -> Result<Option<Site>, Damage> {
        let Some(terrain) = &self.terrain else { return Ok(None) };
        let Terrain { has_sand, height_unit_cells, asked_sides, asked_cell_m, ref place } = *terrain;
        let steps = place.map.iter().flat_map(|map| [map.column_step, map.row_step]);
        let mut sizes = [height_unit_cells, asked_cell_m, place.cell_m].into_iter().chain(steps);
        let mut offsets = place.map.iter().flat_map(|map| [map.west, map.north]).chain([place.zero_m]);
        if !(sizes.all(|size| size.is_finite() && size > 0.0) && offsets.all(f64::is_finite)) {
            return Err(Damage::ImpossibleTerrain);
        }
        let mut grid = |array: Array| {
            let heights = store.collect(array, |height| height as f32)?;
            Ok::<_, Damage>(Grid::from_fn(columns, rows, |column, row| heights[row * columns + column]))
        };
        let (ground, sand) = (grid(TERRAIN_GROUND)?, has_sand.then(|| grid(TERRAIN_SAND)).transpose()?);
        Ok(Some(Site { ground, sand, height_unit_cells, place: place.clone(), asked_sides, asked_cell_m }))
    }
}

/// The arrays of imported terrain, as it was at step 0.
pub(super) fn site_arrays(site: &Site) -> impl Iterator<Item = Values<'_>> {
    let grids = [(TERRAIN_GROUND, Some(&site.ground)), (TERRAIN_SAND, site.sand.as_ref())];
    grids.into_iter().filter_map(|(array, grid)| -> Option<Values> {
        let heights = grid?.cells();
        Some((array, Box::new(move |cell| heights[cell].into())))
    })
}
