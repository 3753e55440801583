//! Changes from outside.

use super::parameters::Parameter;
use super::{Dab, Settings, SettingsError, Tool, Value, Wind};

/// A change from outside, applied between steps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Sets a parameter by its scenario key. `sand.depth` adds or removes sand to reach that mean.
    Set(String, Value),
    /// Replaces the wind regime.
    Wind(Wind),
    /// Scatters clumps of plants.
    Sow,
    /// Removes every plant.
    ClearPlants,
    /// Touches one patch of the field with a brush.
    Brush(Dab),
}

impl Edit {
    /// Sets the numeric parameter `key`.
    pub fn number(key: &str, value: f64) -> Self {
        Self::Set(key.to_owned(), Value::Number(value))
    }

    /// Sets the parameter `key` to the choice `name`.
    pub fn choice(key: &str, name: &str) -> Self {
        Self::Set(key.to_owned(), Value::Choice(name.to_owned()))
    }

    /// Whether it can change sand, ground or plants at once.
    pub(crate) fn changes_field(&self) -> bool {
        match self {
            Self::Set(key, _) => key == "sand.depth" || key == "lattice.edges" || key.starts_with("slab.repose_"),
            Self::Wind(_) => false,
            Self::Sow | Self::ClearPlants => true,
            Self::Brush(dab) => dab.tool != Tool::Source,
        }
    }

    /// Whether making this edit straight after `earlier` is the same as making it alone.
    pub(crate) fn wipes_out(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Wind(_), Self::Wind(_)) => true,
            // Any change of the slab rules uses up a random stream.
            (Self::Set(key, _), Self::Set(earlier, _)) => {
                key == earlier && !self.changes_field() && !key.starts_with("slab.")
            }
            _ => false,
        }
    }

    /// `settings` as this edit would leave them.
    pub(crate) fn applied_to(&self, settings: &Settings) -> Result<Settings, SettingsError> {
        let mut settings = settings.clone();
        match self {
            Self::Set(key, value) => {
                let parameter = Parameter::named(key)?;
                parameter.check_live()?;
                parameter.set(&mut settings, value)?;
            }
            Self::Wind(wind) => settings.wind = wind.clone(),
            Self::Sow | Self::ClearPlants => {}
            Self::Brush(dab) => dab.check(&settings.lattice)?,
        }
        settings.check()?;
        Ok(settings)
    }
}
