//! Work on a batch of slabs at once, with one slab in each vector lane.

use std::ops::{BitAnd, BitOr, Not};

use rand::Rng;

use crate::sim::random::Stream;

/// Slabs in a batch.
pub(super) const BATCH: usize = 32;

pub(super) type Batch<T> = [T; BATCH];

/// Builds a batch from `value(lane)`, with a loop that is always inlined and so can be vectorised.
#[inline(always)]
pub(super) fn map_lanes<T: Copy + Default>(mut value: impl FnMut(usize) -> T) -> Batch<T> {
    let mut batch = [T::default(); BATCH];
    for (lane, slot) in batch.iter_mut().enumerate() {
        *slot = value(lane);
    }
    batch
}

/// Reads `array` at the first `count` indices. The other lanes are 0, as are all if `array` is empty.
#[inline(always)]
pub(super) fn gather<T: Copy + Default>(array: &[T], indices: &Batch<u32>, count: usize) -> Batch<T> {
    let mut values = Batch::default();
    if !array.is_empty() {
        for (value, &index) in values.iter_mut().zip(indices).take(count) {
            *value = array[index as usize];
        }
    }
    values
}

/// A batch of random numbers. One draw from the region's stream is the key of a hash that vectorises.
#[inline(always)]
pub(super) fn random_batch(stream: &mut Stream) -> Batch<u32> {
    const GOLDEN: u32 = 0x9E37_79B9;
    let key = stream.next_u64();
    map_lanes(|lane| {
        // Multipliers from Wellons's search for 32-bit hashes of low bias.
        let mixed = (key as u32).wrapping_add(GOLDEN.wrapping_mul(lane as u32));
        let mixed = (mixed ^ (mixed >> 16)).wrapping_mul(0x21F0_AAAD);
        let mixed = (mixed ^ (mixed >> 15) ^ (key >> 32) as u32).wrapping_mul(0x735A_2D97);
        mixed ^ (mixed >> 15)
    })
}

/// A bit mask of the lanes of a batch. Iterating yields the indices of the set lanes.
#[derive(Clone, Copy, Default)]
pub(super) struct LaneMask(pub u32);

impl LaneMask {
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self(((1_u64 << count) - 1) as u32)
    }

    /// The set lanes that pass `test`. It is called for all lanes, since that vectorises.
    #[inline(always)]
    pub fn matching(self, mut test: impl FnMut(usize) -> bool) -> Self {
        self & Self(crate::sim::simd::sign_bits(map_lanes(|lane| -i8::from(test(lane)))))
    }

    #[inline(always)]
    pub fn total(self) -> u64 {
        self.0.count_ones().into()
    }
}

impl Iterator for LaneMask {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % BATCH);
        self.0 &= self.0.wrapping_sub(1);
        lane
    }
}

impl BitAnd for LaneMask {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for LaneMask {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for LaneMask {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
