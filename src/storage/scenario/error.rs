//! Why a preset, a scenario file or a saved field does not open.

use std::io;
use std::path::PathBuf;

use crate::formats::terrain::TerrainError;
use crate::formats::wind::WindError;
use crate::scenario::ScenarioError;
use crate::scenario::imports::{DIRECTION_COLUMN, GROUND_FILE, RECORD, SPEED_COLUMN, UNIT};
use crate::sim::SettingsError;
use crate::storage::saved;

/// Each message names the file or key, and the cause.
#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error(transparent)]
    SavedField(#[from] saved::ReadError),
    #[error("cannot read the scenario {}: {source}", path.display())]
    UnreadableFile { path: PathBuf, source: io::Error },
    #[error("the scenario {} is empty", .0.display())]
    EmptyFile(PathBuf),
    #[error("{}: {source}", path.display())]
    InvalidFile { path: PathBuf, source: ScenarioError },
    #[error("--set: {0}")]
    Assignment(ScenarioError),
    #[error("{} was saved at step {step}, and {source}", path.display())]
    RefusedEdit { path: PathBuf, step: u64, source: SettingsError },
    #[error(
        "{} was saved at step {step}, and its title, terrain and changes can only be set before the first step",
        path.display()
    )]
    AlreadyStarted { path: PathBuf, step: u64 },
    #[error(
        "{RECORD}: cannot use {}: {source}{}",
        path.display(),
        source.remedy(["set", "to"], [UNIT, SPEED_COLUMN, DIRECTION_COLUMN])
    )]
    WindRecord { path: PathBuf, source: Box<WindError> },
    #[error("{GROUND_FILE}: {0}")]
    Terrain(TerrainError),
    /// The scenario was valid until the terrain changed the lattice's size.
    #[error("on the lattice that {GROUND_FILE} gives, {0}")]
    InvalidOnTerrain(SettingsError),
}
