//! The flags that switch off an option of the manifest of `--from`, such as `--no-emit-u`.
//!
//! Every hardware option that is off by default gets one.

use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::Value;

use crate::options::{Given, Settings, flag};

/// The manifest's keys of the options that are switched off.
pub(super) struct SwitchOffs(pub(super) Vec<&'static str>);

fn keys() -> impl Iterator<Item = &'static str> {
    let defaults = Settings::default().entries().into_iter();
    defaults.filter_map(|(key, default)| {
        matches!(default, Value::Null | Value::Bool(false)).then_some(key)
    })
}

/// The name of the flag for this key, with no dashes in front.
pub(super) fn off_flag(key: &str) -> String {
    key.strip_prefix("no_")
        .map_or(format!("no_{key}"), str::to_owned)
        .replace('_', "-")
}

impl SwitchOffs {
    /// The keys of the options that can be switched off, and that are on.
    pub(super) fn that_are_on(options: &Given) -> Vec<&'static str> {
        let changes = options.or_defaults().changes();
        keys()
            .filter(|key| changes.iter().any(|change| change.0 == *key))
            .collect()
    }
}

impl clap::Args for SwitchOffs {
    fn augment_args(command: Command) -> Command {
        command.args(keys().map(|key| {
            Arg::new(off_flag(key))
                .long(off_flag(key))
                .action(ArgAction::SetTrue)
                .conflicts_with(key)
                .help(format!(
                    "Switch off the manifest's {}, and whatever that implies",
                    flag(key)
                ))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SwitchOffs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(
            keys()
                .filter(|key| matches.get_flag(&off_flag(key)))
                .collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}
