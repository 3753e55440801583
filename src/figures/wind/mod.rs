//! A wind record as roses, text and JSON.

pub(crate) mod figure;
pub(crate) mod report;
#[cfg(test)]
mod tests;
