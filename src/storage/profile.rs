//! The profile that `barchan airflow` solves: a table on disk, or a cut through a saved field.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::paths::name_of;
use super::{run_folder, saved};
use crate::analysis::Ends;
use crate::figures::airflow::section::{self, SectionError};
use crate::formats::profile::{self, LoadedProfile, ProfileError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("--line is for a saved field, which {} is not", .0.display())]
    LineWithoutField(PathBuf),
    #[error("cannot read {}: {source}", path.display())]
    Table { path: PathBuf, source: ProfileError },
    #[error(transparent)]
    SavedField(#[from] saved::ReadError),
    #[error("cannot cut {}: {source}", name_of(path))]
    Section { path: PathBuf, source: SectionError },
}

/// Reads a table, a saved field or a run's folder. A field is cut along `line`, or else through its highest dune.
pub(crate) fn read(path: &Path, line: Option<Ends>) -> Result<LoadedProfile, ReadError> {
    let field_path = if path.is_dir() { path.join(run_folder::SAVED_FIELD) } else { path.to_owned() };
    if !saved::recognises(&field_path) {
        if line.is_some() {
            return Err(ReadError::LineWithoutField(path.to_owned()));
        }
        let decode = || profile::decode(File::open(path)?);
        return decode().map_err(|source| ReadError::Table { path: path.to_owned(), source });
    }
    let run = saved::read(&field_path)?;
    let line = line.unwrap_or_else(|| section::through_highest_dune(run.simulation()));
    let profile = section::along(run.simulation(), line)
        .map_err(|source| ReadError::Section { path: path.to_owned(), source })?;
    let [[from_column, from_row], [to_column, to_row]] = line;
    let notice = format!("The field was cut along --line {from_column},{from_row},{to_column},{to_row}.");
    Ok(LoadedProfile { profile, notices: vec![notice] })
}
