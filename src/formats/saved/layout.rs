//! The names and the version that the format fixes.

pub(super) const VERSION: i64 = 1;
/// The first entry of the zip.
pub(super) const STATE_ENTRY: &str = "state.toml";
pub(super) const SCENARIO_ENTRY: &str = "scenario.toml";
