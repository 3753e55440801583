//! Wind records on disk.

use std::fs::File;
use std::path::Path;

use netcdf_reader::NcFile;

use crate::formats::wind::{self, Options, WindError, WindRecord};

/// Reads the record at `path`, which may be a pipe. An error does not name the path.
pub(crate) fn read(path: &Path, options: &Options) -> Result<WindRecord, WindError> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return wind::read_from(file, options);
    }
    wind::read_seekable(file, metadata.len(), |limits| NcFile::open_with_options(path, limits), options)
}
