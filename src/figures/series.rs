//! The CSV time series of a run's measurements.

use std::io::{self, Write};

use serde_json::Value;

use crate::analysis::Measurements;
use crate::figures::report;

/// Steps between measurements: often enough to follow dunes, and seldom enough to cost much less than those steps.
pub(crate) const DEFAULT_EVERY: u64 = 100;

/// Held until the run ends, so that a stopped run leaves an older run's files as they were.
#[derive(Default)]
pub(crate) struct Series {
    columns: Vec<&'static str>,
    rows: Vec<csv::StringRecord>,
}

impl Series {
    pub fn push(&mut self, measured: &Measurements) {
        let (columns, values): (_, Vec<Value>) = report::tracked_values(measured).into_iter().unzip();
        self.columns = columns;
        self.rows.push(values.iter().map(cell).collect());
    }

    pub fn encode(&self, out: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(&self.columns)?;
        self.rows.iter().try_for_each(|row| table.write_record(row))?;
        table.flush()
    }
}

/// Unknown is an empty cell.
pub(crate) fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text_cell(text),
        other => other.to_string(),
    }
}

/// With an apostrophe before anything that a spreadsheet would take for a formula.
pub(crate) fn text_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !text.parse().is_ok_and(f64::is_finite);
    if is_formula || text.starts_with(['\t', '\r']) { format!("'{text}") } else { text.to_owned() }
}
