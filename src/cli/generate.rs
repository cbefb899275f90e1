//! `polargen gen`: writes the bundle.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::design_args::DesignArgs;
use super::output::{self, tell};
use super::throughput::{self, Bottleneck, Throughput};
use crate::bundle::Bundle;
use crate::bundle::folder::Written;
use crate::disk::roles::Roles;
use crate::encoder::Encoder;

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
    /// The folder to write the bundle to
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    design: DesignArgs,
}

impl Gen {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let encoder = &*self.design.encoder(false)?;
        let design = encoder.design();
        let written = write(encoder, &self.out, &self.design.roles())?;
        let bottleneck = Bottleneck::of(encoder);
        if self.json {
            let report = GenReport::new(encoder, &self.out, &written, bottleneck.as_ref());
            output::print_json(&report)?;
        } else {
            let description = encoder.describe();
            let mut rows = description.facts;
            rows.push(("speed", description.speed));
            rows.push((
                "throughput",
                throughput::summary(encoder) + description.throughput_scope,
            ));
            rows.extend(description.storage);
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
        advise(encoder, bottleneck);
        Ok(())
    }
}

/// Tells of what the user may want to change in an encoder that has been written.
pub(super) fn advise(encoder: &dyn Encoder, bottleneck: Option<Bottleneck>) {
    if let Some(bottleneck) = bottleneck {
        tell(format!("note: {}", bottleneck.note));
    }
    if let Err(reason) = encoder.design().name.check_for_verilator() {
        tell(format!("warning: {reason}"));
    }
}

/// The fields are the keys of `--json`. Paths are relative to `out`.
#[derive(Serialize)]
pub(super) struct GenReport<'a> {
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

impl<'a> GenReport<'a> {
    pub(super) fn new(
        encoder: &'a dyn Encoder,
        out: &Path,
        written: &'a Written,
        bottleneck: Option<&Bottleneck>,
    ) -> Self {
        let design = encoder.design();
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
            parallel: design.datapath.p,
            bus_width: design.settings.bus_width,
            clock_mhz: design.settings.clock_mhz,
            latency: design.latency(),
            first: Throughput::of(encoder, 0),
            codes: Throughput::of_each_code(encoder),
            suggested_parallel: bottleneck.and_then(|bottleneck| bottleneck.better_parallel),
        }
    }
}

/// Writes the bundle, and says on standard error which files it has kept.
pub(super) fn write(
    encoder: &dyn Encoder,
    folder: &Path,
    roles: &Roles,
) -> anyhow::Result<Written> {
    let written = Bundle::of(encoder)?.write_beside(folder, roles)?;
    for kept in &written.kept {
        tell(format!(
            "note: {} {}, so it is kept as {}",
            kept.file.display(),
            kept.reason,
            kept.copy.display()
        ));
    }
    for warning in &written.warnings {
        tell(format!("warning: {warning}"));
    }
    Ok(written)
}
