//! Why a saved field does not open.

use std::io;

use zip::result::ZipError;

use super::layout::{SCENARIO_ENTRY, STATE_ENTRY, VERSION};
use crate::scenario::ScenarioError;
use crate::sim::state::RestoreError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("it is not a saved field: {0}")]
    OtherFormat(#[from] OtherFormat),
    #[error("it is cut off after {file_bytes} bytes, as by a copy or download that did not finish")]
    Truncated { file_bytes: u64 },
    #[error("it is damaged: {0}")]
    Damaged(#[from] Damage),
    #[error(
        "it was saved by a newer Barchan, in format version {0}, and this one reads up to {VERSION}; update Barchan"
    )]
    NewerVersion(i64),
}

/// How the input shows that it was never a saved field.
#[derive(Debug, thiserror::Error)]
pub(crate) enum OtherFormat {
    #[error("it is not a regular file")]
    NotRegularFile,
    #[error("it is not a zip archive")]
    NotZip,
    #[error("it is a zip archive with no {STATE_ENTRY}")]
    NoState,
    #[error("its {STATE_ENTRY} is of some other format")]
    UnknownState,
}

/// What is wrong inside a saved field. Each `name` is that of a zip entry.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Damage {
    #[error("its list of contents cannot be read ({0})")]
    ZipDirectory(ZipError),
    #[error("{name} is missing")]
    MissingEntry { name: String },
    #[error("{name}: {source}")]
    EntryHeader { name: String, source: ZipError },
    #[error("{name}: {source}")]
    EntryContent { name: String, source: io::Error },
    #[error("{name} unpacks to more than the limit of {} MiB", limit_bytes >> 20)]
    TextTooLarge { name: &'static str, limit_bytes: u64 },
    #[error("{name} is not text")]
    NotUtf8 { name: &'static str },
    #[error("{name} holds less than its header promises")]
    ArrayTooShort { name: String },
    #[error("{name}: it holds more than its header promises")]
    ArrayTooLong { name: String },
    #[error("{name}: it is not an array of {dtype} with {rows} rows of {columns}")]
    ArrayHeader { name: String, dtype: &'static str, columns: usize, rows: usize },
    #[error("{name}: it holds {value:e}, outside {min} to {max}")]
    ArrayValue { name: String, value: f64, min: f64, max: f64 },
    #[error("{STATE_ENTRY}: {}", .0.message())]
    StateToml(toml::de::Error),
    #[error("{STATE_ENTRY}: it has no valid `version`")]
    NoVersion,
    #[error("{STATE_ENTRY}: it has no `years`")]
    NoYears,
    #[error("{STATE_ENTRY}: the terrain's scale or place is impossible")]
    ImpossibleTerrain,
    #[error("{STATE_ENTRY}: {key} = {value} is outside {min} to {max}")]
    StrataSize { key: &'static str, value: usize, min: usize, max: usize },
    #[error("its strata are impossible: {0}")]
    ImpossibleStrata(&'static str),
    #[error("{SCENARIO_ENTRY}: {0}")]
    Scenario(ScenarioError),
    #[error(transparent)]
    Restore(#[from] RestoreError),
}
