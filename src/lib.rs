//! Lattice models of how sand dunes form.
//!
//! A [`scenario::Scenario`] describes a desert, and a [`sim::Simulation`] steps it.
//!
//! ```
//! use barchan::scenario::Scenario;
//! use barchan::sim::{Edit, Layer};
//!
//! let scenario = Scenario::preset("barchans")?.with(["lattice.width=64", "lattice.height=48"])?;
//! let mut run = scenario.start()?;
//! run.advance(20);
//! run.edit(&Edit::number("wind.from_deg", 225.0))?;
//! run.advance(20);
//!
//! let sand = run.simulation().layer(Layer::Sand);
//! assert_eq!(f64::from(sand.cells().iter().sum::<f32>()), run.simulation().ledger().start);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs, unsafe_code)]
#![cfg_attr(
    not(feature = "viewer"),
    allow(dead_code, unused_imports, reason = "the full build checks for unused code")
)]

mod airflow;
pub mod analysis;
mod cli;
mod derived;
mod figures;
mod formats;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod lessons;
mod panic;
pub mod scenario;
mod session;
pub mod sim;
mod storage;
mod studies;
#[cfg(feature = "viewer")]
mod viewer;

#[doc(hidden)]
pub use cli::main;
