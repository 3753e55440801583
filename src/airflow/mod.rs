//! The steady turbulent wind over one cross-section, and the sand that it moves (Nishimori et al. 1998, appendix).
//!
//! A [`Profile`] is smoothed into a `SmoothedBed`, which is covered by a `Mesh`. The solver alternates between `momentum` and
//! `turbulence` until neither changes, and the result is a [`Flow`]. `docs/airflow.md` has the equations.

mod banded;
mod bed;
mod flow;
mod landmarks;
mod mesh;
mod momentum;
mod profile;
pub(crate) mod sand;
mod solver;
mod streamlines;
#[cfg(test)]
mod tests;
mod transport;
mod turbulence;
mod velocity;
pub(crate) mod wall;

use std::ops::ControlFlow;

pub(crate) use self::flow::{Flow, MainDune, Station};
pub(crate) use self::profile::Profile;
pub(crate) use self::solver::MAX_ITERATIONS;
pub(crate) use self::streamlines::Streamline;

/// Components along the wind and upwards.
type Vector = [f64; 2];

/// How fine a grid to solve on. Each has half the spacing of the one before, both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Coarse,
    Viewer,
    Fine,
}

impl Resolution {
    /// The number of cells along one axis, relative to `Viewer`.
    fn refinement(self) -> f64 {
        match self {
            Self::Coarse => 0.5,
            Self::Viewer => 1.0,
            Self::Fine => 2.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum AirflowError {
    /// The profile is unusable, and the text says why.
    #[error("{0}")]
    Profile(String),
    #[error("the flow did not converge in {iterations} iterations, so there is no result")]
    NotConverged { iterations: usize },
    #[error("the solve was cancelled")]
    Cancelled,
}

/// Checks that [`solve`] accepts `profile`, without solving.
pub(crate) fn check(profile: &Profile) -> Result<(), AirflowError> {
    bed::SmoothedBed::new(profile).map(drop)
}

/// The flow over `profile`, for a wind from the left. `progress` is called with a fraction from 0 to 1 that never
/// decreases, and may cancel.
pub(crate) fn solve(
    profile: &Profile,
    resolution: Resolution,
    progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
) -> Result<Flow, AirflowError> {
    solve_within(profile, resolution, MAX_ITERATIONS, progress)
}

/// As [`solve`], but gives up after `max_iterations`.
pub(crate) fn solve_within(
    profile: &Profile,
    resolution: Resolution,
    max_iterations: usize,
    progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
) -> Result<Flow, AirflowError> {
    let bed = bed::SmoothedBed::new(profile)?;
    let mesh = mesh::Mesh::new(&bed, resolution);
    let solution = solver::converge(&mesh, max_iterations, progress)?;
    Ok(Flow::new(bed, mesh, solution))
}
