//! What `barchan airflow` reads and writes.

mod columns;
mod curves;
pub(crate) mod figure;
mod numbers;
mod panel;
pub(crate) mod profile;
pub(crate) mod results;
mod rows;
mod scene;
pub(crate) mod section;
#[cfg(test)]
mod tests;
