//! `barchan completions`

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;

use super::failure::Failure;
use super::output::print;
use crate::scenario::preset_names;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell to write the script for
    shell: Shell,
}

pub(super) fn run(&Arguments { shell }: &Arguments, command: Command) -> Result<(), Failure> {
    let offer_presets = |name: Arg| name.value_parser(PossibleValuesParser::new(preset_names()));
    let mut command = command.mut_subcommand("presets", |presets| presets.mut_arg("name", offer_presets));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "barchan", &mut script);
    print(&String::from_utf8_lossy(&script))
}
