//! The command line: one file for each subcommand.

mod code_args;
mod encode;
mod export_args;
mod info;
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
enum Command {
    /// Encode messages with the software model, and print one codeword a line
    Encode(encode::Encode),
    /// Describe a code and what it costs to encode
    Info(info::Info),
}

impl Command {
    fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Encode(command) => command.run(),
            Self::Info(command) => command.run(),
        }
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
