//! Many runs at once: the benchmark and the papers' experiments.

pub(crate) mod bench;
pub(crate) mod reproduce;
