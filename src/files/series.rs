//! The CSV time series of a run's measurements.

use std::io::{self, Write};

use serde_json::Value;

use super::report;
use crate::analysis::Measurements;

/// Held until the run ends, so that a stopped run leaves an older run's files as they were.
#[derive(Default)]
pub(crate) struct Series {
    columns: Vec<&'static str>,
    rows: Vec<csv::StringRecord>,
}

impl Series {
    pub fn push(&mut self, measured: &Measurements) {
        let (columns, values): (_, Vec<Value>) = report::tracked_values(measured).into_iter().unzip();
        let cells = values.into_iter().map(|value| match value {
            Value::Null => String::new(),
            Value::String(text) => text,
            other => other.to_string(),
        });
        self.columns = columns;
        self.rows.push(cells.collect());
    }

    pub fn encode(&self, out: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(&self.columns)?;
        self.rows.iter().try_for_each(|row| table.write_record(row))?;
        table.flush()
    }
}
