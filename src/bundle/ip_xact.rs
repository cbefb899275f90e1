//! The IP-XACT component (IEEE 1685-2009), with which Vivado's block design can take the bundle.
//!
//! Vivado needs the file to be named `component.xml`. So each encoder has a folder for it, and several can share a bundle's
//! folder. What the schema leaves open follows components that Vivado's own packager has written.

use polargen_codes::error::Result;
use serde::Serialize;

use super::header::BundleVariables;
use crate::design::port::Port;
use crate::design::{Design, top};
use crate::encoder::Encoder;
use crate::options::Target;
use crate::template::template;

/// Vivado's names for the families from the 7 series on.
const FAMILIES: [&str; 16] = [
    "spartan7",
    "artix7",
    "artix7l",
    "kintex7",
    "kintex7l",
    "virtex7",
    "zynq",
    "kintexu",
    "virtexu",
    "artixuplus",
    "kintexuplus",
    "virtexuplus",
    "virtexuplusHBM",
    "virtexuplus58g",
    "zynquplus",
    "versal",
];

#[derive(Serialize)]
struct Component<'a> {
    title: String,
    version: &'static str,
    interfaces: Vec<Interface>,
    all_ports: &'a [Port],
    rtl_files: &'a [String],
    families: [&'static str; FAMILIES.len()],
}

/// A stream, the clock or the reset.
#[derive(Serialize)]
struct Interface {
    name: &'static str,
    /// The library and the name of AMD's definition of the bus.
    library: &'static str,
    bus: &'static str,
    /// IP-XACT's word for a source or a sink.
    mode: &'static str,
    /// Each signal of that definition, and the port that carries it.
    port_maps: Vec<(String, String)>,
    parameters: Vec<(&'static str, String)>,
}

impl Interface {
    /// The stream whose ports start with this name, if there is one.
    fn stream(name: &'static str, mode: &'static str, ports: &[Port]) -> Option<Self> {
        let port_map = |port: &Port| {
            let signal = port.name.strip_prefix(name)?.strip_prefix("_t")?;
            Some((format!("T{}", signal.to_uppercase()), port.name.clone()))
        };
        let port_maps = Vec::from_iter(ports.iter().filter_map(port_map));
        (!port_maps.is_empty()).then_some(Self {
            name,
            library: "interface",
            bus: "axis",
            mode,
            port_maps,
            parameters: Vec::new(),
        })
    }

    fn signal(
        name: &'static str,
        (bus, signal): (&'static str, &str),
        parameters: Vec<(&'static str, String)>,
    ) -> Self {
        Self {
            name,
            library: "signal",
            bus,
            mode: "slave",
            port_maps: vec![(signal.to_owned(), name.to_owned())],
            parameters,
        }
    }
}

pub(super) fn is_for(design: &Design) -> bool {
    design.settings.target == Target::Xilinx
}

pub(super) fn folder(name: &str) -> String {
    format!("{name}_ip")
}

/// The paths of the component, and of the script that lays out its dialog.
pub(super) fn paths(name: &str) -> [String; 2] {
    ["component.xml", "gui.tcl"].map(|file| format!("{}/{file}", folder(name)))
}

/// The path and the text of each file, if the target has them.
pub(super) fn files(encoder: &dyn Encoder, rtl_files: &[String]) -> Result<Vec<(String, String)>> {
    let design = encoder.design();
    if !is_for(design) {
        return Ok(Vec::new());
    }
    let ports = top::ports_with_clock(design);
    let streams = [
        ("s_axis_ctrl", "slave"),
        ("s_axis", "slave"),
        ("m_axis", "master"),
    ];
    let streams = streams.map(|(name, mode)| Interface::stream(name, mode, &ports));
    let mut interfaces = Vec::from_iter(streams.into_iter().flatten());
    let clocked = Vec::from_iter(interfaces.iter().map(|stream| stream.name)).join(":");
    let associations = vec![
        ("ASSOCIATED_BUSIF", clocked),
        ("ASSOCIATED_RESET", "aresetn".to_owned()),
    ];
    interfaces.extend([
        Interface::signal("aclk", ("clock", "CLK"), associations),
        Interface::signal(
            "aresetn",
            ("reset", "RST"),
            vec![("POLARITY", "ACTIVE_LOW".to_owned())],
        ),
    ]);
    let variables = Component {
        title: encoder.describe().title,
        version: concat!(
            env!("CARGO_PKG_VERSION_MAJOR"),
            ".",
            env!("CARGO_PKG_VERSION_MINOR")
        ),
        interfaces,
        all_ports: &ports,
        rtl_files,
        families: FAMILIES,
    };
    let templates = [
        template!("hdl_templates/bundle/component.xml"),
        template!("hdl_templates/bundle/gui.tcl"),
    ];
    let files = paths(design.name.as_str()).into_iter().zip(templates);
    files
        .map(|(path, template)| {
            let filled = template.fill(&variables).with(&BundleVariables::of(design));
            Ok((path, filled.render()?))
        })
        .collect()
}
