//! The ports of a Verilog module, and the signals that a stage has beside its streams.

use serde::Serialize;

use super::stream::{Field, Signal};
use super::verilog::range;

/// The names of the signals of the control stream start with this. That stream brings a word for each frame.
pub(crate) const CONTROL: &str = "s_axis_ctrl_t";

/// A signal of a stage that belongs to neither of its streams. The top module joins those of the same name, and makes
/// those of the control stream its own ports.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sideband {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) width: usize,
    pub(crate) is_input: bool,
}

impl Sideband {
    /// The control stream, as the stage that takes it sees it.
    pub(super) fn control_stream(bits: usize) -> [Self; 3] {
        [
            ("s_axis_ctrl_tdata", bits, true),
            ("s_axis_ctrl_tvalid", 1, true),
            ("s_axis_ctrl_tready", 1, false),
        ]
        .map(|(name, width, is_input)| Self {
            name,
            about: "",
            width,
            is_input,
        })
    }

    pub(super) fn is_top_port(&self) -> bool {
        self.name.starts_with(CONTROL)
    }

    pub(super) fn port(&self) -> Port {
        Port::new(self.name, self.width, self.is_input)
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Port {
    pub(crate) name: String,
    pub(crate) width: usize,
    pub(crate) is_input: bool,
    /// Whether it is declared with a range.
    is_vector: bool,
    pub(super) direction: &'static str,
    pub(super) range: String,
}

impl Port {
    pub(super) fn new(name: impl Into<String>, width: usize, is_input: bool) -> Self {
        let name = name.into();
        // A payload is a vector even if it has one bit, so that it can be indexed at every width.
        let is_vector = ["data", "user", "keep", "dest", "_tid", "_id"]
            .iter()
            .any(|field| name.ends_with(field));
        Self {
            range: match is_vector {
                true => format!("[{}:0] ", width - 1),
                false => range(width),
            },
            direction: if is_input { "input " } else { "output" },
            is_vector: is_vector || width > 1,
            name,
            width,
            is_input,
        }
    }

    /// The ports of a stream that enters a module or leaves it. Its `ready` goes the other way.
    pub(super) fn of_stream(
        prefix: &str,
        signals: impl Iterator<Item = Field>,
        enters: bool,
    ) -> Vec<Self> {
        let port = |Field { signal, width }| {
            Self::new(
                format!("{prefix}{signal}"),
                width,
                enters != (signal == Signal::Ready),
            )
        };
        signals.map(port).collect()
    }
}
