//! Sand flux from shear velocity (Lettau and Lettau 1978), with the constants of Nishimori et al. 1998.

pub(crate) const THRESHOLD_M_S: f64 = 0.22;
pub(super) const SECONDS_PER_HOUR: f64 = 3600.0;
const LETTAU_CONSTANT: f64 = 5.5;
const AIR_KG_M3: f64 = 1.2;
const BED_KG_M3: f64 = 1350.0;
const GRAVITY_M_S2: f64 = 9.81;

/// The bulk volume of sand that passes each metre of width, with the sign of the shear velocity.
pub(crate) fn flux_m2_s(shear_m_s: f64) -> f64 {
    let excess_m_s = shear_m_s.abs() - THRESHOLD_M_S;
    if excess_m_s <= 0.0 {
        return 0.0;
    }
    LETTAU_CONSTANT * AIR_KG_M3 / GRAVITY_M_S2 * shear_m_s * shear_m_s.abs() * excess_m_s / BED_KG_M3
}
