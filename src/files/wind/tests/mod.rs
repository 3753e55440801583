//! Wind records, read back.
