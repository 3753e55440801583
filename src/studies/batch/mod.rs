//! What sweeps and the papers' experiments share: spreading jobs over cores and machines, and resuming after a kill.

mod isolate;
mod parallel;
mod records;
mod shard;
pub(crate) mod slurm;

pub(crate) use self::isolate::isolated;
pub(crate) use self::parallel::in_parallel;
pub(crate) use self::records::Records;
pub(crate) use self::shard::Shard;
