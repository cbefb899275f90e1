//! The files that other tools' projects read: the constraints and the FuseSoC core.

use polargen_codes::error::Result;

use crate::design::Design;
use crate::design::hardware::Target;
use crate::design::verilog::template::template;

/// The path and the text of the target's timing constraints.
pub(super) fn constraints(design: &Design) -> Result<(String, String)> {
    let (extension, template) = match design.hardware.target {
        Target::Generic | Target::Intel => ("sdc", template!("constraints/clock.sdc")),
        Target::Xilinx => ("xdc", template!("constraints/clock.xdc")),
        Target::Ecp5 => ("lpf", template!("constraints/clock.lpf")),
        Target::Ice40 => ("pcf", template!("constraints/clock.pcf")),
    };
    let mhz = design.hardware.clock_mhz;
    // Tools keep time in picoseconds. Rounding down never asks for less than the given clock.
    let picoseconds = (1e6 / mhz).floor();

    let mut context = super::context(design)?;
    context.insert("mhz", &mhz.to_string());
    context.insert("period_ns", &format!("{:.3}", picoseconds / 1e3));
    let path = format!("constraints/{}.{extension}", design.name.as_str());
    Ok((path, template.render(&context)?))
}

pub(super) fn fusesoc(design: &Design, rtl_files: &[String]) -> Result<String> {
    let mut context = super::context(design)?;
    context.insert("version", env!("CARGO_PKG_VERSION"));
    context.insert("rtl_files", rtl_files);
    template!("hdl_templates/bundle/fusesoc.core").render(&context)
}
