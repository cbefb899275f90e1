//! Parses one group of the command line's options by itself, and lists the options of each group.

use std::ffi::OsString;

use anyhow::{Result, anyhow};
use clap::{Arg, Args, Command};

use crate::cli::code_args::CodeArgs;
use crate::cli::design_args::HardwareArgs;
use crate::cli::one_line;
use crate::cli::output::tell;
use crate::encoder::nr::options::NrFrameOptions;
use crate::encoder::{Coding, FrameChoice};

fn command<Group: Args>() -> Command {
    let command = Command::new("polargen").no_binary_name(true);
    Group::augment_args(command.disable_help_flag(true))
}

/// `defaults` has the field and the value of each option that gets a default here.
pub(super) fn parse<Group: Args>(
    arguments: &[OsString],
    defaults: &[(&str, usize)],
) -> Result<Group> {
    let mut command = command::<Group>();
    for (field, value) in defaults {
        command = command.mut_arg(field, |option| option.default_value(value.to_string()));
    }
    let matches = command.try_get_matches_from(arguments);
    let parsed = matches.and_then(|matches| Group::from_arg_matches(&matches));
    parsed.map_err(|error| anyhow!("{}", one_line(&error).trim_start_matches("error: ")))
}

/// The options with which `encode` chooses the code of its frames.
#[derive(Args)]
pub(super) struct FrameArgs {
    #[arg(long = "code", value_name = "I")]
    pub(super) number: Option<usize>,

    #[command(flatten)]
    pub(super) nr: NrFrameOptions,
}

impl FrameArgs {
    /// For 5G NR, A is `message_bits`, unless the arguments give it.
    pub(super) fn parse(
        coding: &Coding,
        arguments: &[OsString],
        message_bits: Option<usize>,
    ) -> Result<Self> {
        let mut defaults = Vec::new();
        if let Coding::Nr(_) = coding {
            defaults.extend(message_bits.map(|bits| ("a", bits)));
        }
        let args: Self = parse(arguments, &defaults)?;
        args.choice().check(coding, tell)?;
        Ok(args)
    }

    pub(super) fn choice(&self) -> FrameChoice<'_> {
        FrameChoice {
            number: self.number,
            nr: &self.nr,
        }
    }
}

/// What follows an option on the command line.
pub enum OptionKind {
    Switch,
    File,
    Value,
}

/// The group, the name without its dashes in front, and the kind of every code, frame and hardware option.
pub fn options() -> Vec<(&'static str, String, OptionKind)> {
    let kind = |option: &Arg| match option.get_value_names() {
        _ if option
            .get_num_args()
            .is_some_and(|count| !count.takes_values()) =>
        {
            OptionKind::Switch
        }
        Some([name]) if name == "FILE" || name == "PATH" => OptionKind::File,
        _ => OptionKind::Value,
    };
    let mut options = Vec::new();
    for (group, mut command) in [
        ("code", command::<CodeArgs>()),
        ("frame", command::<FrameArgs>()),
        ("hardware", command::<HardwareArgs>()),
    ] {
        command.build();
        let entry = |option: &Arg| Some((group, option.get_long()?.to_owned(), kind(option)));
        options.extend(command.get_arguments().filter_map(entry));
    }
    options
}
