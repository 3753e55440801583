//! `barchan presets`

use super::failure::Failure;
use super::output::print;
use crate::scenario::{Scenario, preset_names, preset_text};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The preset to print
    name: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    if let Some(name) = &arguments.name {
        return print(preset_text(name)?);
    }
    let width = preset_names().map(str::len).max().unwrap_or(0);
    preset_names().try_for_each(|name| print(&format!("{name:width$}  {}", Scenario::preset(name)?.title)))
}
