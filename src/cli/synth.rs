//! `polargen synth`: measures area, clock frequency and throughput.

use std::path::PathBuf;

use anyhow::bail;

use super::design_args::DesignArgs;
use super::progress::Progress;
use super::{generate, output};
use crate::disk::write::Batch;
use crate::encoder::Encoder;
use crate::options::{Target, given_flags, option_word};
use crate::tools::synth::{DeviceSize, Family, Figures, asic, fpga};

const EXAMPLES: &str = "\
Examples:
  polargen synth --n 1024 --parallel 32 --target ice40
  polargen synth --n 1024 --parallel 256 --input aligned --target ecp5 --seeds 1
  polargen synth --n 1024 --core unrolled --target ecp5 --device 45k
  polargen synth --n 16384 --parallel 64 --target xilinx --json
  polargen synth --n 1024 --parallel 32 --target asic --liberty cells.lib";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Synth {
    /// Place and route with seeds 1 to COUNT, and report the median
    #[arg(long, value_name = "COUNT", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..))]
    seeds: u8,

    /// The ECP5 or the Gowin part to place and route for [default: the smallest that fits]
    #[arg(long, value_enum, value_name = "SIZE")]
    device: Option<DeviceSize>,

    /// Further options for nextpnr, in one argument, such as "--placer static"
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    nextpnr: Option<String>,

    /// The cell library for --target asic, as a Liberty file
    #[arg(long, value_name = "FILE")]
    liberty: Option<PathBuf>,

    /// With --target asic, also write the mapped netlist to this file, as Verilog
    #[arg(long, value_name = "FILE")]
    netlist: Option<PathBuf>,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    /// Also write the bundle to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    design: DesignArgs,
}

impl Synth {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let encoder = self.design.encoder(false)?;
        self.check_options(encoder.design().settings.target)?;
        let mut roles = self.design.roles();
        if let Some(path) = &self.liberty {
            roles.read("--liberty", path);
        }
        if let Some(path) = &self.netlist {
            roles.write("--netlist", path)?;
        }
        if let Some(folder) = &self.out {
            generate::write(&*encoder, folder, &roles)?;
        }
        let figures = self.measure(&*encoder)?;
        if self.json {
            output::print_json(&figures)
        } else {
            let frame = encoder.codes()[0]
                .label()
                .map(|label| ("rates are for", label.text));
            output::print_rows(
                &[
                    area_rows(&figures),
                    speed_rows(&figures),
                    Vec::from_iter(frame),
                ]
                .concat(),
            )
        }
    }

    fn check_options(&self, target: Target) -> anyhow::Result<()> {
        if let Some(device) = self.device.filter(|device| device.target() != target) {
            bail!(
                "--device {} is a part of another family; add --target {}, or remove it",
                option_word(device),
                option_word(device.target())
            );
        }
        if self.nextpnr.is_some() && !Family::of(target).is_some_and(Family::is_routed) {
            bail!(
                "--nextpnr cannot be used with this target, which is not placed and routed; remove it"
            );
        }
        let for_cells = [
            ("--liberty", self.liberty.is_some()),
            ("--netlist", self.netlist.is_some()),
        ];
        match given_flags(for_cells).next() {
            Some(option) if target != Target::Asic => {
                bail!("{option} is for standard cells; add --target asic, or remove it")
            }
            _ => Ok(()),
        }
    }

    fn measure(&self, encoder: &dyn Encoder) -> anyhow::Result<Figures> {
        let target = encoder.design().settings.target;
        if target == Target::Generic {
            eprintln!("note: measuring generic RTL on iCE40; --target gives RTL made for a family");
        }
        let mut progress = Progress::new("synth");
        let status = &mut |status: &str| progress.say(status);
        if let Some(family) = Family::of(target) {
            let (seeds, nextpnr) = (
                self.seeds.into(),
                self.nextpnr.as_deref().unwrap_or_default(),
            );
            return Ok(fpga::measure(
                encoder,
                family,
                seeds,
                self.device,
                nextpnr,
                status,
            )?);
        }
        let Some(liberty) = &self.liberty else {
            bail!(
                "--target asic needs a cell library to map to; give its Liberty file with --liberty FILE"
            );
        };
        let (figures, netlist) = asic::measure(encoder, liberty, status)?;
        if let Some(path) = &self.netlist {
            let mut batch = Batch::new("synth");
            batch.put(path, netlist)?;
            batch.commit()?;
        }
        Ok(figures)
    }
}

