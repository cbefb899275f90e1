//! The template engine, set up for Verilog.

use std::sync::LazyLock;

use polargen_codes::error::{Error, Result};
use tera::{Context, Delimiters, Tera};

/// A template that is embedded in the binary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Template {
    pub(crate) path: &'static str,
    pub(crate) text: &'static str,
}

/// Embeds the template at a path from the root of the crate.
macro_rules! template {
    ($($path:expr),+) => {
        $crate::design::verilog::template::Template {
            path: concat!($($path),+),
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $($path),+)),
        }
    };
}
pub(crate) use template;

/// Embeds the template of an RTL file, by its path from `hdl_templates/rtl` with no extension.
macro_rules! rtl {
    ($path:literal) => {
        $crate::design::verilog::template::template!("hdl_templates/rtl/", $path, ".v")
    };
}
pub(crate) use rtl;

/// The templates that others `include`, by their file names with no extension.
const PARTS: &[Template] = &[
    rtl!("parts/by_code"),
    rtl!("parts/core_ports"),
    rtl!("parts/flags"),
    rtl!("parts/hold"),
    rtl!("parts/stage_ports"),
    rtl!("pipeline/admission"),
    rtl!("pipeline/contents"),
    rtl!("pipeline/fields"),
    rtl!("pipeline/intake"),
    rtl!("pipeline/mask_lookup"),
    rtl!("pipeline/outlet"),
    rtl!("pipeline/rom"),
    rtl!("pipeline/spread"),
    rtl!("pipeline/window"),
    rtl!("pipeline/words"),
    rtl!("cores/pair_memory"),
    rtl!("cores/select"),
    rtl!("cores/wavefront"),
    template!("hdl_templates/bundle/parts/beats.md"),
    template!("hdl_templates/bundle/parts/checks.md"),
    template!("hdl_templates/bundle/parts/files.md"),
    template!("hdl_templates/bundle/parts/instance.md"),
    template!("hdl_templates/bundle/parts/stages.md"),
];

impl Template {
    /// Renders the template. Values go between « and », because `{{` is Verilog.
    pub(crate) fn render(self, context: &Context) -> Result<String> {
        static ENGINE: LazyLock<tera::TeraResult<Tera>> = LazyLock::new(|| {
            let mut tera = Tera::new();
            tera.set_delimiters(Delimiters {
                variable_start: "«".into(),
                variable_end: "»".into(),
                ..Delimiters::default()
            })?;
            tera.add_raw_templates(PARTS.iter().map(|part| (part.stem(), part.source())))?;
            Ok(tera)
        });
        let fault =
            |error: &tera::Error| Error::Tool(format!("cannot render {}: {error}", self.path));
        let text = ENGINE
            .as_ref()
            .map_err(fault)?
            .render_str(&self.source(), context, false);
        text.map_err(|error| fault(&error))
    }

    fn stem(self) -> &'static str {
        self.path.rsplit(['/', '.']).nth(1).unwrap_or(self.path)
    }

    /// The text for Tera, in which a line that holds only a `{% tag %}` leaves no line behind.
    fn source(self) -> String {
        let is_tag = |line: &str| {
            let (opens, closes) = (line.starts_with("{%"), line.ends_with("%}"));
            (opens && closes && line.matches("{%").count() == 1) || line.starts_with("{#")
        };
        let lines = self.text.lines();
        lines
            .flat_map(|line| [line, if is_tag(line) { "" } else { "\n" }])
            .collect()
    }
}

/// The fields of `data`, as the variables of a template.
pub(crate) fn context(data: &impl serde::Serialize) -> Result<Context> {
    Context::from_serialize(data)
        .map_err(|error| Error::Tool(format!("cannot prepare a template: {error}")))
}
