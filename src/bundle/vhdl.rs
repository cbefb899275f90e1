//! The VHDL package that declares the encoder as a component.

use polargen_codes::error::Result;
use serde::Serialize;

use super::header::BundleVariables;
use crate::design::{Design, top};
use crate::template::template;

/// The reserved words of VHDL up to IEEE 1076-2019, and the names that the package and the instance rely on.
const TAKEN: &str = "abs access after alias all and architecture array assert assume assume_guarantee attribute \
    begin block body buffer bus case component configuration constant context cover default disconnect downto else \
    elsif end entity exit fairness file for force function generate generic group guarded if impure in inertial \
    inherit inout is label library linkage literal loop map mod nand new next nor not null of on open or others out \
    package parameter port postponed private procedure process property protected pure range record register reject \
    release rem report restrict restrict_guarantee return rol ror select sequence severity shared signal sla sll sra \
    srl strong subtype then to transport type unaffected units until use variable view vmode vpkg vprop vunit wait \
    when while with xnor xor ieee std work std_logic std_logic_vector";

/// The names that a design has in VHDL.
#[derive(Serialize)]
pub(super) struct VhdlNames {
    file: String,
    package: String,
    component: String,
    /// The label of the instance in the datasheet.
    label: String,
}

impl VhdlNames {
    pub(super) fn of(design: &Design) -> Self {
        let (name, ports) = (design.name.as_str(), top::ports_with_clock(design));
        // A name that is not a basic identifier, or that is taken in any letter case, goes between backslashes.
        let identifier = |name: &str| {
            let mut taken = TAKEN.split(' ').chain(ports.iter().map(|port| &*port.name));
            let is_basic = !name.split('_').any(str::is_empty);
            match is_basic && !taken.any(|word| word.eq_ignore_ascii_case(name)) {
                true => name.to_owned(),
                false => format!("\\{name}\\"),
            }
        };
        Self {
            file: format!("vhdl/{name}_pkg.vhd"),
            package: identifier(&format!("{name}_pkg")),
            component: identifier(name),
            label: identifier(&format!("{name}_inst")),
        }
    }
}

/// The path and the text of the package.
pub(super) fn package(design: &Design) -> Result<(String, String)> {
    let names = VhdlNames::of(design);
    let package = template!("hdl_templates/bundle/package.vhd").fill(&names);
    Ok((
        names.file,
        package.with(&BundleVariables::of(design)).render()?,
    ))
}
