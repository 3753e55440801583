//! Calling decoders from other crates, some of which panic on a damaged file.

use crate::panic::Panic;

#[derive(Debug, thiserror::Error)]
#[error("its structure makes no sense")]
pub(crate) struct DecoderPanic;

/// Runs `decode`, and turns a panic into an error.
pub(super) fn guarded<T>(decode: impl FnOnce() -> T) -> Result<T, DecoderPanic> {
    Panic::catch(decode).map_err(|_| DecoderPanic)
}
