//! Many runs at once: sweeps, the papers' experiments and the benchmark.

pub(crate) mod batch;
pub(crate) mod bench;
pub(crate) mod reproduce;
pub(crate) mod sweep;
