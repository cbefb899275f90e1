//! The options that choose an encoder, shared by `gen`, `sim`, `prove` and `synth`.

use std::path::Path;

use anyhow::anyhow;
use polargen_codes::code::Code;
use polargen_codes::error::refuse;
use polargen_files::frames::BitOrder;

use super::code_args::CodeArgs;
use super::code_builder::Purpose;
use super::switch_offs::{SwitchOffs, off_flag};
use crate::bundle::manifest;
use crate::design::Design;
use crate::disk::roles::Roles;
use crate::encoder::{self, Coding, Encoder};
use crate::options::{Core, Given, flag};

#[derive(clap::Args)]
pub(super) struct DesignArgs {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    hardware: HardwareArgs,
}

#[derive(clap::Args)]
pub(super) struct HardwareArgs {
    #[command(flatten)]
    given: Given,

    #[command(flatten)]
    switched_off: SwitchOffs,
}

impl DesignArgs {
    /// `packs_files` says whether the command has files of bytes, to which `--bit-order` also applies.
    pub(super) fn encoder(&self, packs_files: bool) -> anyhow::Result<Box<dyn Encoder>> {
        let (hardware, off) = (&self.hardware, &self.hardware.switched_off.0);
        let check = |codes: &[Code]| {
            Ok(encoder::check(
                codes,
                &hardware.applied_to(Given::default(), off, packs_files)?,
            )?)
        };
        let (coding, stored) = self.code.coding_for(&Purpose {
            name: hardware.given.name.as_deref(),
            can_shorten: hardware.given.runtime_code.is_none(),
            check: &check,
            ..Purpose::default()
        })?;
        hardware.elaborate(&coding, stored, packs_files)
    }

    /// Takes the settings from the manifest in this folder, unless the options give a code.
    pub(super) fn default_to(&mut self, bundle: &Path) -> crate::Result<()> {
        if self.code.is_empty() {
            self.code.from = Some(manifest::find(bundle, self.hardware.given.name.as_deref())?);
        }
        Ok(())
    }

    /// The greatest length that the options name, before any code is built.
    pub(super) fn longest(&self) -> Option<usize> {
        self.code
            .n
            .into_iter()
            .chain(self.code.lengths().1.iter().copied())
            .max()
    }

    /// The bit order of the command's byte files: that of `--bit-order`, or else the design's.
    pub(super) fn bit_order(&self, design: &Design) -> BitOrder {
        self.hardware
            .given
            .bit_order
            .unwrap_or(design.settings.bit_order)
    }

    /// The files that the options read.
    pub(super) fn roles(&self) -> Roles {
        self.code.roles_for(self.hardware.given.name.as_deref())
    }
}

impl HardwareArgs {
    /// Designs the encoder. `stored` has the hardware options of the manifest that the code came from.
    pub(super) fn elaborate(
        &self,
        coding: &Coding,
        stored: Option<Given>,
        packs_files: bool,
    ) -> anyhow::Result<Box<dyn Encoder>> {
        let off = &self.switched_off.0;
        let stored = stored.unwrap_or_default();
        let elaborate = |off: &[&str]| {
            encoder::elaborate(coding, &self.applied_to(stored.clone(), off, packs_files)?)
        };
        elaborate(off).map_err(|error| {
            // The cause may be an option that only the manifest has, and that the user does not see.
            let given = SwitchOffs::that_are_on(&self.given);
            let mut keys = SwitchOffs::that_are_on(&stored).into_iter();
            match keys
                .find(|key| !given.contains(key) && elaborate(&[off, &[*key][..]].concat()).is_ok())
            {
                Some(key) => anyhow!(
                    "{error}; the manifest has {}, which --{} switches off",
                    flag(key),
                    off_flag(key)
                ),
                None => error.into(),
            }
        })
    }

    /// Merges the options: it starts from the manifest's, clears those in `off`, and lets the command line override the
    /// rest.
    fn applied_to(
        &self,
        mut stored: Given,
        off: &[&str],
        packs_files: bool,
    ) -> crate::Result<Given> {
        let (mut given, before) = (self.given.clone(), stored.or_defaults());
        off.iter().for_each(|key| stored.unset(key));
        let after = stored.or_defaults();

        // Byte streams and a run-time code imply an input form and an order. So the stored input form and order are
        // dropped whenever one of those options is added or removed.
        let drops_bus = before.bus_width != after.bus_width;
        if drops_bus {
            stored.bit_order = None;
        }
        if given.bus_width.is_some()
            || given.runtime_code.is_some()
            || drops_bus
            || before.runtime_code != after.runtime_code
        {
            (stored.input, stored.order) = (None, None);
        }
        // Only the unrolled core has P = N or can omit `tready`, so neither carries over to or from another core.
        if given
            .core
            .is_some_and(|core| (core == Core::Unrolled) != (before.core == Core::Unrolled))
        {
            (stored.parallel, stored.no_backpressure) = (None, None);
        }
        // Without a bus, the bit order can only be meant for the command's files.
        if given.bus_width.or(stored.bus_width).is_none()
            && given.bit_order.take().is_some()
            && !packs_files
        {
            refuse!("{}", BitOrder::NEEDS_A_BUS);
        }
        Ok(given.or(stored))
    }
}
