//! What `barchan airflow` draws and reports, and the cross-section that it takes from a field.

mod curves;
pub(crate) mod figure;
mod panel;
pub(crate) mod report;
pub(crate) mod section;
mod streamlines;
