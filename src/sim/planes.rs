//! Arrays that copies of a field need not repeat.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// A value for each cell that seldom changes, and is shared between copies until it does. Empty stands for all 0.
#[derive(Clone, Default)]
pub(super) struct Shared<T>(Arc<Vec<T>>);

impl<T: Copy + Default + PartialEq> Shared<T> {
    pub fn at(&self, cell: usize) -> T {
        self.get(cell).copied().unwrap_or_default()
    }

    /// Sets one of `cell_count` cells.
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

    /// This holder's even share of the memory, so that the sum over all holders is the whole.
    pub fn memory_bytes(&self) -> usize {
        size_of::<T>() * self.0.capacity() / Arc::strong_count(&self.0)
    }
}

impl<T> From<Vec<T>> for Shared<T> {
    fn from(cells: Vec<T>) -> Self {
        Self(Arc::new(cells))
    }
}

impl<T> Deref for Shared<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

/// Working memory that holds nothing between steps. A copy starts empty.
#[derive(Default)]
pub(super) struct Scratch<T>(Vec<T>);

impl<T> Clone for Scratch<T> {
    fn clone(&self) -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Scratch<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
