//! Keeping one job's panic from stopping the others.

use crate::panic::Panic;

#[derive(Debug, thiserror::Error)]
pub(crate) enum JobError<E> {
    #[error(transparent)]
    Failed(E),
    #[error("a fault in Barchan: {0}")]
    Panicked(Panic),
}

/// Runs `job`, and turns a panic into an error.
pub(crate) fn isolated<T, E>(job: impl FnOnce() -> Result<T, E>) -> Result<T, JobError<E>> {
    Panic::catch(job).map_err(JobError::Panicked)?.map_err(JobError::Failed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let result = isolated(|| -> std::io::Result<()> { panic!("index {}", 1 + 2) });
        assert_eq!(result.unwrap_err().to_string(), "a fault in Barchan: index 3");
    }
}
