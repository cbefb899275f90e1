//! Verilog as text: templates, modules, names and literals.

mod by_code;
mod literal;
pub(crate) mod name;
pub(crate) mod template;

pub(crate) use by_code::ByCode;
pub(crate) use literal::{hex, hex_digits, hex_where};
use polargen_codes::error::Result;
use template::Template;
use tera::Context;

/// One module of a design, and so one file.
#[derive(Debug)]
pub(crate) struct Module {
    /// Its name, after the design's name and `_`.
    pub(crate) suffix: String,
    body: Body,
}

#[derive(Debug)]
enum Body {
    Template(Template, Context),
    #[cfg_attr(not(feature = "rust-hdl"), expect(dead_code))]
    Text(String),
}

impl Module {
    /// A template, whose holes are the fields of `holes` and those of the design.
    pub(crate) fn new(suffix: &str, template: Template, holes: serde_json::Value) -> Self {
        let context = Context::from_serialize(&holes).expect("the holes are a JSON object");
        Self {
            suffix: suffix.to_owned(),
            body: Body::Template(template, context),
        }
    }

    /// Fills one more hole.
    pub(crate) fn fill(&mut self, hole: &'static str, value: &impl serde::Serialize) {
        match &mut self.body {
            Body::Template(_, context) => context.insert(hole, value),
            Body::Text(_) => {}
        }
    }

    /// A module that another generator has written.
    #[cfg(feature = "rust-hdl")]
    pub(crate) fn of_text(suffix: &str, text: String) -> Self {
        Self {
            suffix: suffix.to_owned(),
            body: Body::Text(text),
        }
    }

    /// The module's text. `shared` has the holes that every template of the design may use.
    pub(crate) fn render(&self, shared: &Context) -> Result<String> {
        match &self.body {
            Body::Template(template, holes) => {
                let mut context = shared.clone();
                context.extend(holes.clone());
                template.render(&context)
            }
            Body::Text(text) => Ok(text.clone()),
        }
    }
}

/// The range of a signal in a declaration, with a space after it, or nothing for one bit.
pub(crate) fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}

/// A port and what is wired to it.
pub(crate) fn connection(port: impl std::fmt::Display, signal: impl std::fmt::Display) -> String {
    format!(".{port}({signal})")
}

/// Several signals as one, the first in the lowest bits.
pub(crate) fn concatenation(mut signals: Vec<String>) -> String {
    signals.reverse();
    match &signals[..] {
        [signal] => signal.clone(),
        _ => format!("{{{}}}", signals.join(", ")),
    }
}

/// The items of a long list, with commas between them, on lines that an editor can show.
pub(crate) fn lines_of(items: impl Iterator<Item = String>) -> Vec<String> {
    const COLUMNS: usize = 110;
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < COLUMNS => line.extend([", ", &item]),
            _ => lines.push(item),
        }
    }
    lines
}
