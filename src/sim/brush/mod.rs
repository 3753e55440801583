//! Brushes: edits that change one round patch of the field, in any model.

mod disc;
mod sources;
#[cfg(test)]
pub(crate) mod tests;
mod tools;

pub(super) use disc::Disc;
pub(crate) use sources::Sources;
pub(super) use tools::{CellHeights, EditableField, paint};

use super::parameters::Range;
use super::settings::choice;
use super::{Lattice, SettingsError};

/// The slope (rise over run) of a dropped mound: 31°, just under the angle of repose.
const MOUND_SLOPE: f64 = 0.6;

choice! {
    /// What a brush does, and what its amount means. Heights are in cell sides.
    Tool {
        /// Adds a soft-edged dose of sand. The amount is its height at the centre.
        AddSand = "add-sand",
        /// Takes such a dose away.
        Dig = "dig",
        /// Drops a cone of sand. The amount is its height.
        Mound = "mound",
        /// Raises plant cover to the amount, 0 to 1.
        Plant = "plant",
        /// Removes the amount, 0 to 1, as a share of the cover.
        ClearPlants = "clear-plants",
        /// Raises a flat-topped block of hard ground in place of the sand. Its top stands the amount above the
        /// mean depth of sand on the ground as it was before any rock, so dabs that overlap make an even wall.
        Rock = "rock",
        /// Places a patch that adds a dose of sand at every step. The amount is that dose's height.
        Source = "source",
        /// Levels the ground to the lowest point around it, and removes sources. The amount is ignored.
        Erase = "erase",
    }
}

impl Tool {
    /// The valid range of `Dab::amount` for this tool.
    pub(crate) fn amounts(self) -> Range {
        match self {
            Self::AddSand | Self::Dig => Range::real(0.0, 20.0),
            Self::Mound | Self::Rock | Self::Erase => Range::real(0.0, 400.0),
            Self::Plant | Self::ClearPlants => Range::real(0.0, 1.0),
            Self::Source => Range::real(0.0, 2.0),
        }
    }
}

/// One application of a brush.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dab {
    /// What it does.
    pub tool: Tool,
    /// Its centre, as a column and a row. A cell's centre is at whole numbers.
    pub at: [f64; 2],
    /// How far it reaches, 1 to 512.
    pub radius_cells: f64,
    /// How much it does; see [`Tool`].
    pub amount: f64,
}

impl Dab {
    pub(crate) const RADIUS_CELLS: Range = Range::real(1.0, 512.0);

    /// A dab with an amount that suits the tool and the radius.
    pub fn new(tool: Tool, at: [f64; 2], radius_cells: f64) -> Self {
        let amount = match tool {
            Tool::AddSand | Tool::Dig => (0.06 * radius_cells).clamp(0.3, 2.0),
            Tool::Mound => MOUND_SLOPE * radius_cells,
            Tool::Plant | Tool::ClearPlants | Tool::Erase => 1.0,
            Tool::Rock => 5.0,
            // About half of what the papers' wind can carry off a patch of this width.
            Tool::Source => radius_cells.recip().min(0.3),
        };
        Self { tool, at, radius_cells, amount }
    }

    pub(crate) fn check(&self, lattice: &Lattice) -> Result<(), SettingsError> {
        let [column, row] = self.at;
        let is_inside = |position: f64, side: usize| (-0.5..=side as f64 - 0.5).contains(&position);
        if !(is_inside(column, lattice.width) && is_inside(row, lattice.height)) {
            let (last_column, last_row) = (lattice.width - 1, lattice.height - 1);
            let message = format!(
                "brush.at = [{column}, {row}] is outside the lattice, \
                 whose columns are 0 to {last_column} and rows 0 to {last_row}"
            );
            return Err(SettingsError::new("brush.at", message));
        }
        Self::RADIUS_CELLS.check("brush.radius_cells", self.radius_cells)?;
        self.tool.amounts().check("brush.amount", self.amount)?;
        Ok(())
    }
}
