//! The Verilog files of an encoder.

use polargen_codes::error::Result;
use serde::Serialize;

use super::header::{self, MARK};
use crate::design::top;
use crate::design::verilog::Module;
use crate::encoder::Encoder;
use crate::template::rtl;

/// The path and the text of each RTL file, the top module first. A simulator or a synthesis tool needs nothing else.
pub(crate) struct Rtl(pub(super) Vec<(String, String)>);

#[derive(Serialize)]
struct RtlFile<'a> {
    header: Vec<String>,
    body: &'a str,
    /// Whether a signal has the name of the top module.
    hides_top: bool,
}

impl Rtl {
    pub(crate) fn of(encoder: &dyn Encoder) -> Result<Self> {
        let name = encoder.design().name.as_str();
        let file = |module: Module| {
            let body = module.render(name)?;
            let variables = RtlFile {
                header: match module.suffix.as_str() {
                    "" => header::lines(encoder),
                    _ => vec![format!("Part of {name}. {MARK}.")],
                },
                body: body.trim(),
                hides_top: uses_as_signal(&body, name),
            };
            Ok((
                format!("rtl/{}.v", module.name(name)),
                rtl!("file").fill(&variables).render()?,
            ))
        };
        let files = top::modules(encoder.design()).into_iter().map(file);
        Ok(Self(files.collect::<Result<_>>()?))
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.0.iter()).map(|(path, text)| (path.as_str(), text.as_str()))
    }
}

/// Whether `name` occurs in the Verilog other than as the name of the module.
fn uses_as_signal(body: &str, name: &str) -> bool {
    let code = body.lines().filter(|line| !line.starts_with("module "));
    code.filter_map(|line| line.split("//").next())
        .flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'))
        .any(|word| word == name)
}
