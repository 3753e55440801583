//! Per-cell arrays that make cloning a field cheap.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// A copy-on-write array, for values that seldom change. An empty one reads as 0 everywhere.
#[derive(Clone, Default)]
pub(super) struct SharedArray<T>(Arc<Vec<T>>);

impl<T: Copy + Default + PartialEq> SharedArray<T> {
    pub fn at(&self, cell: usize) -> T {
        self.get(cell).copied().unwrap_or_default()
    }

    /// Sets one cell, first allocating `cell_count` cells if the array is empty.
    pub fn set(&mut self, cell: usize, value: T, cell_count: usize) {
        if self.at(cell) != value {
            let cells = Arc::make_mut(&mut self.0);
            cells.resize(cell_count, T::default());
            cells[cell] = value;
        }
    }

    pub fn differs_from(&self, other: &Self) -> bool {
        !Arc::ptr_eq(&self.0, &other.0) && (0..self.len().max(other.len())).any(|cell| self.at(cell) != other.at(cell))
    }

    /// The allocation's size divided by the number of clones that share it, so that a sum over clones is right.
    pub fn memory_bytes(&self) -> usize {
        size_of::<T>() * self.0.capacity() / Arc::strong_count(&self.0)
    }
}

impl<T> From<Vec<T>> for SharedArray<T> {
    fn from(cells: Vec<T>) -> Self {
        Self(Arc::new(cells))
    }
}

impl<T> Deref for SharedArray<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

/// Working memory that holds nothing between steps. A copy starts empty.
#[derive(Default)]
pub(super) struct ScratchArray<T>(Vec<T>);

impl<T> Clone for ScratchArray<T> {
    fn clone(&self) -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for ScratchArray<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for ScratchArray<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
