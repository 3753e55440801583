//! `airflow.csv`: the shear, sand flux and erosion along the bed.

use std::io::{self, Write};

use crate::airflow::{Flow, Station};

/// One row for each vertical line of the grid.
pub(crate) fn encode(out: impl Write, flow: &Flow) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["distance_m", "height_m", "shear_m_s", "flux_m2_s", "rise_m_per_hour"])?;
    for &Station { distance_m, height_m, shear_m_s, flux_m2_s, rise_m_per_hour } in flow.stations() {
        let fixed_point = [distance_m, height_m, shear_m_s].map(|value| format!("{value:.4}"));
        table.write_record(
            fixed_point.into_iter().chain([flux_m2_s, rise_m_per_hour].map(|value| format!("{value:.4e}"))),
        )?;
    }
    table.flush()
}
