//! Arrays for NumPy.

use std::path::Path;

use npyz::WriterBuilder;

use super::{WriteError, write_atomically};
use crate::sim::{Layer, Simulation};

/// Writes `layer` as 32-bit floats of shape (rows, columns), a row at a time to spare memory.
pub(crate) fn write_layer(path: &Path, simulation: &Simulation, layer: Layer) -> Result<(), WriteError> {
    let lattice = &simulation.settings().lattice;
    write_atomically(path, |file| {
        let shape = [lattice.height as u64, lattice.width as u64];
        let mut array = npyz::WriteOptions::<f32>::new().default_dtype().shape(&shape).writer(file).begin_nd()?;
        let mut values = vec![0.0; lattice.width];
        for row in 0..lattice.height {
            simulation.read_row(layer, row, &mut values);
            array.extend(values.iter().copied())?;
        }
        array.finish()
    })
}
