//! Why a TIFF cannot be read.

use std::io;

use tiff::tags::CompressionMethod;
use tiff::{TiffError, TiffUnsupportedError};

use crate::formats::limits::GridSizeError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum GeoTiffError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    GridSize(#[from] GridSizeError),
    #[error("it is cut short")]
    Truncated,
    #[error("its compression, {0:?}, cannot be read; save it with LZW, deflate, PackBits or none")]
    UnsupportedCompression(CompressionMethod),
    #[error("it is a kind of TIFF that cannot be read: {0}")]
    Unsupported(TiffUnsupportedError),
    #[error("it is a damaged TIFF: {:.200}", .0.to_string())]
    Damaged(TiffError),
    #[error("its nodata value, {text:.20}, is no number")]
    BadNodata { text: String },
    #[error("it is a colour picture, and colours are not heights; use a TIFF with one band of heights")]
    Colour,
    #[error("its samples have {bits} bits; heights have 8, 16, 32 or 64")]
    UnsupportedBitDepth { bits: u64 },
    #[error("it has {bands} bands; save the one that holds the heights")]
    TooManyBands { bands: usize },
    #[error("its header promises {width}×{height} cells, and it holds next to none")]
    AlmostNoData { width: usize, height: usize },
    #[error("it is cut short: its header promises {claimed_bytes} bytes, and it holds {file_bytes}")]
    ChunksPastEnd { claimed_bytes: u64, file_bytes: u64 },
    #[error("its header promises more cells than its data can hold")]
    ChunkTooSmall,
    #[error("its mask is not the size of its heights")]
    MaskSizeMismatch,
    #[error("its mask is damaged")]
    DamagedMask,
}

impl From<TiffError> for GeoTiffError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => Self::Truncated,
            TiffError::UnsupportedError(TiffUnsupportedError::UnsupportedCompressionMethod(method)) => {
                Self::UnsupportedCompression(method)
            }
            TiffError::UnsupportedError(error) => Self::Unsupported(error),
            error => Self::Damaged(error),
        }
    }
}
