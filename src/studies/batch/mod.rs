//! What sweeps and the papers' experiments share: spreading jobs over cores and machines, and outliving a kill.

mod parallel;
mod records;
mod shard;
pub(crate) mod slurm;

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) use self::parallel::in_parallel;
pub(crate) use self::records::Records;
pub(crate) use self::shard::Shard;

/// Turns a job's error, or its panic, into words, so that the other jobs go on.
pub(crate) fn isolated<T, E: Display>(job: impl FnOnce() -> Result<T, E>) -> Result<T, String> {
    match catch_unwind(AssertUnwindSafe(job)) {
        Ok(outcome) => outcome.map_err(|error| error.to_string()),
        Err(panic) => {
            let words = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(format!("a fault in Barchan: {}", words.unwrap_or("no message")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let outcome = isolated(|| -> Result<(), String> { panic!("index {}", 1 + 2) });
        assert_eq!(outcome.unwrap_err(), "a fault in Barchan: index 3");
    }
}
