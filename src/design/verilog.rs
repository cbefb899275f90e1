//! Verilog as text: modules, widths, literals and lists.

use polargen_codes::error::Result;
use serde::Serialize;

use crate::template::Filled;

/// One module of a design, and so one file.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    /// What follows the design's name and `_` in its name. The top module has none.
    pub(crate) suffix: String,
    body: ModuleBody,
}

#[derive(Clone, Debug)]
enum ModuleBody {
    Template(Filled),
    #[cfg_attr(not(feature = "rust-hdl"), expect(dead_code))]
    Text(String),
}

/// The variables that the template of every module has.
#[derive(Serialize)]
struct ModuleNames<'a> {
    /// That of the top module, which is the prefix of all others.
    name: &'a str,
    module: &'a str,
}

impl Module {
    pub(crate) fn new(suffix: &str, body: Filled) -> Self {
        Self {
            suffix: suffix.to_owned(),
            body: ModuleBody::Template(body),
        }
    }

    /// A module that another generator has written.
    #[cfg(feature = "rust-hdl")]
    pub(crate) fn of_text(suffix: &str, text: String) -> Self {
        Self {
            suffix: suffix.to_owned(),
            body: ModuleBody::Text(text),
        }
    }

    /// Its name in the design whose top module is `top`.
    pub(crate) fn name(&self, top: &str) -> String {
        match self.suffix.as_str() {
            "" => top.to_owned(),
            suffix => format!("{top}_{suffix}"),
        }
    }

    pub(crate) fn render(&self, top: &str) -> Result<String> {
        let module = &self.name(top);
        match self.body.clone() {
            ModuleBody::Template(body) => body.with(&ModuleNames { name: top, module }).render(),
            ModuleBody::Text(text) => Ok(text),
        }
    }
}

/// Some signals that have the same names outside an instance as inside it.
#[derive(Clone, Debug, Serialize)]
pub(super) struct SignalGroup {
    /// Such as `x, u`.
    names: String,
    /// Such as `.x(x), .u(u)`.
    connections: String,
}

impl SignalGroup {
    /// Takes the names that are marked as present.
    pub(super) fn of<const COUNT: usize>(signals: [(&str, bool); COUNT]) -> Self {
        let names = Vec::from_iter(signals.iter().filter(|one| one.1).map(|one| one.0));
        Self {
            connections: Vec::from_iter(names.iter().map(|name| connection(name, name))).join(", "),
            names: names.join(", "),
        }
    }
}

pub(super) fn log2(power_of_two: usize) -> usize {
    power_of_two.ilog2() as usize
}

/// The width of a number that takes `count` values, and at least 1.
pub(super) fn bits_to_count(count: usize) -> usize {
    log2(count.next_power_of_two()).max(1)
}

/// The range of a signal in a declaration, with a space after it, or nothing for one bit.
pub(super) fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}

/// Hexadecimal digits, with `bits[0]` as the lowest bit.
pub(crate) fn hex_digits(bits: &[bool]) -> String {
    let digits = bits.chunks(4).rev().map(|nibble| {
        let value = nibble.iter().rfold(0, |v, &bit| 2 * v + usize::from(bit));
        char::from(b"0123456789abcdef"[value])
    });
    digits.collect()
}

/// A sized hexadecimal literal.
pub(super) fn hex(bits: &[bool]) -> String {
    format!("{}'h{}", bits.len(), hex_digits(bits))
}

/// The literal of `width` bits in which bit j is `member(j)`.
pub(super) fn hex_where(width: usize, member: impl Fn(usize) -> bool) -> String {
    hex(&(0..width).map(member).collect::<Vec<_>>())
}

/// A port and what is wired to it.
pub(super) fn connection(port: impl std::fmt::Display, signal: impl std::fmt::Display) -> String {
    format!(".{port}({signal})")
}

/// Several signals as one, the first in the lowest bits.
pub(super) fn concatenation(mut signals: Vec<String>) -> String {
    signals.reverse();
    match &signals[..] {
        [signal] => signal.clone(),
        _ => format!("{{{}}}", signals.join(", ")),
    }
}

/// The items of a long list, with commas between them, on lines that fit an editor.
pub(super) fn lines_of(items: impl Iterator<Item = String>) -> Vec<String> {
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

/// The lines of a concatenation of these bits of vectors, of which the first is the lowest.
pub(super) fn slices_of(bits: Vec<(&str, usize)>) -> Vec<String> {
    let runs = bits.chunk_by(|low, high| *high == (low.0, low.1 + 1));
    lines_of(runs.rev().map(|run| match (run[0], run.len()) {
        ((vector, bit), 1) => format!("{vector}[{bit}]"),
        ((vector, low), count) => format!("{vector}[{}:{low}]", low + count - 1),
    }))
}
