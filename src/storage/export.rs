//! Exports on disk. The file's extension chooses the format.

use std::io::Write;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::atomic::{WriteError, write_atomically};
use crate::formats::export::{self, FORMATS, Format, ModelOptions, Surface};
use crate::formats::terrain::Notice;
use crate::scenario::Run;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("{} must end in one of {}", .0.display(), known_extensions())]
    UnknownExtension(PathBuf),
    #[error("{} gives another coordinate system; remove it, or choose another name", .0.display())]
    ConflictingSidecar(PathBuf),
    #[error(transparent)]
    Write(#[from] WriteError),
}

pub(crate) fn known_extensions() -> String {
    FORMATS.iter().map(|format| format!(".{} ({})", format.extensions[0], format.label)).join(", ")
}

pub(crate) fn format_of(path: &Path) -> Result<&'static Format, ExportError> {
    export::format_for(&path.extension().unwrap_or_default().to_string_lossy())
        .ok_or_else(|| ExportError::UnknownExtension(path.to_owned()))
}

/// Exports the present surface of `run`, with the default proportions.
pub(crate) fn write_run(path: &Path, run: &Run) -> Result<Vec<Notice>, ExportError> {
    write(path, &Surface::of_run(run), ModelOptions::default())
}

/// Writes the file and any sidecar, and returns what the user should be told about them.
pub(crate) fn write(path: &Path, surface: &Surface, options: ModelOptions) -> Result<Vec<Notice>, ExportError> {
    let format = format_of(path)?;
    let sidecar = format.crs_sidecar.as_ref().map(|file| (path.with_extension(file.extension), (file.text)(surface)));
    if let Some((sidecar_path, text)) = &sidecar {
        check_existing_sidecar(path, sidecar_path, text.as_deref())?;
    }
    let notices = write_atomically(path, |file| (format.encode)(file, surface, options))?;
    if let Some((sidecar_path, Some(text))) = sidecar {
        write_atomically(&sidecar_path, |file| file.write_all(text.as_bytes()))?;
    }
    Ok(notices)
}

/// A sidecar with other contents would misplace the new grid. It is replaced only together with an older export at
/// `path`, because otherwise it may belong to another file, such as a shapefile.
fn check_existing_sidecar(path: &Path, sidecar_path: &Path, new_text: Option<&str>) -> Result<(), ExportError> {
    let differs = sidecar_path.is_file() && std::fs::read_to_string(sidecar_path).ok().as_deref() != new_text;
    let can_replace = new_text.is_some() && path.exists();
    if differs && !can_replace { Err(ExportError::ConflictingSidecar(sidecar_path.to_owned())) } else { Ok(()) }
}
