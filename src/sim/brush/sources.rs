//! Patches that give sand at every step.

use super::{Canvas, Dab, Ring, Tool, paint};
use crate::sim::model::Tally;
use crate::sim::parameters::Range;
use crate::sim::random::{Purpose, stream};
use crate::sim::{Lattice, Settings, SettingsError};

pub(super) const MAX_SOURCES: usize = 64;
/// A dab with a source this near, as a share of its radius, adds no second one. So a held brush places one source
/// and a dragged brush a row of them.
const SAME_PLACE: f64 = 0.9;

#[derive(Clone, Default)]
pub(crate) struct Sources(Vec<Dab>);

impl From<&[Dab]> for Sources {
    fn from(sources: &[Dab]) -> Self {
        Self(sources.to_vec())
    }
}

impl Sources {
    pub(in crate::sim) fn check(&self, lattice: &Lattice) -> Result<(), SettingsError> {
        Range::whole(0, MAX_SOURCES as u64).check("sources", self.0.len() as f64)?;
        self.0.iter().try_for_each(|source| source.check(lattice))
    }

    pub fn all(&self) -> &[Dab] {
        &self.0
    }

    /// Places or removes sources as `dab` asks. A refusal changes nothing.
    pub fn follow(&mut self, dab: &Dab, lattice: &Lattice) -> Result<(), SettingsError> {
        dab.check(lattice)?;
        let ring = Ring::of(lattice, dab);
        match dab.tool {
            Tool::Erase => self.0.retain(|source| ring.reach(source.at) > 1.0),
            Tool::Source => match self.0.iter().position(|source| ring.reach(source.at) < SAME_PLACE) {
                Some(near) => self.0[near] = Dab { at: self.0[near].at, ..*dab },
                None if self.0.len() < MAX_SOURCES => self.0.push(*dab),
                None => {
                    let message = format!("there are {MAX_SOURCES} sand sources, which is the limit; erase one first");
                    return Err(SettingsError::new("brush", message));
                }
            },
            _ => {}
        }
        Ok(())
    }

    /// Adds one step's sand.
    pub(in crate::sim) fn pour(&self, canvas: &mut dyn Canvas, settings: &Settings, step: u64) -> Tally {
        let mut tally = Tally::default();
        for (number, source) in (0..).zip(&self.0) {
            let mut random = stream(settings.seed, Purpose::Source, step, number);
            tally += paint(canvas, settings, &Dab { tool: Tool::AddSand, ..*source }, &mut random);
        }
        tally
    }
}
