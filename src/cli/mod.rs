//! The command line: one file for each subcommand.

mod ber;
mod ber_plot;
pub mod bindings;
mod code_args;
mod code_builder;
mod completions;
mod design_args;
mod destinations;
mod encode;
mod export_args;
mod format_args;
mod generate;
mod info;
mod info_nr;
mod output;
mod progress;
mod prove;
mod rtl_args;
mod sim;
mod sim_traffic;
mod switch_offs;
mod synth;
mod throughput;
mod verdict;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Context;
use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::interrupt;

/// Generate synthesizable Verilog for polar encoders.
#[derive(Parser)]
#[command(name = "polargen", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write an encoder's Verilog, with its testbench, constraints and datasheet
    Gen(generate::Gen),
    /// Encode messages with the software model, and print their codewords
    Encode(encode::Encode),
    /// Describe a code and what it costs to encode
    Info(info::Info),
    /// Simulate the error rate of a code, for BPSK over AWGN
    Ber(ber::Ber),
    /// Run the encoder under Verilator, and compare it with the model
    Sim(sim::Sim),
    /// Prove with Yosys that the encoder is correct for every message
    Prove(prove::Prove),
    /// Measure area, clock frequency and throughput with Yosys and nextpnr
    Synth(synth::Synth),
    /// Print the script that completes polargen's options in a shell
    Completions(completions::Completions),
}

impl Command {
    fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Gen(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Ber(command) => command.run(),
            Self::Sim(command) => command.run(),
            Self::Prove(command) => command.run(),
            Self::Synth(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    exit_status_of(std::env::args_os().collect()).into()
}

/// Runs a command line, whose first word is the program. It takes over the signals of the process, and may end it.
pub fn exit_status_of(words: Vec<OsString>) -> u8 {
    let matches = Cli::command().try_get_matches_from(words);
    match matches.and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches))) {
        Ok((cli, matches)) => match run(cli.command, &matches) {
            Ok(()) => 0,
            Err(error) => {
                eprintln!("error: {error:#}");
                1
            }
        },
        Err(error) if is_help(&error) => error.exit(),
        Err(error) => {
            eprintln!("{}", one_line(&error));
            2
        }
    }
}

fn run(command: Command, matches: &ArgMatches) -> anyhow::Result<()> {
    let work = || {
        if let Some((_, options)) = matches.subcommand() {
            destinations::check(options)?;
        }
        command.run()
    };
    interrupt::watch(work).context("cannot catch Ctrl-C")?
}

fn is_help(error: &clap::Error) -> bool {
    !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
}

/// Clap's error message and its tips on one line, without the usage text after them.
fn one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let is_footer = |line: &str| line.starts_with("Usage:") || line.starts_with("For more");
    let lines = text
        .lines()
        .map(str::trim)
        .take_while(|line| !is_footer(line));
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    lines.join(" ").replace(" tip:", ";")
}
