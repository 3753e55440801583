//! Turns a panic into an error.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// A panic that was caught, with its message.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Panic(String);

impl Panic {
    pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Self> {
        catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
            let message = payload.downcast_ref::<String>().map(String::as_str);
            Self(message.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message").to_owned())
        })
    }
}
