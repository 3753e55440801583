//! Immutable, shared views of a session. Everything that shows, measures or saves the desert reads one.

use std::sync::Arc;

use super::desert::Desert;
use super::difference::Difference;
use super::observers::{CrossSection, Cut};
use super::profiles::ProfileHistory;
use super::revision::Revision;
use super::timeline::TimelineStatus;
use crate::analysis::{BuriedSurfaces, FieldStrata};
use crate::scenario::{Run, Scenario};
use crate::sim::{Breeze, Description, LayerId, Ledger, Settings, Simulation};

/// One field at one moment. A clone is cheap.
///
/// It holds the model's own compact state, and a layer is turned into floats only by the thread that reads it.
#[derive(Clone)]
pub(crate) struct FieldSnapshot {
    desert: Arc<Desert>,
    index: usize,
    pub ledger: Ledger,
    pub revision: Revision,
}

impl FieldSnapshot {
    pub(super) fn all_of(desert: &Arc<Desert>, revision: Revision) -> Vec<Self> {
        let snapshot = |(index, run): (usize, &Run)| Self {
            desert: desert.clone(),
            index,
            ledger: run.simulation().ledger(),
            revision,
        };
        desert.runs.iter().enumerate().map(snapshot).collect()
    }

    /// All that is needed to save the field or to replay it.
    pub fn run(&self) -> &Run {
        &self.desert.runs[self.index]
    }

    pub fn simulation(&self) -> &Simulation {
        self.run().simulation()
    }

    pub fn settings(&self) -> &Settings {
        self.simulation().settings()
    }

    pub fn model(&self) -> Description {
        self.settings().description()
    }

    pub fn step(&self) -> u64 {
        self.simulation().steps_taken()
    }

    pub fn years(&self) -> f64 {
        self.simulation().years()
    }

    /// The wind of the next step.
    pub fn breeze(&self) -> Breeze {
        self.simulation().breeze()
    }

    /// The mean depth of the sand that is there, in height units. Brushes and open edges move it off `sand.depth`.
    pub fn mean_depth(&self) -> f64 {
        self.ledger.now / self.settings().lattice.cell_count() as f64
    }

    /// One row of any layer that the model publishes, in that layer's unit.
    pub fn row(&self, layer: impl Into<LayerId>, row: usize) -> Vec<f32> {
        let mut values = vec![0.0; self.settings().lattice.width];
        self.simulation().read_row(layer, row, &mut values);
        values
    }
}

/// The whole session at one moment.
pub(crate) struct SessionSnapshot {
    /// One, or two that are being compared.
    pub fields: Vec<FieldSnapshot>,
    pub is_playing: bool,
    /// Whether another desert is being built, to replace this one.
    pub is_building: bool,
    /// Whether steps were waiting when it was taken. Readers should then leave the processor to the session.
    pub is_behind: bool,
    /// What is left of `Command::RunSteps`.
    pub required_steps: u64,
    /// Of the first field's wind, unless its seasons have speeds of their own.
    pub wind_speed_m_s: Option<f64>,
    pub timeline: TimelineStatus,
    pub cross_section: Option<CrossSection>,
    /// Of the first field, if it is one-dimensional.
    pub profiles: Option<ProfileHistory>,
    /// The timeline's moments up to this one, oldest first.
    pub(super) past: Vec<Arc<Desert>>,
}

impl SessionSnapshot {
    /// The field that the controls, the plots and saved files are about.
    pub fn first(&self) -> &FieldSnapshot {
        &self.fields[0]
    }

    pub fn settings(&self) -> &Settings {
        self.first().settings()
    }

    pub fn step(&self) -> u64 {
        self.first().step()
    }

    pub fn revision(&self) -> Revision {
        self.first().revision
    }

    /// What a restart begins from: the scenario, with the settings that were changed by hand.
    pub fn scenario(&self) -> &Scenario {
        &self.first().desert.scenario
    }

    /// The scenario as it was opened, without the settings that were changed by hand.
    pub fn opened_scenario(&self) -> &Scenario {
        &self.first().desert.opened
    }

    /// The speed to play at unless the user chooses another: the model's, or in proportion the scenario's own.
    pub fn usual_steps_per_second(&self) -> f64 {
        let scenario = self.scenario();
        let own = scenario.steps_per_second.map(|own| own / scenario.settings.description().steps_per_second);
        own.unwrap_or(1.0) * self.first().model().steps_per_second
    }

    /// How the second field differs from the first, if there is one.
    pub fn difference(&self) -> Option<Difference> {
        self.first().desert.difference
    }

    /// The first field's beds, to be saved with it. This reads the whole timeline, so it is work for a background job.
    pub fn strata(&self) -> FieldStrata {
        let present = &self.first().desert;
        let past = Vec::from_iter(self.past.iter().chain([present]).map(|desert| desert.first()));
        let cut = self.cross_section.as_ref().filter(|section| section.cut.field == 0);
        FieldStrata {
            cut: cut.map(|section| section.strata.clone()),
            buried: BuriedSurfaces::gather(present.saved_strata.buried.as_ref(), &past),
        }
    }

    pub fn cut(&self) -> Option<Cut> {
        self.cross_section.as_ref().map(|section| section.cut)
    }
}
