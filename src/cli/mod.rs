//! The command line, with one module for each command.

mod airflow;
mod analyse;
mod bench;
mod common;
mod completions;
mod export;
mod failure;
mod lessons;
mod output;
mod presets;
mod record;
mod reproduce;
mod run;
mod source;
mod sweep;
mod view;
mod wind;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::failure::Failure;
use self::output::tell;

/// Watch, teach and explore how sand dunes form. With no command, opens the viewer.
#[derive(Parser)]
#[command(name = "barchan", version, args_conflicts_with_subcommands = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario without a window, and write its field, picture and summary
    Run(run::Arguments),
    /// Run every combination of some values, and write a table, a contact sheet and a phase diagram
    Sweep(sweep::Arguments),
    /// Measure the dunes in a saved field, a folder that `run` wrote, or a terrain file
    Analyse(analyse::Arguments),
    /// Record a run as a GIF, an MP4 or numbered PNGs, with no display
    Record(record::Arguments),
    /// Show the wind rose and the drift rose of a wind record
    Wind(wind::Arguments),
    /// Write a field or a terrain as GeoTIFF, ESRI ASCII, 16-bit PNG, glTF or STL
    Export(export::Arguments),
    /// Compute the turbulent wind over a dune's cross-section, and the sand that it moves
    Airflow(airflow::Arguments),
    /// List the presets, or print one as TOML
    Presets(presets::Arguments),
    /// List the lessons, print one as TOML, or play one without a window
    Lessons(lessons::Arguments),
    /// Time the tuned path beside the plain one, on developed fields
    Bench(bench::Arguments),
    /// Run the papers' experiments, and hold the results against what the papers report
    Reproduce(reproduce::Arguments),
    /// Print the script that lets a shell complete barchan's commands
    Completions(completions::Arguments),
}

/// Runs the `barchan` program with this process's arguments.
pub fn main() -> ExitCode {
    let arguments = CommandLine::parse();
    let outcome = match arguments.command {
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Analyse(arguments)) => analyse::run(&arguments),
        Some(Command::Record(arguments)) => record::run(&arguments),
        Some(Command::Wind(arguments)) => wind::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Airflow(arguments)) => airflow::run(&arguments),
        Some(Command::Presets(arguments)) => presets::run(&arguments),
        Some(Command::Lessons(arguments)) => lessons::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments),
        Some(Command::Reproduce(arguments)) => reproduce::run(&arguments),
        Some(Command::Sweep(arguments)) => sweep::run(&arguments),
        Some(Command::Completions(arguments)) => completions::run(&arguments, CommandLine::command()),
        None => view::run(&arguments.view),
    };
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    tell(&format!("error: {failure}"));
    ExitCode::from(if matches!(failure, Failure::BadInput(_)) { 2 } else { 1 })
}
