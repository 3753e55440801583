//! The CSV time series of a run's measurements.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{WriteError, report};
use crate::analysis::Measurements;

/// Grows a row at a time, so that a long run can be plotted on the way and a stopped one leaves its rows.
pub(crate) struct Series {
    path: PathBuf,
    table: csv::Writer<File>,
    has_header: bool,
}

impl Series {
    pub fn create(path: &Path) -> Result<Self, WriteError> {
        let file = File::create(path).map_err(|source| WriteError { path: path.to_owned(), source })?;
        Ok(Self { path: path.to_owned(), table: csv::Writer::from_writer(file), has_header: false })
    }

    pub fn push(&mut self, measured: &Measurements) -> Result<(), WriteError> {
        self.write(&report::tracked_values(measured)).map_err(|source| WriteError { path: self.path.clone(), source })
    }

    fn write(&mut self, values: &[(&str, Value)]) -> io::Result<()> {
        if !std::mem::replace(&mut self.has_header, true) {
            self.table.write_record(values.iter().map(|(name, _)| name))?;
        }
        self.table.write_record(values.iter().map(|(_, value)| match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        }))?;
        self.table.flush()
    }
}
