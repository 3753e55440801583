//! The iteration to a steady flow.

use std::ops::ControlFlow;

use super::mesh::Mesh;
use super::momentum::Momentum;
use super::turbulence::Turbulence;
use super::velocity::{Crossings, Velocity};
use super::{AirflowError, wall};
use crate::sim::Grid;

pub(crate) const MAX_ITERATIONS: usize = 600;
/// The flow is steady when an iteration changes no velocity by this share of the wind, and no k or ω by ten times this
/// share of itself.
const TOLERANCE: f64 = 1e-4;
/// The momentum matrix is factored this often, once the flow has its rough shape.
const FACTOR_EVERY: usize = 5;
/// Steps are shortened when this many iterations have not halved the change.
const PATIENCE: usize = 70;

pub(super) struct Solution {
    pub stream_m2_s: Grid<f64>,
    pub velocity: Velocity,
    pub drags_m_s: Vec<f64>,
    pub iterations: usize,
}

/// How long the steps are. It decides whether the iteration settles, and has no say in where.
struct Pace {
    /// 1 at first.
    share: f64,
    /// The change to beat, and the iteration that set it.
    mark: (f64, usize),
}

impl Pace {
    fn note(&mut self, iteration: usize, change: f64) {
        if change < self.mark.0 / 2.0 {
            self.mark = (change, iteration);
        } else if (iteration - self.mark.1) as f64 * self.share.sqrt() >= PATIENCE as f64 {
            *self = Self { share: self.share / 2.0, mark: (change, iteration) };
        }
    }

    fn momentum_share(&self) -> f64 {
        0.35 * self.share.sqrt()
    }

    fn inertia_m_s(&self) -> f64 {
        0.2 / self.share
    }

    fn eddy_lifetimes(&self) -> f64 {
        3.0 * self.share.powi(2)
    }
}

pub(super) fn converge(
    mesh: &Mesh,
    max_iterations: usize,
    progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
) -> Result<Solution, AirflowError> {
    let mut stream = first_guess(mesh);
    let mut turbulence = Turbulence::of_inflow(mesh);
    let (mut velocity, mut crossings) = (Velocity::of(mesh, &stream), Crossings::between_sides(mesh, &stream));
    let (mut pace, mut factors, mut done) = (Pace { share: 1.0, mark: (f64::MAX, 0) }, None, 0.0);
    for iteration in 1..=max_iterations {
        if progress(done as f32).is_break() {
            return Err(AirflowError::Cancelled);
        }
        let mixing = turbulence.mixing(mesh);
        let momentum = Momentum::new(mesh, &stream, &crossings, &mixing);
        if iteration < 2 * FACTOR_EVERY || iteration % FACTOR_EVERY == 0 {
            factors = None;
        }
        let factors = factors.get_or_insert_with(|| momentum.factor(pace.inertia_m_s()));
        momentum.correct(&mut stream, &velocity, factors, pace.momentum_share());
        let before = (std::mem::replace(&mut velocity, Velocity::of(mesh, &stream)), turbulence.clone());
        crossings = Crossings::between_sides(mesh, &stream);
        turbulence.advance(mesh, &velocity, &crossings, &mixing, pace.eddy_lifetimes());

        // A short step changes little even when far from the answer.
        let change = change_between((&before.0, &before.1), (&velocity, &turbulence)) / pace.share;
        if change < TOLERANCE {
            // It is too late to cancel.
            let _ = progress(1.0);
            let drags_m_s = turbulence.mixing(mesh).drags_m_s;
            return Ok(Solution { stream_m2_s: stream, velocity, drags_m_s, iterations: iteration });
        }
        if !change.is_finite() {
            return Err(AirflowError::NotConverged { iterations: iteration });
        }
        pace.note(iteration, change);
        done = share_done(iteration, change).max(done);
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

/// The change hardly falls while the eddies take shape, so the count of iterations shares in the estimate.
fn share_done(iteration: usize, change: f64) -> f64 {
    let by_change = ((change / 0.1).ln() / (TOLERANCE / 0.1).ln()).clamp(0.0, 1.0);
    (by_change + 1.0 - (-(iteration as f64) / 50.0).exp()) / 2.0
}

/// The inflow, carried along the levels of the grid.
fn first_guess(mesh: &Mesh) -> Grid<f64> {
    let mut inflow_m2_s = vec![0.0];
    for j in 0..mesh.layers {
        inflow_m2_s.push(inflow_m2_s[j] + wall::inflow_speed_m_s(mesh.clearance_m(0, j)) * mesh.thickness_m(0, j));
    }
    Grid::from_fn(mesh.lines, mesh.layers + 1, |_, j| inflow_m2_s[j])
}
