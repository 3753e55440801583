//! Taking a simulation apart between steps, and putting it together again.

use super::{Settings, Simulation, Sources, Tally};
use crate::sim::state::{Progress, RestoreError, Store, Values};

/// Sums past 2⁵³ grains are rounded, so a ledger that large is held to this share of its size.
const LEDGER_TOLERANCE: f64 = 1e-9;

impl Simulation {
    pub(crate) fn progress(&self) -> Progress {
        let Tally { moved, carried, added, removed } = self.totals;
        Progress {
            step: self.step,
            random_edits: self.edits_made,
            start_sand: self.start_sand,
            added,
            removed,
            moved,
            carried,
            has_plants: self.model.has_plants(),
            has_rock: self.model.has_rock(),
            sources: self.sources.all().to_vec(),
        }
    }

    pub(crate) fn arrays(&self, progress: &Progress) -> Vec<Values<'_>> {
        self.model.arrays(progress)
    }

    /// The simulation that had these checked settings, this progress and these arrays.
    pub(crate) fn restore(
        settings: Settings,
        progress: &Progress,
        store: &mut dyn Store,
    ) -> Result<Self, RestoreError> {
        let Progress { step, random_edits, start_sand, added, removed, moved, carried, .. } = *progress;
        let sources = Sources::from(&progress.sources[..]);
        sources.check(&settings.lattice)?;
        let model = (settings.model.family().restore)(&settings, progress, store)?;
        let (expected, counted) = (start_sand + added - removed, model.total_sand());
        let are_amounts = [start_sand, added, removed, moved, carried].iter().all(|sum| (0.0..f64::MAX).contains(sum));
        if !are_amounts || (expected - counted).abs() > LEDGER_TOLERANCE * (start_sand + added) {
            return Err(RestoreError::Unbalanced { expected, counted });
        }
        let totals = Tally { moved, carried, added, removed };
        Ok(Self { step, edits_made: random_edits, start_sand, totals, sources, ..Self::of(settings, model) })
    }
}
