//! The `strandline` command. This library is its body, and has no interface for other programs:
//! they use `strandline-solver`.

mod arguments;
mod case;
mod commands;
mod failure;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod input;
mod output;
mod pictures;
mod quantity;
mod suggest;
mod table;

use clap::Parser;
use std::process::ExitCode;

/// Runs the command line of this process.
#[doc(hidden)]
pub fn run() -> ExitCode {
    let status = commands::CommandLine::parse().run().unwrap_or_else(|failure| {
        output::to_stderr(&failure.render());
        failure.status()
    });
    ExitCode::from(status as u8)
}
