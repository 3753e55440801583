//! The edits that a run has made.

use std::sync::Arc;

use super::Change;

/// A persistent linked list: clones share their common entries, so cloning is cheap.
#[derive(Clone, Default)]
pub(super) struct Journal {
    latest: Option<Arc<Entry>>,
}

struct Entry {
    change: Change,
    earlier: Option<Arc<Entry>>,
}

impl Journal {
    /// Replaces the last change if this one supersedes it, so a slider dragged between two steps leaves one entry.
    pub fn push(&mut self, change: Change) {
        let mut earlier = self.latest.take();
        if let Some(entry) = &earlier
            && entry.change.step == change.step
            && change.edit.supersedes(&entry.change.edit)
        {
            earlier = entry.earlier.clone();
        }
        self.latest = Some(Arc::new(Entry { change, earlier }));
    }

    /// Oldest first.
    pub fn changes(&self) -> Vec<Change> {
        let entries = std::iter::successors(self.latest.as_deref(), |entry| entry.earlier.as_deref());
        let mut changes: Vec<Change> = entries.map(|entry| entry.change.clone()).collect();
        changes.reverse();
        changes
    }
}

/// Drops iteratively, since recursion through a long list would overflow the stack.
impl Drop for Journal {
    fn drop(&mut self) {
        while let Some(entry) = self.latest.take().and_then(Arc::into_inner) {
            self.latest = entry.earlier;
        }
    }
}
