//! The option that says how messages and codewords are stored, shared by `encode` and `sim`.

use crate::design::Design;
use crate::design::hardware::BitOrder;
use crate::files::frames::{self, Format};

#[derive(clap::Args)]
#[command(next_help_heading = "Message and codeword files")]
pub(super) struct FormatArgs {
    /// How frames are stored [default: text]
    #[arg(long, value_enum)]
    format: Option<Kind>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// A frame a line, in the characters 0 and 1, index 0 first
    Text,
    /// A frame a line, two hexadecimal digits a byte, byte 0 first
    Hex,
    /// Raw, with each frame starting on a byte
    Bytes,
}

impl FormatArgs {
    /// Whether frames are stored in bytes, which have a bit order.
    pub(super) fn is_packed(&self) -> bool {
        matches!(self.format, Some(Kind::Hex | Kind::Bytes))
    }

    pub(super) fn format(&self, order: BitOrder) -> Format {
        match self.format {
            Some(Kind::Hex) => Format::Hex(order),
            Some(Kind::Bytes) => Format::Bytes(order),
            Some(Kind::Text) | None => Format::Text,
        }
    }

    /// The content of a file that holds these input frames of `design`.
    pub(super) fn input_file<'a>(
        &self,
        _design: &Design,
        order: BitOrder,
        inputs: impl Iterator<Item = &'a [bool]>,
    ) -> anyhow::Result<Vec<u8>> {
        let (format, mut content) = (self.format(order), Vec::new());
        inputs.for_each(|bits| format.spell(&frames::pack(bits), bits.len(), &mut content));
        Ok(content)
    }
}
