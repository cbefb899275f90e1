//! The template engine, set up for Verilog.
//!
//! Templates are in Jinja's language, with values between « and » because `{{` is Verilog. A template gets its
//! variables from the fields of one or more structs. It is an error if it names a variable that none of them has, even
//! in a condition or in a branch that is not taken.

use std::collections::BTreeMap;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value};
use polargen_codes::error::{Error, Result, counted};
use serde::Serialize;

/// A template that is embedded in the binary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Template {
    pub(crate) path: &'static str,
    pub(crate) text: &'static str,
}

/// Embeds the template at a path from the root of the crate.
macro_rules! template {
    ($($path:expr),+) => {
        $crate::template::Template {
            path: concat!($($path),+),
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $($path),+)),
        }
    };
}
pub(crate) use template;

/// Embeds the template of an RTL file, by its path from `hdl_templates/rtl` with no extension.
macro_rules! rtl {
    ($path:literal) => {
        $crate::template::template!("hdl_templates/rtl/", $path, ".v")
    };
}
pub(crate) use rtl;

/// The templates that others `include`, by their file names with no extension.
const PARTS: &[Template] = &[
    rtl!("parts/by_code"),
    rtl!("parts/core_ports"),
    rtl!("parts/delayed"),
    rtl!("parts/flags"),
    rtl!("parts/hold"),
    rtl!("parts/ones_of_four"),
    rtl!("parts/ram"),
    rtl!("parts/stage_ports"),
    rtl!("pipeline/free_running"),
    rtl!("pipeline/contents"),
    rtl!("pipeline/fields"),
    rtl!("pipeline/input_register"),
    rtl!("pipeline/mask_lookup"),
    rtl!("pipeline/skid_buffer"),
    rtl!("pipeline/rom"),
    rtl!("pipeline/spread"),
    rtl!("pipeline/window"),
    rtl!("pipeline/words"),
    rtl!("nr/scrambling_rules"),
    rtl!("sending/frame_ring"),
    rtl!("sending/ping_pong"),
    rtl!("cores/pair_memory"),
    rtl!("cores/pair"),
    rtl!("cores/wavefront"),
    template!("constraints/ports.sdc"),
    template!("hdl_templates/bundle/parts/beats.md"),
    template!("hdl_templates/bundle/parts/checks.md"),
    template!("hdl_templates/bundle/parts/files.md"),
    template!("hdl_templates/bundle/parts/instance.md"),
    template!("hdl_templates/bundle/parts/speed_narrow.md"),
    template!("hdl_templates/bundle/parts/speed_wide.md"),
    template!("hdl_templates/bundle/parts/stages.md"),
];

impl Template {
    /// Gives the template the fields of a struct as its variables.
    pub(crate) fn fill(self, variables: &impl Serialize) -> Filled {
        let empty = Filled {
            template: self,
            variables: BTreeMap::new(),
        };
        empty.with(variables)
    }

    /// The text for the engine. Each `include` is replaced by its part, so that the part's names are checked too,
    /// and a line that holds only a `{% tag %}` leaves no line in the output.
    fn source(self) -> String {
        let stem = |part: &Self| part.path.rsplit(['/', '.']).nth(1);
        let expand = |line: &str| {
            let included = line.strip_prefix("{% include \"");
            let included = included.and_then(|rest| rest.strip_suffix("\" %}"));
            if let Some(part) = PARTS.iter().find(|part| stem(part) == included) {
                return part.source();
            }
            let is_tag = line.starts_with("{%") && line.ends_with("%}");
            match (is_tag && line.matches("{%").count() == 1) || line.starts_with("{#") {
                true => line.to_owned(),
                false => format!("{line}\n"),
            }
        };
        self.text.lines().map(expand).collect()
    }
}

/// A template with its variables.
#[derive(Clone, Debug)]
pub(crate) struct Filled {
    template: Template,
    variables: BTreeMap<String, Value>,
}

impl Filled {
    /// Adds the fields of a further struct.
    pub(crate) fn with(mut self, variables: &impl Serialize) -> Self {
        let fields = Value::from(Serde(variables));
        for key in fields.try_iter().into_iter().flatten() {
            let value = fields.get_item(&key).unwrap_or_default();
            self.variables.insert(key.to_string(), value);
        }
        self
    }

    pub(crate) fn render(&self) -> Result<String> {
        let fault =
            |reason: String| Error::Tool(format!("cannot render {}: {reason}", self.template.path));
        let describe = |error: minijinja::Error| fault(error.to_string());
        let mut syntax = SyntaxConfig::builder();
        syntax
            .variable_delimiters("«", "»")
            .keep_trailing_newline(true);
        let mut engine = Environment::new();
        engine.set_syntax(syntax.build().map_err(describe)?);
        engine.add_filter("cycles", |count: usize| counted(count, "cycle"));
        engine.set_undefined_behavior(UndefinedBehavior::Strict);

        let source = self.template.source();
        let template = engine.template_from_str(&source).map_err(describe)?;
        let variables = Value::from(self.variables.clone());
        let mut names = template.undeclared_variables(true).into_iter();
        match names.find(|name| name != "range" && !has(&variables, name)) {
            Some(name) => Err(fault(format!("it uses `{name}`, which it is not given"))),
            None => template.render(variables).map_err(describe),
        }
    }
}

/// Whether a name such as `rom.width` is among the variables. The fields of a `None` cannot be checked.
fn has(variables: &Value, name: &str) -> bool {
    let field = |value: Value, field: &str| match value.is_none() {
        true => Some(value),
        false => value
            .get_attr(field)
            .ok()
            .filter(|found| !found.is_undefined()),
    };
    name.split('.').try_fold(variables.clone(), field).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Serialize)]
    struct Bank {
        is_deep: bool,
    }

    #[derive(Serialize)]
    struct Variables {
        bank: Bank,
        banks: [Bank; 1],
    }

    fn render(text: &'static str) -> Result<String> {
        let (bank, banks) = (Bank { is_deep: false }, [Bank { is_deep: true }]);
        let template = Template { path: "test", text };
        template.fill(&Variables { bank, banks }).render()
    }

    #[test]
    fn a_line_with_only_a_tag_leaves_no_line_behind() {
        let text = "{% for one in banks %}\n{{«\"a\" if one.is_deep else \"b\"»}}\n{% endfor %}\n";
        assert_eq!(render(text).unwrap(), "{{a}}\n");
    }

    #[test]
    fn a_name_that_the_struct_lacks_is_an_error_wherever_it_stands() {
        for text in [
            "«bnak»",
            "{% if bnak %}{% endif %}",
            "{% if bank.is_depe %}{% endif %}",
            "«1 if bnak else 2»",
            "{% if bank.is_deep %}«bnak»{% endif %}",
            "{% if bank.is_deep and bank.is_depe %}{% endif %}",
            "{% for one in banks %}{% if one.is_depe %}{% endif %}{% endfor %}",
            "{% if bank.is_deep %}\n{% include \"core_ports\" %}\n{% endif %}",
        ] {
            assert!(render(text).is_err(), "{text}");
        }
    }
}
