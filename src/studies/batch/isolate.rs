//! Keeping one job's panic from stopping the others.

use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Debug, thiserror::Error)]
pub(crate) enum JobError<E> {
    #[error(transparent)]
    Failed(E),
    #[error("a fault in Barchan: {message}")]
    Panicked { message: String },
}

/// Runs `job`, and turns a panic into an error.
pub(crate) fn isolated<T, E>(job: impl FnOnce() -> Result<T, E>) -> Result<T, JobError<E>> {
    match catch_unwind(AssertUnwindSafe(job)) {
        Ok(result) => result.map_err(JobError::Failed),
        Err(panic) => {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(JobError::Panicked { message: message.unwrap_or("no message").to_owned() })
        }
    }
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
