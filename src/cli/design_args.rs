//! The options that choose an encoder, shared by `gen`, `sim` and `synth`.

use std::path::Path;

use anyhow::bail;

use super::code_args::CodeArgs;
use crate::bundle::manifest;
use crate::design::hardware::{BitOrder, Chosen, Core, Hardware, Input, Order, Target};
use crate::design::{Coding, Design};
use crate::files::roles::Roles;

#[derive(clap::Args)]
pub(super) struct DesignArgs {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    hardware: HardwareArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware options")]
struct HardwareArgs {
    /// Bits a clock: a power of two from 1 to min(N, 1024), or 1 or 2 with --nr [default: 1, or N with --core unrolled]
    #[arg(long, value_name = "P")]
    parallel: Option<usize>,

    /// The machine that encodes [default: lanes]
    #[arg(long, value_enum)]
    core: Option<Core>,

    /// What an input frame holds [default: packed]
    #[arg(long, value_enum, value_name = "FORM")]
    input: Option<Input>,

    /// The order of the words on both streams [default: descending, or ascending with --crc, --bus-width or --nr]
    #[arg(long, value_enum)]
    order: Option<Order>,

    /// Make both ports byte streams of W bits, with tkeep: a power of two from 8 to 512
    #[arg(long, value_name = "W")]
    bus_width: Option<usize>,

    /// Where the first of a byte's eight bits lies [default: lsb-first]
    #[arg(long, value_enum, value_name = "ORDER")]
    bit_order: Option<BitOrder>,

    /// Put the word of u on m_axis_tuser
    #[arg(long)]
    emit_u: bool,

    /// Take each frame's mask from s_axis_tuser and its length from s_axis_tlast
    #[arg(long)]
    runtime_code: bool,

    /// Leave tready out of both streams of --core unrolled, for a sink that takes every beat
    #[arg(long)]
    no_backpressure: bool,

    /// The FPGA family, for memories and constraints [default: generic]
    #[arg(long, value_enum)]
    target: Option<Target>,

    /// The clock in the constraints [default: 100]
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    clock_mhz: Option<f64>,

    /// The top module, and the prefix of all others [default: polar_encoder]
    #[arg(long)]
    name: Option<String>,
}

impl DesignArgs {
    /// `packs_files` says whether the command has files of bytes, which `--bit-order` also serves.
    pub(super) fn design(&self, packs_files: bool) -> anyhow::Result<Design> {
        let (coding, stored) = self.code.coding()?;
        let mut hardware = self.hardware.applied_to(stored.unwrap_or_default());
        if hardware.bus_width.is_none() && self.hardware.bit_order.is_some() {
            if !packs_files {
                bail!(
                    "--bit-order has no effect without --bus-width, as words have no bytes; add that, or leave it out"
                );
            }
            hardware.bit_order = BitOrder::default();
        }
        Ok(match coding {
            Coding::Codes(codes) => Design::new(&codes, &hardware)?,
            Coding::Nr(channels) => Design::of_nr(&channels, &hardware)?,
        })
    }

    /// Takes the settings from the manifest in this folder, unless the options give a code.
    pub(super) fn default_to(&mut self, bundle: &Path) -> crate::Result<()> {
        if self.code.is_empty() {
            self.code.from = Some(manifest::find(bundle, self.hardware.name.as_deref())?);
        }
        Ok(())
    }

    /// The greatest length that the options name, before any code is built.
    pub(super) fn longest(&self) -> Option<usize> {
        self.code
            .n
            .into_iter()
            .chain(self.code.shorten_to.iter().copied())
            .max()
    }

    /// That of the command's files of bytes: the option's, or else the design's.
    pub(super) fn bit_order(&self, design: &Design) -> BitOrder {
        self.hardware.bit_order.unwrap_or(design.hardware.bit_order)
    }

    /// The files that the options read.
    pub(super) fn roles(&self) -> Roles {
        self.code.roles()
    }
}

impl HardwareArgs {
    /// The defaults or a manifest's settings, with each option that is given in their place.
    fn applied_to(&self, mut base: Hardware) -> Hardware {
        // An option that implies a form or an order replaces a stored one too.
        let default = Hardware::default();
        if self.bus_width.is_some() || self.runtime_code {
            (base.input, base.order) = (default.input, default.order);
        }
        // Only the unrolled core has N for its width, or does without `tready`.
        if self
            .core
            .is_some_and(|core| (core == Core::Unrolled) != (base.core == Core::Unrolled))
        {
            (base.parallel, base.no_backpressure) = (default.parallel, false);
        }
        Hardware {
            parallel: self.parallel.map_or(base.parallel, Chosen::by_user),
            core: self.core.unwrap_or(base.core),
            input: self.input.or(base.input),
            order: self.order.map_or(base.order, Chosen::by_user),
            bus_width: self.bus_width.or(base.bus_width),
            bit_order: self.bit_order.unwrap_or(base.bit_order),
            emit_u: self.emit_u || base.emit_u,
            runtime_code: self.runtime_code || base.runtime_code,
            no_backpressure: self.no_backpressure || base.no_backpressure,
            target: self.target.unwrap_or(base.target),
            clock_mhz: self.clock_mhz.unwrap_or(base.clock_mhz),
            name: self.name.clone().unwrap_or(base.name),
        }
    }
}
