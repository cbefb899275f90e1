//! The command line: one file for each subcommand.

mod progress;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Generate synthesizable Verilog for polar encoders.
#[derive(Parser)]
#[command(name = "polargen", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

impl Command {
    fn run(self) -> anyhow::Result<()> {
        match self {}
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    match Cli::try_parse() {
        Ok(cli) => match cli.command.run() {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error:#}");
                ExitCode::FAILURE
            }
        },
        Err(error) => error.exit(),
    }
}
