//! Why a cell has no value, and why a row is left out of a record.

/// Why a cell gives no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NoValue {
    Missing,
    /// The direction is reported as variable.
    Variable,
    /// A quality flag rejects the value.
    Suspect,
    Unreadable,
}

/// Why a row is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LeftOutReason {
    NoSpeed,
    CodeForSpeed,
    NoDirection,
    CodeForDirection,
    Variable,
    Suspect,
    Unreadable,
    WrongCellCount,
    Note,
    OtherTable,
}

impl LeftOutReason {
    pub fn describe(self) -> &'static str {
        match self {
            Self::NoSpeed => "no speed",
            Self::CodeForSpeed => "a missing-value code or an impossible speed",
            Self::NoDirection => "a speed but no direction",
            Self::CodeForDirection => "a missing-value code or a direction outside 0 to 360",
            Self::Variable => "variable direction",
            Self::Suspect => "flagged as suspect or wrong",
            Self::Unreadable => "a speed or direction that cannot be read",
            Self::WrongCellCount => "too many or too few cells",
            Self::Note => "a note, a total or a repeated header",
            Self::OtherTable => "under a different header",
        }
    }

    /// `if_missing` is the reason to give for an empty cell.
    pub(super) fn of(cause: NoValue, if_missing: Self) -> Self {
        match cause {
            NoValue::Missing => if_missing,
            NoValue::Variable => Self::Variable,
            NoValue::Suspect => Self::Suspect,
            NoValue::Unreadable => Self::Unreadable,
        }
    }
}

/// The rows that were left out for one reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LeftOutRows {
    pub rows: u64,
    /// Where the first one is, in a text file.
    pub first_line: Option<u64>,
}