fn area_rows(figures: &Figures) -> Vec<(&'static str, String)> {
    let (cells, flip_flops) = (figures.cells.to_string(), figures.flip_flops.to_string());
    if let Some((area, gates)) = figures.area.zip(figures.gate_equivalents) {
        return vec![
            (
                "device",
                format!("{}, with any RAM in flip-flops", figures.device),
            ),
            ("cells", cells),
            ("flip-flops", flip_flops),
            (
                "area",
                format!("{area} in the library's unit, or {gates} NAND2 equivalents"),
            ),
        ];
    }
    let mut rows = vec![
        (
            "device",
            format!("{}, with a register on every port", figures.device),
        ),
        ("cells", cells),
        ("LUTs", figures.luts.to_string()),
        ("flip-flops", flip_flops),
    ];
    let optional = [
        ("shift LUTs", figures.shift_luts),
        ("LUT RAMs", figures.lut_rams),
    ];
    let optional = optional.into_iter().filter(|&(_, count)| count > 0);
    rows.extend(optional.map(|(label, count)| (label, count.to_string())));
    let block_rams = |unit| ("block RAMs", format!("{} ({unit})", figures.block_rams));
    rows.extend(figures.block_ram_unit.map(block_rams));
    rows.extend((figures.area).map(|area| ("area", format!("{area} (cells + 240 per block RAM)"))));
    rows
}

fn speed_rows(figures: &Figures) -> Vec<(&'static str, String)> {
    let seeds = Vec::from_iter(figures.seed_mhz.iter().map(|mhz| format!("{mhz:.1}")));
    let clock = match figures.mhz {
        Some(mhz) if seeds.is_empty() => format!("{mhz:.1} MHz"),
        Some(mhz) => format!("{mhz:.1} MHz (by seed: {})", seeds.join(", ")),
        None => "not measured: this family needs its vendor's place and route".to_owned(),
    };
    let mut rows = vec![
        ("cycles per frame", figures.clocks_per_frame.to_string()),
        ("clock", clock),
    ];
    rows.extend(figures.clock_caveat.map(|caveat| ("", caveat.to_owned())));
    rows.push(("timing", timing(figures)));
    for (label, rate) in [
        ("coded", figures.coded_mbps),
        ("message", figures.message_mbps),
    ] {
        rows.extend(rate.map(|rate| (label, format!("{rate:.0} Mb/s"))));
    }
    let path = figures.critical_path.as_ref();
    rows.extend(path.map(|path| ("critical path", format!("{} to {}", path.from, path.to))));
    rows
}

/// Whether the design reaches the clock of `--clock-mhz`. On an FPGA, the median of the seeds decides.
fn timing(figures: &Figures) -> String {
    let wanted = figures.clock_mhz;
    let verdict = match figures.meets_clock {
        Some(true) => "met",
        Some(false) => "NOT MET",
        None => return format!("{wanted} MHz (--clock-mhz) is not checked"),
    };
    let reaching = figures.seed_mhz.iter().filter(|&&mhz| mhz >= wanted);
    let seeds = match figures.seed_mhz.len() {
        0 => String::new(),
        seeds => format!("; seeds that reach it: {} of {seeds}", reaching.count()),
    };
    format!("{wanted} MHz (--clock-mhz) is {verdict}{seeds}")
}
