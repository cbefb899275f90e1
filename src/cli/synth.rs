//! `polargen synth`: measures area, clock frequency and throughput.

use std::path::PathBuf;

use anyhow::bail;

use super::design_args::DesignArgs;
use super::progress::Progress;
use super::{generate, output};
use crate::options::Target;
use crate::tools::synth::{self, Ecp5Size, Figures};

const EXAMPLES: &str = "\
Examples:
  polargen synth --n 1024 --parallel 32 --target ice40
  polargen synth --n 1024 --parallel 256 --input aligned --target ecp5 --seeds 1
  polargen synth --n 1024 --core unrolled --target ecp5 --device 45k
  polargen synth --n 16384 --parallel 64 --target xilinx --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Synth {
    /// Place and route with seeds 1 to COUNT, and report the median
    #[arg(long, value_name = "COUNT", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..))]
    seeds: u8,

    /// The ECP5 to place and route for [default: the smallest that fits]
    #[arg(long, value_enum, value_name = "SIZE")]
    device: Option<Ecp5Size>,

    /// Further options for nextpnr, in one argument, such as "--placer static"
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    nextpnr: Option<String>,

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
        let target = encoder.design().settings.target;
        if self.device.is_some() && target != Target::Ecp5 {
            bail!("--device chooses among the sizes of ECP5; add --target ecp5, or remove it");
        }
        if self.nextpnr.is_some() && matches!(target, Target::Xilinx | Target::Intel) {
            bail!(
                "--nextpnr cannot be used with this target, which is not placed and routed; remove it"
            );
        }
        if let Some(folder) = &self.out {
            generate::write(&*encoder, folder, &self.design.roles())?;
        }
        if target == Target::Generic {
            eprintln!("note: measuring generic RTL on iCE40; --target gives RTL made for a family");
        }
        let mut progress = Progress::new("synth");
        let nextpnr = self.nextpnr.as_deref().unwrap_or_default();
        let figures = synth::measure(
            &*encoder,
            self.seeds.into(),
            self.device,
            nextpnr,
            &mut |status| progress.say(status),
        )?;
        drop(progress);
        if self.json {
            output::print_json(&figures)
        } else {
            let frame = encoder.codes()[0]
                .label()
                .map(|label| ("rates are for", label.text));
            output::print_rows(&[rows(&figures), Vec::from_iter(frame)].concat())
        }
    }
}

fn rows(figures: &Figures) -> Vec<(&'static str, String)> {
    let mut rows = vec![
        (
            "device",
            format!("{}, with a register on every port", figures.device),
        ),
        ("cells", figures.cells.to_string()),
        ("LUTs", figures.luts.to_string()),
        ("flip-flops", figures.flip_flops.to_string()),
    ];
    let optional = [
        ("shift LUTs", figures.shift_luts),
        ("LUT RAMs", figures.lut_rams),
    ];
    let optional = optional.into_iter().filter(|&(_, count)| count > 0);
    rows.extend(optional.map(|(label, count)| (label, count.to_string())));
    let block_rams = format!("{} ({})", figures.block_rams, figures.block_ram_unit);
    rows.push(("block RAMs", block_rams));
    rows.extend((figures.area).map(|area| ("area", format!("{area} (cells + 240 per block RAM)"))));
    rows.push(("cycles per frame", figures.clocks_per_frame.to_string()));

    let seeds: Vec<String> = figures
        .seed_mhz
        .iter()
        .map(|mhz| format!("{mhz:.1}"))
        .collect();
    rows.push(match figures.mhz {
        Some(mhz) => (
            "clock",
            format!("{mhz:.1} MHz (by seed: {})", seeds.join(", ")),
        ),
        None => (
            "clock",
            "not measured: this family needs its vendor's place and route".into(),
        ),
    });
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

/// Whether the design reaches the clock of `--clock-mhz`. The median of the seeds decides.
fn timing(figures: &Figures) -> String {
    let wanted = figures.clock_mhz;
    let Some(is_met) = figures.meets_clock else {
        return format!("{wanted} MHz (--clock-mhz) is not checked");
    };
    let reaching = figures.seed_mhz.iter().filter(|&&mhz| mhz >= wanted);
    format!(
        "{wanted} MHz (--clock-mhz) is {}; seeds that reach it: {} of {}",
        if is_met { "met" } else { "NOT MET" },
        reaching.count(),
        figures.seed_mhz.len()
    )
}
