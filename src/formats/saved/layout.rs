//! The names and the version that the format fixes.

/// The newest version, which is written for a field with strata. All earlier ones are read too.
pub(super) const VERSION: i64 = 3;
/// Written for any other field, so that a release that knows no strata can open it.
pub(super) const VERSION_WITHOUT_STRATA: i64 = 2;
/// The first entry of the zip.
pub(super) const STATE_ENTRY: &str = "state.toml";
pub(super) const SCENARIO_ENTRY: &str = "scenario.toml";
