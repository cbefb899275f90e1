//! The option that says how messages and codewords are stored, shared by `encode`, `sim` and `prove`.

use anyhow::{Context, Result};
use polargen_codes::bits;
use polargen_files::frames::BitOrder;
use polargen_files::frames::Format;

use crate::design::Design;
use crate::options::Input;

pub(super) const NO_DESIGN: &str = "--format beats depends on the hardware options; \
    give the bundle's manifest with --from, in place of the code options";

#[derive(clap::Args)]
#[command(next_help_heading = "Message and codeword files")]
pub(super) struct FormatArgs {
    /// How frames are stored; messages in a NumPy .npy file need no format [default: text]
    #[arg(long, value_enum)]
    format: Option<FormatName>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum FormatName {
    /// One frame per line, in the characters 0 and 1, index 0 first
    Text,
    /// One frame per line, two hexadecimal digits per byte, byte 0 first
    Hex,
    /// Raw binary, with each frame starting on a byte boundary
    Bytes,
    /// Raw binary, with a byte of 0 or 1 for each bit
    Unpacked,
    /// One frame per line, as one hexadecimal number; --bit-order says which end has bit 0
    Number,
    /// One beat per line, as tdata in hexadecimal, for $readmemh
    Beats,
}

impl FormatArgs {
    /// Whether frames are packed in bytes or in a number, so that `--bit-order` applies to the files.
    pub(super) fn is_packed(&self) -> bool {
        matches!(
            self.format,
            Some(FormatName::Hex | FormatName::Bytes | FormatName::Number)
        )
    }

    /// Whether the format is the default one.
    pub(super) fn is_text(&self) -> bool {
        matches!(self.format, None | Some(FormatName::Text))
    }

    /// Whether the format depends on the hardware options.
    pub(super) fn is_beats(&self) -> bool {
        self.format == Some(FormatName::Beats)
    }

    /// Only `beats` needs the design.
    pub(super) fn format(&self, order: BitOrder, design: Option<&Design>) -> Result<Format> {
        Ok(match self.format.unwrap_or(FormatName::Text) {
            FormatName::Text => Format::Text,
            FormatName::Hex => Format::Hex(order),
            FormatName::Bytes => Format::Bytes(order),
            FormatName::Unpacked => Format::Unpacked,
            FormatName::Number => Format::Number(order),
            FormatName::Beats => {
                let design = design.context(NO_DESIGN)?;
                Format::Beats {
                    layout: design.input_layout(),
                    written_width: design.output_layout().width,
                    aligned_bits: (design.settings.input == Input::Aligned)
                        .then(|| design.input.bits[0]),
                }
            }
        })
    }

    /// The content of a file that holds these input frames of `design`.
    pub(super) fn input_file<'a>(
        &self,
        design: &Design,
        order: BitOrder,
        inputs: impl Iterator<Item = &'a [bool]>,
    ) -> Result<Vec<u8>> {
        let (mut format, mut content) = (self.format(order, Some(design))?, Vec::new());
        if let Format::Beats { written_width, .. } = &mut format {
            *written_width = design.input_layout().width;
        }
        inputs.for_each(|bits| format.write_frame(&bits::pack(bits), bits.len(), &mut content));
        Ok(content)
    }
}
