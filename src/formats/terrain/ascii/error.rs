//! Why an ASCII grid cannot be read.

use std::io;

use crate::formats::limits::GridSizeError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum AsciiError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    GridSize(#[from] GridSizeError),
    #[error("it is cut short: its header promises {rows} rows of {columns} values, and it holds {file_bytes} bytes")]
    TooFewBytes { rows: u64, columns: u64, file_bytes: u64 },
    #[error("value {column} of row {row} is {word:?}, which is no number")]
    BadValue { row: u64, column: u64, word: String },
    #[error("its header promises {rows} rows of {columns} values, and it holds more")]
    TooManyValues { rows: u64, columns: u64 },
    #[error("it is cut short: its header promises {rows} rows of {columns} values, which is {}, and it holds {count}", .rows * .columns)]
    TooFewValues { rows: u64, columns: u64, count: u64 },
    #[error("its header has the unknown key {word:?}; the nearest is {nearest}")]
    UnknownKey { word: String, nearest: String },
    #[error("its {key} is {text:?}, which is not one number")]
    NotOneNumber { key: &'static str, text: String },
    #[error("its header gives {key} twice")]
    RepeatedKey { key: &'static str },
    #[error("its {key} is {count}, which is no count")]
    BadCount { key: &'static str, count: f64 },
    #[error("its header has no {key}")]
    MissingKey { key: &'static str },
    #[error("its cellsize is {step}, and must be above 0")]
    BadCellSize { step: f64 },
    #[error("its header has no cellsize, nor dx and dy")]
    MissingCellSize,
    #[error("it holds {start:?}…, which is too long for a number")]
    WordTooLong { start: String },
}
