//! The options that say which Verilog is checked, shared by `sim` and `prove`.

use std::path::PathBuf;

use polargen_codes::error::Result;

use super::design_args::DesignArgs;
use crate::disk::roles::Roles;
use crate::encoder::Encoder;
use crate::tools::sources::Sources;

#[derive(clap::Args)]
pub(super) struct RtlArgs {
    /// Check the Verilog that this bundle's file list names, instead of generating it; with no code option, its manifest gives the settings
    #[arg(long, value_name = "DIR", conflicts_with = "out")]
    pub(super) rtl: Option<PathBuf>,

    /// Also write the bundle to this folder
    #[arg(long, value_name = "DIR")]
    pub(super) out: Option<PathBuf>,
}

impl RtlArgs {
    /// With `--rtl` and no option that gives a code, the bundle's own manifest gives the settings.
    pub(super) fn supply_manifest(&self, design: &mut DesignArgs) -> Result<()> {
        (self.rtl.as_deref()).map_or(Ok(()), |bundle| design.default_to(bundle))
    }

    /// Registers the files of `--rtl` as inputs.
    pub(super) fn read(&self, encoder: &dyn Encoder, roles: &mut Roles) -> Result<()> {
        if let Some(bundle) = &self.rtl {
            for path in Sources::of(encoder, Some(bundle))?.paths() {
                roles.read("--rtl", path);
            }
        }
        Ok(())
    }
}
