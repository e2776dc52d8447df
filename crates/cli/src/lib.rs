//! The command line of *The Slow Manifold*.

mod book;
mod check;
mod progress;
mod sources;

use std::io::{self, Write};
use std::process::ExitCode;

use chapter::Chapter;
use clap::{Parser, Subcommand};

pub use sources::Sources;

/// An executable textbook on how a weather forecast gets its starting state.
#[derive(Debug, Parser)]
#[command(name = "slow-manifold", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Compute every chapter, render the book and print the path of its first page
    Book(book::Options),
    /// Run the derivation checks; exit with 1 if one fails
    Check(check::Options),
}

/// Runs the command on the process's command line. The exit code is 0 on success, 1 on failure,
/// and 2 if the command line could not be understood.
pub fn main(chapters: &[Chapter], sources: &Sources) -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Book(options) => book::run(&options, chapters, sources),
        Command::Check(options) => check::run(&options, chapters),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Prints a line. Unlike `println!`, it does not panic when the reader pipes into `head`.
fn say(line: impl std::fmt::Display) -> io::Result<()> {
    match writeln!(io::stdout(), "{line}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}
