//! Why a table is not a profile.

use crate::airflow::AirflowError;

/// Lines are numbered from 1.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ProfileError {
    #[error(transparent)]
    Text(#[from] std::io::Error),
    #[error("it is empty")]
    Empty,
    #[error("no row has two numbers; a profile is a table of distance and height")]
    NoData,
    #[error("it has {count} columns of numbers; head two of them `distance` and `height`")]
    AmbiguousColumns { count: usize },
    #[error("line {line} has more numbers than the table has columns")]
    ExtraNumbers { line: usize },
    #[error("line {line}: {cell:?} is not a number")]
    NotANumber { line: usize, cell: String },
    #[error(
        "line {comma_line} has a decimal comma ({with_comma}), but line {point_line} has a decimal point \
         ({with_point}); use one or the other"
    )]
    MixedDecimalMarks { comma_line: usize, with_comma: String, point_line: usize, with_point: String },
    #[error("line {line}: the comma in {number} could mark decimals or thousands; write decimals with a point")]
    AmbiguousComma { line: usize, number: String },
    #[error("line {line}: the distance {distance_m} m follows {previous_m} m; sort the rows by distance")]
    Unsorted { line: usize, distance_m: f64, previous_m: f64 },
    /// The numbers were read, and do not make a profile.
    #[error(transparent)]
    Invalid(#[from] AirflowError),
}
