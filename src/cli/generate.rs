//! `polargen gen`: writes the bundle.

use std::path::PathBuf;

use super::design_args::DesignArgs;
use super::output;
use crate::bundle::{Bundle, describe};

const EXAMPLES: &str = "\
Examples:
  polargen gen --n 1024 --parallel 2
  polargen gen --n 4096 --k 3072 --parallel 32 --order ascending --target xilinx --out ip/polar
  polargen gen --n 1024 --info-set info.txt --input aligned --name my_encoder
  polargen gen --from out/polar_encoder.json --out again";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Gen {
    /// The folder of the bundle
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,

    #[command(flatten)]
    design: DesignArgs,
}

impl Gen {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let design = self.design.design()?;
        let bundle = Bundle::of(&design)?;
        bundle.write(&self.out)?;

        let mut rows = describe::summary(&design);
        let (name, files) = (design.name.as_str(), bundle.files().count());
        let folder = self.out.display();
        rows.push((
            "wrote",
            format!("{name}, {files} files in {folder}; start with README.md"),
        ));
        output::print_rows(&rows)
    }
}
