//! Checks that a command's outputs can be written, before the command does any work.

use std::path::PathBuf;

use clap::ArgMatches;
use polargen_codes::error::Result;

use crate::bundle::folder;
use crate::disk::write;

/// The options that name a file to write, in whichever commands have them.
const FILE_OPTIONS: [&str; 7] = [
    "--netlist",
    "--output",
    "--trace",
    "--plot",
    "--write-info-set",
    "--write-mask",
    "--write-pc",
];

/// `options` are those of the subcommand.
pub(super) fn check(options: &ArgMatches) -> Result<()> {
    let path_of = |option: &str| {
        let field = option.trim_start_matches('-').replace('-', "_");
        options.try_get_one::<PathBuf>(&field).ok().flatten()
    };
    for option in FILE_OPTIONS {
        path_of(option).map_or(Ok(()), |path| write::check_file(option, path))?;
    }
    path_of("--out").map_or(Ok(()), |path| folder::check_writable(path))
}
