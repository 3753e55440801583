//! The lists that slabs wait in between stages.

use super::batch::{BATCH, Batch, Lanes};
use super::layout::Spot;
use crate::sim::simd::SimdLevel;

/// A list that is read and written a batch at a time. To filter it in place, `reopen` it and push
/// back from each batch in turn.
#[derive(Default)]
pub(super) struct Queue {
    slots: Vec<Spot>,
    len: usize,
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Empties the list, and gives the start and count of each batch that it held.
    #[inline(always)]
    pub fn reopen(&mut self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let len = std::mem::take(&mut self.len);
        (0..len.div_ceil(BATCH)).map(move |batch| (batch * BATCH, (len - batch * BATCH).min(BATCH)))
    }

    /// The slots from `first` on.
    #[inline(always)]
    pub fn batch(&mut self, first: usize) -> &mut Batch<Spot> {
        if self.slots.len() < first + BATCH {
            self.grow(first + BATCH);
        }
        &mut self.slots[first..first + BATCH].as_chunks_mut().0[0]
    }

    #[cold]
    fn grow(&mut self, slots: usize) {
        self.slots.resize(2 * slots, 0);
    }

    #[inline(always)]
    pub fn push_lanes(&mut self, simd: SimdLevel, spots: &Batch<Spot>, lanes: Lanes) {
        simd.compress(spots, lanes.0, self.batch(self.len));
        self.len += lanes.total() as usize;
    }

    #[inline(always)]
    pub fn push_first(&mut self, spots: &Batch<Spot>, count: usize) {
        *self.batch(self.len) = *spots;
        self.len += count;
    }

    pub fn extend(&mut self, spots: &[Spot]) {
        for chunk in spots.chunks(BATCH) {
            self.batch(self.len)[..chunk.len()].copy_from_slice(chunk);
            self.len += chunk.len();
        }
    }
}
