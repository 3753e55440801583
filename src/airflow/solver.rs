//! The iteration to a steady flow.

use std::ops::ControlFlow;

use super::mesh::Mesh;
use super::momentum::Momentum;
use super::turbulence::Turbulence;
use super::velocity::{FaceFluxes, Velocity};
use super::{AirflowError, wall};
use crate::sim::Grid;

pub(crate) const MAX_ITERATIONS: usize = 600;
/// The flow has converged when an iteration changes no velocity by this fraction of the wind, and no k or ω by ten
/// times this fraction of itself.
const TOLERANCE: f64 = 1e-4;
/// After the first few iterations, the momentum matrix is factored only this often.
const FACTOR_EVERY: usize = 5;
/// The step size is halved when this many iterations have not halved the change.
const STALL_ITERATIONS: usize = 70;

pub(super) struct Solution {
    pub stream_m2_s: Grid<f64>,
    pub velocity: Velocity,
    pub drags_m_s: Vec<f64>,
    pub iterations: usize,
}

/// The pseudo-time step size. It affects whether the iteration converges, but not what it converges to.
struct StepControl {
    /// Starts at 1, and is halved at each stall.
    scale: f64,
    /// The change that must be halved to count as progress, and the iteration that set it.
    checkpoint: (f64, usize),
}

impl StepControl {
    fn update(&mut self, iteration: usize, change: f64) {
        if change < self.checkpoint.0 / 2.0 {
            self.checkpoint = (change, iteration);
        } else if (iteration - self.checkpoint.1) as f64 * self.scale.sqrt() >= STALL_ITERATIONS as f64 {
            *self = Self { scale: self.scale / 2.0, checkpoint: (change, iteration) };
        }
    }

    fn momentum_relaxation(&self) -> f64 {
        0.35 * self.scale.sqrt()
    }

    fn inertia_m_s(&self) -> f64 {
        0.2 / self.scale
    }

    fn eddy_lifetimes(&self) -> f64 {
        3.0 * self.scale.powi(2)
    }
}

pub(super) fn converge(
    mesh: &Mesh,
    max_iterations: usize,
    progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
) -> Result<Solution, AirflowError> {
    let mut stream = first_guess(mesh);
    let mut turbulence = Turbulence::of_inflow(mesh);
    let (mut velocity, mut fluxes) = (Velocity::of(mesh, &stream), FaceFluxes::between_sides(mesh, &stream));
    let (mut step_control, mut factors, mut done) = (StepControl { scale: 1.0, checkpoint: (f64::MAX, 0) }, None, 0.0);
    for iteration in 1..=max_iterations {
        if progress(done as f32).is_break() {
            return Err(AirflowError::Cancelled);
        }
        let mixing = turbulence.mixing(mesh);
        let momentum = Momentum::new(mesh, &stream, &fluxes, &mixing);
        if iteration < 2 * FACTOR_EVERY || iteration % FACTOR_EVERY == 0 {
            factors = None;
        }
        let factors = factors.get_or_insert_with(|| momentum.factor(step_control.inertia_m_s()));
        momentum.correct(&mut stream, &velocity, factors, step_control.momentum_relaxation());
        let before = (std::mem::replace(&mut velocity, Velocity::of(mesh, &stream)), turbulence.clone());
        fluxes = FaceFluxes::between_sides(mesh, &stream);
        turbulence.advance(mesh, &velocity, &fluxes, &mixing, step_control.eddy_lifetimes());

        // Scaled, because a short step changes little even when far from the solution.
        let change = change_between((&before.0, &before.1), (&velocity, &turbulence)) / step_control.scale;
        if change < TOLERANCE {
            // It is too late to cancel.
            let _ = progress(1.0);
            let drags_m_s = turbulence.mixing(mesh).drags_m_s;
            return Ok(Solution { stream_m2_s: stream, velocity, drags_m_s, iterations: iteration });
        }
        if !change.is_finite() {
            return Err(AirflowError::NotConverged { iterations: iteration });
        }
        step_control.update(iteration, change);
        done = estimate_progress(iteration, change).max(done);
    }
    Err(AirflowError::NotConverged { iterations: max_iterations })
}

/// The greatest change anywhere, on the scale of [`TOLERANCE`]. NaN if any value is.
fn change_between(before: (&Velocity, &Turbulence), after: (&Velocity, &Turbulence)) -> f64 {
    let sides = before.0.sides.cells().as_flattened().iter().zip(after.0.sides.cells().as_flattened());
    let turbulence = (before.1.energy_m2_s2.cells().iter().zip(after.1.energy_m2_s2.cells()))
        .chain(before.1.frequency_per_s.cells().iter().zip(after.1.frequency_per_s.cells()));
    let changes = sides.map(|(a, b)| (b - a) / wall::WIND_M_S).chain(turbulence.map(|(a, b)| (b / a - 1.0) / 10.0));
    changes.map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

/// Estimates progress. The change hardly falls while the eddies form, so the iteration count is used too.
fn estimate_progress(iteration: usize, change: f64) -> f64 {
    let by_change = ((change / 0.1).ln() / (TOLERANCE / 0.1).ln()).clamp(0.0, 1.0);
    (by_change + 1.0 - (-(iteration as f64) / 50.0).exp()) / 2.0
}

/// The inflow profile, copied along the levels of the grid.
fn first_guess(mesh: &Mesh) -> Grid<f64> {
    let mut inflow_m2_s = vec![0.0];
    for j in 0..mesh.layers {
        inflow_m2_s.push(inflow_m2_s[j] + wall::inflow_speed_m_s(mesh.clearance_m(0, j)) * mesh.thickness_m(0, j));
    }
    Grid::from_fn(mesh.lines, mesh.layers + 1, |_, j| inflow_m2_s[j])
}
