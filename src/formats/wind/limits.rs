//! The size limits on a wind record.

pub(super) const MAX_ROWS: u64 = 10_000_000;
pub(super) const MAX_ROW_BYTES: u64 = 1 << 20;
pub(super) const MAX_TEXT_BYTES: u64 = 8 << 30;
/// NetCDF needs random access, so a stream of it is held in memory.
pub(super) const MAX_STREAMED_NETCDF_BYTES: u64 = 256 << 20;
/// The length of the head: the start of a file, from which its format is detected.
pub(super) const HEAD_BYTES: u64 = 256 << 10;
/// How many rows of the head are searched for a header.
pub(super) const MAX_HEAD_ROWS: usize = 1000;
