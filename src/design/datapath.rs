//! The dimensions of the encoder's datapath.

use serde::Serialize;

use super::stream::{Field, Signal, Stream};
use super::verilog::log2;
use crate::options::{Settings, Target};

/// What the core and the logic around it are built for. The fields are variables of their templates.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Datapath {
    /// The bits of a word, which the core encodes in one cycle.
    pub(crate) p: usize,
    pub(super) log_p: usize,
    /// The Verilog range of a word.
    bus: String,
    /// The words of the longest mother code.
    pub(crate) rows: usize,
    pub(crate) log_rows: usize,
    pub(super) log_n: usize,
    /// Whether a frame may have fewer rows than that.
    pub(super) any_length: bool,
    pub(super) emit_u: bool,
    #[serde(skip)]
    pub(super) target: Target,
}

impl Datapath {
    /// `lengths` has each mother length that a frame may have. A code that is shorter than a word fills one row.
    pub(crate) fn new(settings: &Settings, lengths: &[usize]) -> Self {
        let p = settings.parallel;
        let rows = lengths.iter().map(|n| n.div_ceil(p)).max().unwrap_or(1);
        Self {
            p,
            log_p: log2(p),
            bus: format!("[{}:0]", p - 1),
            rows,
            log_rows: log2(rows),
            log_n: log2(rows * p),
            any_length: lengths.iter().any(|n| n.div_ceil(p) != rows),
            emit_u: settings.emit_u,
            target: settings.target,
        }
    }

    /// The longest mother length.
    pub(crate) fn n(&self) -> usize {
        self.rows * self.p
    }

    /// The fields of the stream that leaves the core: x, any u, and the tags of the stream that enters it.
    pub(super) fn coded_fields(&self, input: &Stream) -> Vec<Field> {
        let u = self.emit_u.then_some(Signal::User.of(self.p));
        let words = std::iter::once(Signal::Data.of(self.p)).chain(u);
        words.chain(input.tags()).collect()
    }
}
