//! The options that choose an encoder, shared by `gen`, `sim`, `prove` and `synth`.

use std::path::Path;

use anyhow::anyhow;
use polargen_codes::code::Code;
use polargen_codes::error::refuse;
use polargen_files::frames::BitOrder;

use super::code_args::{CodeArgs, Purpose};
use crate::bundle::manifest;
use crate::design::hardware::{Chosen, Core, Hardware, Input, Order, Target};
use crate::design::{Coding, Design};
use crate::disk::roles::Roles;

#[derive(clap::Args)]
pub(super) struct DesignArgs {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    hardware: HardwareArgs,
}

#[derive(Clone, clap::Args)]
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

    /// Switch off the manifest's --bus-width, with its bit order and the word order that it implies
    #[arg(long, conflicts_with = "bus_width")]
    no_bus_width: bool,

    /// Where the first of a byte's eight bits lies [default: lsb-first]
    #[arg(long, value_enum, value_name = "ORDER")]
    bit_order: Option<BitOrder>,

    /// Put the word of u on m_axis_tuser
    #[arg(long)]
    emit_u: bool,

    /// Switch off the manifest's --emit-u
    #[arg(long, conflicts_with = "emit_u")]
    no_emit_u: bool,

    /// Take each frame's mask from s_axis_tuser and its length from s_axis_tlast
    #[arg(long)]
    runtime_code: bool,

    /// Switch off the manifest's --runtime-code, with the aligned input that it implies
    #[arg(long, conflicts_with = "runtime_code")]
    no_runtime_code: bool,

    /// Leave tready out of both streams of --core unrolled, for a sink that takes every beat
    #[arg(long)]
    no_backpressure: bool,

    /// Switch off the manifest's --no-backpressure, so that both streams have tready
    #[arg(long, conflicts_with = "no_backpressure")]
    backpressure: bool,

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
        let given = &self.hardware;
        let check = |codes: &[Code]| {
            Ok(given
                .applied_to(Hardware::default(), packs_files)?
                .check(codes)?)
        };
        let (coding, stored) = self.code.coding_for(&Purpose {
            name: given.name.as_deref(),
            can_shorten: !given.runtime_code,
            check: &check,
            ..Purpose::default()
        })?;
        let stored = stored.unwrap_or_default();
        let elaborate = |given: &HardwareArgs| {
            let hardware = given.applied_to(stored.clone(), packs_files)?;
            match &coding {
                Coding::Codes(codes) => Design::new(codes, &hardware),
                Coding::Nr(channels) => Design::of_nr(channels, &hardware),
            }
        };
        elaborate(given).map_err(|error| {
            let mut switches = given.switches_off(&stored);
            match switches.find(|(.., args)| elaborate(args).is_ok()) {
                Some((option, switch, _)) => {
                    anyhow!("{error}; the manifest has {option}, which {switch} switches off")
                }
                None => error.into(),
            }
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
        self.code.roles_for(self.hardware.name.as_deref())
    }
}

impl HardwareArgs {
    /// The defaults or a manifest's settings, with each option that is given in their place.
    fn applied_to(&self, mut base: Hardware, packs_files: bool) -> crate::Result<Hardware> {
        // An option that implies a form or an order replaces the stored ones, and takes them with it when it goes.
        let default = Hardware::default();
        let drops_bus = self.no_bus_width && base.bus_width.is_some();
        let drops_runtime_code = self.no_runtime_code && base.runtime_code;
        if drops_bus {
            (base.bus_width, base.bit_order) = (default.bus_width, default.bit_order);
        }
        if self.bus_width.is_some() || self.runtime_code || drops_bus || drops_runtime_code {
            (base.input, base.order) = (default.input, default.order);
        }
        // Only the unrolled core has N for its width, or does without `tready`.
        if self
            .core
            .is_some_and(|core| (core == Core::Unrolled) != (base.core == Core::Unrolled))
        {
            (base.parallel, base.no_backpressure) = (default.parallel, false);
        }
        let bus_width = self.bus_width.or(base.bus_width);
        // Without a bus, the bit order can only be meant for the command's files.
        if self.bit_order.is_some() && bus_width.is_none() && !packs_files {
            refuse!("{}", BitOrder::NEEDS_A_BUS);
        }
        let bit_order = bus_width.and(self.bit_order);
        Ok(Hardware {
            parallel: self.parallel.map_or(base.parallel, Chosen::by_user),
            core: self.core.unwrap_or(base.core),
            input: self.input.or(base.input),
            order: self.order.map_or(base.order, Chosen::by_user),
            bus_width,
            bit_order: bit_order.unwrap_or(base.bit_order),
            emit_u: self.emit_u || (base.emit_u && !self.no_emit_u),
            runtime_code: self.runtime_code || (base.runtime_code && !self.no_runtime_code),
            no_backpressure: self.no_backpressure || (base.no_backpressure && !self.backpressure),
            target: self.target.unwrap_or(base.target),
            clock_mhz: self.clock_mhz.unwrap_or(base.clock_mhz),
            name: self.name.clone().unwrap_or(base.name),
        })
    }

    /// For each option that only the manifest has: its name, the switch that turns it off, and these options
    /// with that switch.
    fn switches_off(
        &self,
        stored: &Hardware,
    ) -> impl Iterator<Item = (&'static str, &'static str, Self)> {
        let with = |switch: fn(&mut Self) -> &mut bool| {
            let mut args = self.clone();
            *switch(&mut args) = true;
            args
        };
        let switches = [
            (stored.bus_width.is_some() && self.bus_width.is_none()).then(|| {
                (
                    "--bus-width",
                    "--no-bus-width",
                    with(|args| &mut args.no_bus_width),
                )
            }),
            (stored.emit_u && !self.emit_u)
                .then(|| ("--emit-u", "--no-emit-u", with(|args| &mut args.no_emit_u))),
            (stored.runtime_code && !self.runtime_code).then(|| {
                (
                    "--runtime-code",
                    "--no-runtime-code",
                    with(|args| &mut args.no_runtime_code),
                )
            }),
            (stored.no_backpressure && !self.no_backpressure).then(|| {
                (
                    "--no-backpressure",
                    "--backpressure",
                    with(|args| &mut args.backpressure),
                )
            }),
        ];
        switches.into_iter().flatten()
    }
}
