//! The keys that name other files, and what those files gave. Reading them is left to `files::scenario`.

use std::collections::BTreeMap;

use toml::Value as Toml;

use super::Place;
use super::values::{Result, choice, expected, number, text};
use crate::sim::parameters::Range;
use crate::sim::{Grid, Settings, SettingsError, Simulation};

pub(crate) const RECORD: &str = "wind.record";
pub(crate) const GROUND_FILE: &str = "ground.file";

enum Kind {
    Text,
    /// A heading, or a number counted from 1.
    Column,
    Choice(&'static [&'static str]),
    Number(Range),
    Pair(Range),
}

const KEYS: &[(&str, Kind)] = &[
    (RECORD, Kind::Text),
    ("wind.unit", Kind::Choice(&["m/s", "km/h", "mph", "knots"])),
    ("wind.speed_column", Kind::Column),
    ("wind.direction_column", Kind::Column),
    (GROUND_FILE, Kind::Text),
    ("ground.role", Kind::Choice(&["ground", "sand"])),
    ("ground.cell_size_m", Kind::Number(Range::real(1e-6, 1e6))),
    ("ground.height_range_m", Kind::Pair(Range::real(-1e6, 1e6))),
    ("ground.height_unit", Kind::Choice(&["metres", "feet"])),
    ("ground.map_unit", Kind::Choice(&["metres", "feet", "degrees"])),
    ("ground.nodata", Kind::Number(Range::real(-3.5e38, 3.5e38))),
];

pub(super) fn keys() -> impl Iterator<Item = &'static str> {
    KEYS.iter().map(|&(key, _)| key)
}

/// The values of those keys, checked.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Imports(BTreeMap<&'static str, Toml>);

impl Imports {
    pub fn get(&self, key: &str) -> Option<&Toml> {
        self.0.get(key)
    }

    /// Sets one of the [`keys`]. An empty name for a file takes the file away.
    pub fn set(&mut self, key: &str, value: &Toml) -> Result<()> {
        let Some((key, kind)) = KEYS.iter().find(|(known, _)| *known == key) else { return Ok(()) };
        let checked = match (kind, value) {
            (Kind::Text, Toml::String(name)) if name.is_empty() => {
                self.forget(key);
                return Ok(());
            }
            (Kind::Column, Toml::Integer(column)) => column.to_string().into(),
            (Kind::Text | Kind::Column, _) => text(key, value)?.into(),
            (Kind::Choice(names), _) => choice(key, value, names, names)?.into(),
            (Kind::Number(range), _) => number(key, value, *range)?.into(),
            (Kind::Pair(range), Toml::Array(pair)) if pair.len() == 2 => {
                vec![number(key, &pair[0], *range)?, number(key, &pair[1], *range)?].into()
            }
            (Kind::Pair(_), _) => return Err(expected(key, "two numbers, like [0, 120]", value)),
        };
        self.0.insert(key, checked);
        Ok(())
    }

    /// Drops the key of a file, and those that say how to read it.
    pub fn forget(&mut self, file_key: &str) {
        self.0.retain(|key, _| key.split('.').next() != file_key.split('.').next());
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&'static str, &Toml)> {
        self.0.iter().map(|(&key, value)| (key, value))
    }
}

/// Terrain from a file, fitted to the lattice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Site {
    pub ground: Grid<f32>,
    /// If there is none, the scenario's sand lies on the ground.
    pub sand: Option<Grid<f32>>,
    /// The unit of both, as a share of a cell's side.
    pub height_unit_cells: f64,
    pub place: Place,
    /// The lattice's sides and cell size before the fit. The file fits the same way again only if given these.
    pub asked_sides: [usize; 2],
    pub asked_cell_m: f64,
}

impl Site {
    pub(super) fn start(&self, settings: &Settings) -> std::result::Result<Simulation, SettingsError> {
        let gain = (self.height_unit_cells / settings.height_unit_cells()) as f32;
        let scaled =
            |grid: &Grid<f32>| Grid::from_fn(grid.width(), grid.height(), |column, row| gain * grid[(column, row)]);
        match &self.sand {
            None => Simulation::with_ground(settings.clone(), &scaled(&self.ground)),
            Some(sand) => Simulation::with_sand(settings.clone(), &scaled(&self.ground), &scaled(sand)),
        }
    }
}
