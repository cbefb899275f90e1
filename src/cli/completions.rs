//! `polargen completions`: the completion script of a shell.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, output};

const EXAMPLES: &str = "\
Examples:
  source <(polargen completions bash)
  polargen completions zsh > ~/.zfunc/_polargen
  polargen completions fish > ~/.config/fish/completions/polargen.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Completions {
    /// The shell that will read the script
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> anyhow::Result<()> {
        // clap_complete panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "polargen", &mut script);
        output::print(&String::from_utf8(script)?)
    }
}
