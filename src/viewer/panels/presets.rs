//! The presets, parsed once.

use std::sync::LazyLock;

use crate::scenario::{Scenario, preset_names};

pub(super) static PRESETS: LazyLock<Vec<(&str, Scenario)>> =
    LazyLock::new(|| preset_names().filter_map(|name| Some((name, Scenario::preset(name).ok()?))).collect());
