//! The law of the rough wall, and the wind that arrives at the inlet.

use super::mesh::Mesh;

/// Von Kármán's constant.
pub(super) const KAPPA: f64 = 0.4;
/// Nikuradse's roughness.
const ROUGHNESS_M: f64 = 0.003;
pub(crate) const WIND_M_S: f64 = 12.0;
/// The middle of the paper's domain.
pub(crate) const WIND_HEIGHT_M: f64 = 15.0;

/// Speed over shear velocity, at a height.
fn log_law(height_m: f64) -> f64 {
    (30.0 * height_m / ROUGHNESS_M).ln() / KAPPA
}

pub(super) fn inflow_shear_m_s() -> f64 {
    WIND_M_S / log_law(WIND_HEIGHT_M)
}

pub(crate) fn inflow_speed_m_s(height_m: f64) -> f64 {
    inflow_shear_m_s() * log_law(height_m)
}

/// The perpendicular distance from the bed to the middle of the lowest side on line `i`.
pub(super) fn distance_m(mesh: &Mesh, i: usize) -> f64 {
    mesh.clearance_m(i, 0) / mesh.nodes[(i, 0)].slope().hypot(1.0)
}

/// The bed's stress per unit of speed in the lowest layer (Launder and Spalding 1974). Its velocity scale comes from
/// the turbulence, so it is still valid where the mean wind stops and reverses.
pub(super) fn drag_m_s(mesh: &Mesh, i: usize, turbulent_shear_m_s: f64) -> f64 {
    turbulent_shear_m_s / log_law(distance_m(mesh, i))
}
