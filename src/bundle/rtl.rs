//! The Verilog files of a design.

use polargen_codes::error::Result;
use tera::Context;

use super::describe;
use crate::design::verilog::template::{self, rtl};
use crate::design::{Design, top};

/// The path and the text of each RTL file, the top module first. It is all that a tool needs.
pub(crate) struct Rtl(pub(super) Vec<(String, String)>);

impl Rtl {
    pub(crate) fn of(design: &Design) -> Result<Self> {
        let (name, top) = (design.name.as_str(), top::module(design));
        let mut shared = template::context(design)?;
        let mut files = Vec::new();
        for module in
            std::iter::once(&top).chain(design.stages.iter().flat_map(|stage| &stage.modules))
        {
            let (module_name, header) = match module.suffix.as_str() {
                "" => (name.to_owned(), describe::header(design)),
                suffix => (
                    format!("{name}_{suffix}"),
                    vec![format!("Part of {name}. {}.", super::MARK)],
                ),
            };
            shared.insert("module", &module_name);
            let body = module.render(&shared)?;

            let mut frame = Context::new();
            frame.insert("header", &header);
            frame.insert("hides_top", &uses_as_signal(&body, name));
            frame.insert("body", body.trim());
            files.push((format!("rtl/{module_name}.v"), rtl!("file").render(&frame)?));
        }
        Ok(Self(files))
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
