//! The differences between the languages that lists are written in, which are mostly their comments.

use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// One line of a stream, so nothing spans lines.
    Line,
    /// Plain text, or a language that the file does not name.
    #[default]
    Any,
    C,
    Python,
    Verilog,
    Vhdl,
    /// Xilinx's memory files.
    Coe,
    /// The files of `$readmemh` and `$readmemb`.
    Mem,
}

#[derive(Clone, Copy, Debug)]
pub struct Syntax {
    pub language: Language,
    /// Whether `ff` is a number.
    pub has_bare_hex: bool,
}

impl Syntax {
    pub const LINE: Self = Self {
        language: Language::Line,
        has_bare_hex: false,
    };

    pub const PLAIN: Self = Self {
        language: Language::Any,
        has_bare_hex: false,
    };

    /// The syntax of a file, from the words that only one language has, or else from its extension.
    pub fn of(path: &Path, text: &str) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let has = |mark: &str| text.contains(mark) || text.contains(&mark.to_uppercase());
        let has_address = || {
            text.lines()
                .any(|line| address(line.trim_start()).is_some())
        };
        let language = match extension.to_lowercase().as_str() {
            "coe" => Language::Coe,
            "vhd" | "vhdl" => Language::Vhdl,
            "c" | "cc" | "cpp" | "cxx" | "h" | "hh" | "hpp" | "inc" => Language::C,
            "py" => Language::Python,
            "v" | "vh" | "sv" | "svh" => Language::Verilog,
            _ if has("memory_initialization_") || has("Memory_Initialization_") => Language::Coe,
            "mem" | "memh" | "memb" | "hex" => Language::Mem,
            _ if (has(":=") && has("constant ")) || has("std_logic") || has("downto") => {
                Language::Vhdl
            }
            _ if text.contains('@') && has_address() => Language::Mem,
            _ => Language::Any,
        };
        Self {
            language,
            has_bare_hex: matches!(language, Language::Coe | Language::Mem),
        }
    }

    /// The mark that ends the block comment at the start of `text`, and the length of its opening.
    pub(super) fn block_comment(
        self,
        text: &str,
        starts_line: bool,
    ) -> Option<(&'static str, usize)> {
        let is_alone = || starts_line && first_line(text).trim_end().len() == 2;
        match text.as_bytes() {
            _ if self.language == Language::Line => None,
            [b'/', b'*', ..] => Some(("*/", 2)),
            [b'%', b'{', ..] if is_alone() => Some(("%}", 2)),
            [b'#', b'{', ..] if is_alone() => Some(("#}", 2)),
            [b'"', b'"', b'"', ..] => Some(("\"\"\"", 3)),
            [b'\'', b'\'', b'\'', ..] => Some(("'''", 3)),
            _ => None,
        }
    }

    /// Whether `text` starts with a comment that runs to the end of its line. `previous` is the
    /// token before it on that line.
    pub(super) fn starts_line_comment(self, text: &str, previous: &str) -> bool {
        use Language::{Any, C, Coe, Python, Verilog, Vhdl};
        // `array([...]) % 16` is an expression, whatever the file is called.
        let is_operator = |length: usize| {
            let operand = first_line(&text[length..]).trim();
            let is_number = operand.parse::<u32>().is_ok() || operand == "N";
            self.language == Any && previous == ")" && is_number
        };
        match (text.as_bytes(), self.language) {
            ([b'#', ..], Verilog) => false,
            ([b'#', ..], C | Any) => !is_directive(text),
            ([b'#', ..], _) => true,
            ([b'%', ..], C | Python | Verilog) | ([b'/', b'/', ..], Python) => previous.is_empty(),
            ([b'%', ..], _) => !is_operator(1),
            ([b'/', b'/', ..], _) => !is_operator(2),
            ([b'-', b'-', ..], Vhdl) => true,
            ([b';', ..], Coe) => previous.is_empty() || previous == ";",
            _ => false,
        }
    }
}

/// Whether `#` starts a line of C's preprocessor, or Verilog's parameters, and so no comment.
fn is_directive(text: &str) -> bool {
    let word = text[1..].split(|c: char| !c.is_ascii_alphabetic()).next();
    let directives = ["define", "if", "ifdef", "ifndef", "elif", "else", "endif"];
    let parameters = text[1..].strip_prefix('(').map(str::trim_start);
    word.is_some_and(|word| directives.contains(&word))
        || parameters.is_some_and(|rest| rest.starts_with("parameter"))
        || text.starts_with("#include \"")
}

/// The address of `@1f`, at the start of `text`.
pub fn address(text: &str) -> Option<usize> {
    let digits = text.strip_prefix('@')?.split_whitespace().next()?;
    usize::from_str_radix(digits, 16).ok()
}

/// The rest of the current line, cut to 256 characters, which is enough for every caller.
pub(super) fn first_line(text: &str) -> &str {
    let end = text.char_indices().enumerate();
    let end = end
        .into_iter()
        .find(|&(count, (_, c))| c == '\n' || count == 256);
    &text[..end.map_or(text.len(), |(_, (at, _))| at)]
}
