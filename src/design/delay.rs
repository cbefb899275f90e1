//! A signal that follows another by some enabled cycles. The template `delayed` makes it a wire, a register or an
//! instance of the module `delay`, whichever it needs.

use serde::Serialize;

use super::verilog::{Module, range};
use crate::template::rtl;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Delayed {
    pub(super) name: String,
    source: String,
    cycles: usize,
    range: String,
    parameters: String,
}

impl Delayed {
    /// A word, in a module that has the parameter `P`.
    pub(super) fn word(name: impl Into<String>, source: impl Into<String>, cycles: usize) -> Self {
        Self {
            name: name.into(),
            source: source.into(),
            cycles,
            range: "[P-1:0] ".to_owned(),
            parameters: format!(".CYCLES({cycles})"),
        }
    }

    /// The same signal with `width` bits.
    pub(super) fn of_width(self, width: usize) -> Self {
        Self {
            range: range(width),
            parameters: format!("{}, .WIDTH({width})", self.parameters),
            ..self
        }
    }

    /// The same, declared as a vector even if it has one bit.
    pub(super) fn of_vector(self, width: usize) -> Self {
        Self {
            range: format!("[{}:0] ", width - 1),
            ..self.of_width(width)
        }
    }

    pub(super) fn needs_module(&self) -> bool {
        self.cycles > 1
    }
}

/// The module `delay`, whose default width is a word of `p` bits.
pub(super) fn module(p: usize) -> Module {
    #[derive(Serialize)]
    struct DelayModule {
        p: usize,
    }
    Module::new("delay", rtl!("cores/delay").fill(&DelayModule { p }))
}
