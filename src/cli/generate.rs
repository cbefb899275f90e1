//! `polargen gen`: writes the bundle.

use std::path::{Path, PathBuf};

use super::design_args::DesignArgs;
use super::output;
use crate::bundle::{Bundle, describe};
use crate::design::Design;
use crate::files::roles::Roles;

const EXAMPLES: &str = "\
Examples:
  polargen gen --n 1024 --parallel 2
  polargen gen --n 4096 --k 3072 --parallel 32 --order ascending --target xilinx --out ip/polar
  polargen gen --n 1024 --info-set info.txt --input aligned --name my_encoder
  polargen gen --shorten-to 1000 --k 280,536,792 --crc crc24c --parallel 32 --bus-width 32
  polargen gen --nr dci,pbch,uci --parallel 2 --bus-width 32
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
        let design = self.design.design(false)?;
        let wrote = write(&design, &self.out, &self.design.roles())?;
        let mut rows = describe::summary(&design);
        rows.push(("wrote", wrote));
        output::print_rows(&rows)
    }
}

/// Writes the bundle, and says on standard error which files it has kept. Returns a summary.
pub(super) fn write(design: &Design, folder: &Path, roles: &Roles) -> anyhow::Result<String> {
    let bundle = Bundle::of(design)?;
    let written = bundle.write_beside(folder, roles)?;
    for kept in &written.kept {
        eprintln!(
            "note: {} {}, so it is kept as {}",
            kept.file.display(),
            kept.reason,
            kept.copy.display()
        );
    }
    Ok(format!(
        "{}, {} files in {}; start with {}",
        design.name.as_str(),
        bundle.files().count(),
        folder.display(),
        written.datasheet
    ))
}
