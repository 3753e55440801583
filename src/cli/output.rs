//! Results go to standard output. Progress and messages go to standard error.

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;

/// Prints a result to standard output. A closed pipe, as after `head`, is not a failure.
pub(super) fn print(result: &str) -> Result<(), Failure> {
    match writeln!(std::io::stdout(), "{}", result.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a message to standard error.
pub(super) fn tell(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// A bar on standard error, hidden when that is not a terminal.
pub(super) fn progress_bar(total: u64, unit: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left {{msg}}");
    ProgressBar::new(total).with_style(ProgressStyle::with_template(&template).unwrap_or(ProgressStyle::default_bar()))
}
