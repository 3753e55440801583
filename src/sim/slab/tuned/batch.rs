//! Work on a batch of slabs at once, with one slab in each vector lane.

use std::ops::{BitAnd, BitOr, Not};

use rand::Rng;

use crate::sim::random::Stream;

/// Slabs in a batch.
pub(super) const BATCH: usize = 32;

pub(super) type Batch<T> = [T; BATCH];

/// `value(lane)` for each lane, as a loop that is sure to be inlined and so can be vectorised.
#[inline(always)]
pub(super) fn each<T: Copy + Default>(mut value: impl FnMut(usize) -> T) -> Batch<T> {
    let mut batch = [T::default(); BATCH];
    for (lane, slot) in batch.iter_mut().enumerate() {
        *slot = value(lane);
    }
    batch
}

/// The first `count` lanes from `plane`, and zeros. An empty plane is zero everywhere.
#[inline(always)]
pub(super) fn gather<T: Copy + Default>(plane: &[T], indices: &Batch<u32>, count: usize) -> Batch<T> {
    let mut values = Batch::default();
    if !plane.is_empty() {
        for (value, &index) in values.iter_mut().zip(indices).take(count) {
            *value = plane[index as usize];
        }
    }
    values
}

/// A batch of random words: one draw from the region's stream keys a hash that vectorises.
#[inline(always)]
pub(super) fn roll(stream: &mut Stream) -> Batch<u32> {
    const GOLDEN: u32 = 0x9E37_79B9;
    let key = stream.next_u64();
    each(|lane| {
        // Multipliers from Wellons's search for 32-bit hashes of low bias.
        let mixed = (key as u32).wrapping_add(GOLDEN.wrapping_mul(lane as u32));
        let mixed = (mixed ^ (mixed >> 16)).wrapping_mul(0x21F0_AAAD);
        let mixed = (mixed ^ (mixed >> 15) ^ (key >> 32) as u32).wrapping_mul(0x735A_2D97);
        mixed ^ (mixed >> 15)
    })
}

/// Some of the lanes of a batch, a bit for each. Iterating gives their numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Lanes(pub u32);

impl Lanes {
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self(((1_u64 << count) - 1) as u32)
    }

    /// Those of these lanes that pass `test`. All lanes are tested, since that vectorises.
    #[inline(always)]
    pub fn such_that(self, mut test: impl FnMut(usize) -> bool) -> Self {
        self & Self(crate::sim::simd::sign_bits(each(|lane| -i8::from(test(lane)))))
    }

    #[inline(always)]
    pub fn total(self) -> u64 {
        self.0.count_ones().into()
    }
}

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % BATCH);
        self.0 &= self.0.wrapping_sub(1);
        lane
    }
}

impl BitAnd for Lanes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Lanes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Lanes {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
