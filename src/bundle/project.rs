//! The files that other tools' projects read: the constraints and the FuseSoC core.

use polargen_codes::error::Result;
use serde::Serialize;

use super::header::BundleVariables;
use crate::design::Design;
use crate::encoder::Encoder;
use crate::options::Target;
use crate::template::template;

/// The share of the clock period that the constraints leave to the logic outside each port.
pub(crate) const PORT_SHARE_PERCENT: u64 = 20;

#[derive(Serialize)]
struct Constraints {
    period_ns: String,
    /// The part of the period that is left to the logic outside a port.
    port_percent: u64,
    port_ns: String,
}

#[derive(Serialize)]
struct FusesocCore<'a> {
    title: String,
    version: &'static str,
    rtl_files: &'a [String],
}

/// The path and the text of the target's timing constraints.
pub(super) fn constraints(design: &Design) -> Result<(String, String)> {
    let (extension, template) = match design.settings.target {
        Target::Generic | Target::Intel | Target::Gowin | Target::Asic => {
            ("sdc", template!("constraints/clock.sdc"))
        }
        Target::Xilinx => ("xdc", template!("constraints/clock.xdc")),
        Target::Ecp5 => ("lpf", template!("constraints/clock.lpf")),
        Target::Ice40 => ("pcf", template!("constraints/clock.pcf")),
    };
    // Tools keep time in picoseconds. Rounding the period down never asks for less than the given frequency.
    let picoseconds = (1e6 / design.settings.clock_mhz).floor();
    let variables = Constraints {
        period_ns: format!("{:.3}", picoseconds / 1e3),
        port_percent: PORT_SHARE_PERCENT,
        port_ns: format!("{:.3}", picoseconds * PORT_SHARE_PERCENT as f64 / 1e5),
    };
    let text = template.fill(&variables).with(&BundleVariables::of(design));
    Ok((
        format!("constraints/{}.{extension}", design.name.as_str()),
        text.render()?,
    ))
}

pub(super) fn fusesoc(encoder: &dyn Encoder, rtl_files: &[String]) -> Result<String> {
    let variables = FusesocCore {
        title: encoder.describe().title,
        version: env!("CARGO_PKG_VERSION"),
        rtl_files,
    };
    let core = template!("hdl_templates/bundle/fusesoc.core").fill(&variables);
    core.with(&BundleVariables::of(encoder.design())).render()
}
