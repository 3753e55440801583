//! Work on Bevy's task pools, with a panic turned into an error.

use std::convert::Infallible;

use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, IoTaskPool, Task, block_on};

use crate::panic::Panic;

#[derive(Debug, thiserror::Error)]
pub(super) enum JobError<E> {
    #[error("{0}")]
    Failed(E),
    #[error("A fault in Barchan stopped some work in the background: {0}")]
    Panicked(Panic),
}

/// A result on its way. Work that has begun runs to its end even if the job is dropped.
pub(super) struct Job<T, E = Infallible>(Task<Result<T, JobError<E>>>);

impl<T: Send + 'static, E: Send + 'static> Job<T, E> {
    pub fn compute(work: impl FnOnce() -> Result<T, E> + Send + 'static) -> Self {
        Self(AsyncComputeTaskPool::get().spawn(Self::catching(work)))
    }

    /// For work that waits on files.
    pub fn io(work: impl FnOnce() -> Result<T, E> + Send + 'static) -> Self {
        Self(IoTaskPool::get().spawn(Self::catching(work)))
    }

    async fn catching(work: impl FnOnce() -> Result<T, E>) -> Result<T, JobError<E>> {
        Panic::catch(work).map_err(JobError::Panicked)?.map_err(JobError::Failed)
    }

    /// Empties `slot` and returns the result, if its job is done.
    pub fn take_result(slot: &mut Option<Self>) -> Option<Result<T, JobError<E>>> {
        let result = check_ready(&mut slot.as_mut()?.0)?;
        *slot = None;
        Some(result)
    }

    pub fn wait(self) -> Result<T, JobError<E>> {
        block_on(self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_that_keeps_its_message() {
        AsyncComputeTaskPool::get_or_init(Default::default);
        let error = Job::<()>::compute(|| panic!("a planted fault")).wait().unwrap_err();
        assert!(error.to_string().ends_with(": a planted fault"), "{error}");
    }
}
