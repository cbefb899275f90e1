//! `polargen gen`: writes the bundle.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::design_args::DesignArgs;
use super::output;
use super::throughput::{self, Bottleneck, Throughput};
use crate::bundle::folder::Written;
use crate::bundle::{Bundle, describe};
use crate::design::Design;
use crate::disk::roles::Roles;

const EXAMPLES: &str = "\
Examples:
  polargen gen --n 1024 --parallel 2
  polargen gen --n 4096 --k 3072 --parallel 32 --order ascending --target xilinx --out ip/polar
  polargen gen --n 1024 --info-set info.txt --input aligned --name my_encoder
  polargen gen --shorten-to 1000 --k 280,536,792 --crc crc24c --parallel 32 --bus-width 32
  polargen gen --nr dci,pbch,uci --parallel 2 --bus-width 32
  polargen gen --from out/polar_encoder.json --out again
  polargen gen --from out --no-bus-width --parallel 8 --out words --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Gen {
    /// The folder of the bundle
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,

    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    design: DesignArgs,
}

impl Gen {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let design = self.design.design(false)?;
        let written = write(&design, &self.out, &self.design.roles())?;
        let bottleneck = Bottleneck::of(&design);
        if self.json {
            let report = Report::new(&design, &self.out, &written, bottleneck.as_ref());
            output::print(&(serde_json::to_string_pretty(&report)? + "\n"))?;
        } else {
            let mut rows = describe::summary(&design, throughput::summary(&design));
            let wrote = format!(
                "{}, {} files in {}; start with {}",
                design.name.as_str(),
                written.files.len(),
                self.out.display(),
                written.datasheet
            );
            rows.push(("wrote", wrote));
            output::print_rows(&rows)?;
        }
        if let Some(bottleneck) = bottleneck {
            eprintln!("note: {}", bottleneck.note);
        }
        if let Err(reason) = design.name.check_for_verilator() {
            eprintln!("warning: {reason}");
        }
        Ok(())
    }
}

/// The fields are the keys of `--json`. Paths are relative to `out`.
#[derive(Serialize)]
struct Report<'a> {
    name: &'a str,
    out: String,
    manifest: &'a str,
    datasheet: &'a str,
    files: &'a [String],
    /// The copies of edited files that this run has made.
    kept: Vec<String>,
    parallel: usize,
    bus_width: Option<usize>,
    clock_mhz: f64,
    /// This and the rates that follow it are those of code 0.
    latency: usize,
    #[serde(flatten)]
    first: Throughput,
    codes: Vec<Throughput>,
    suggested_parallel: Option<usize>,
}

impl<'a> Report<'a> {
    fn new(
        design: &'a Design,
        out: &Path,
        written: &'a Written,
        bottleneck: Option<&Bottleneck>,
    ) -> Self {
        let relative = |path: &Path| path.strip_prefix(out).unwrap_or(path).display().to_string();
        Self {
            name: design.name.as_str(),
            out: out.display().to_string(),
            manifest: &written.manifest,
            datasheet: &written.datasheet,
            files: &written.files,
            kept: written
                .kept
                .iter()
                .map(|kept| relative(&kept.copy))
                .collect(),
            parallel: design.p,
            bus_width: design.hardware.bus_width,
            clock_mhz: design.hardware.clock_mhz,
            latency: design.latency(),
            first: Throughput::of(design, 0),
            codes: Throughput::of_each_code(design),
            suggested_parallel: bottleneck.and_then(|bottleneck| bottleneck.better_parallel),
        }
    }
}

/// Writes the bundle, and says on standard error which files it has kept.
pub(super) fn write(design: &Design, folder: &Path, roles: &Roles) -> anyhow::Result<Written> {
    let written = Bundle::of(design)?.write_beside(folder, roles)?;
    for kept in &written.kept {
        eprintln!(
            "note: {} {}, so it is kept as {}",
            kept.file.display(),
            kept.reason,
            kept.copy.display()
        );
    }
    for warning in &written.warnings {
        eprintln!("warning: {warning}");
    }
    Ok(written)
}
