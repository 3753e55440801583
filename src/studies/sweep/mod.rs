//! Parameter sweeps: every combination of some values, run into a folder that any number of processes may share.
//!
//! The folder holds the [`Plan`], and a record and a picture for each run. All else is made from those.

mod axis;
mod error;
mod figures;
mod folder;
mod grid;
mod labels;
mod outcome;
mod plan;
mod progress;
mod report;
mod row;
mod runner;
mod table;

pub(crate) use self::error::SweepError;
pub(crate) use self::plan::Plan;
pub(crate) use self::report::PAGE;
pub(crate) use self::runner::Sweep;
