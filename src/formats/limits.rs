//! Limits on input that more than one reader applies. `docs/files.md` lists them all.

/// 16,384².
pub(crate) const MAX_GRID_CELLS: u64 = 1 << 28;
/// Room for the edits from several hours of brushing.
pub(crate) const MAX_SCENARIO_BYTES: u64 = 16 << 20;

#[derive(Debug, thiserror::Error)]
pub(crate) enum GridSizeError {
    #[error("it has no cells")]
    Empty,
    #[error("its {rows} rows of {columns} cells are past the limit of 16384² cells")]
    TooLarge { columns: u64, rows: u64 },
}

/// The number of cells in a grid whose size comes from a file's header.
pub(crate) fn checked_cell_count(columns: u64, rows: u64) -> Result<u64, GridSizeError> {
    match rows.saturating_mul(columns) {
        0 => Err(GridSizeError::Empty),
        cells @ 1..=MAX_GRID_CELLS => Ok(cells),
        _ => Err(GridSizeError::TooLarge { columns, rows }),
    }
}
