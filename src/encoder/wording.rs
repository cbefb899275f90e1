//! The phrases in which the kinds of encoder describe themselves.

use polargen_codes::CodewordOrder;
use polargen_codes::code::crc::Crc;
use polargen_codes::code::{Code, Source};
use polargen_codes::error::counted;
use polargen_files::frames::BitOrder;

use crate::design::Design;
use crate::design::memory::{Memory, Usage};
use crate::design::stream::Stream;
use crate::options::{Core, Order, given_flags};

/// The bytes of user text that are shown, which is enough for any file name.
const LONGEST_NAME: usize = 255;

/// A label and its text.
pub(crate) type Fact = (&'static str, String);

/// An encoder in words, for the file headers and for what `gen` prints.
pub(crate) struct Description {
    /// One line, for the FuseSoC core.
    pub(crate) title: String,
    /// What the encoder takes and gives.
    pub(crate) facts: Vec<Fact>,
    pub(crate) speed: String,
    /// What follows the throughput, to say which frames it is for.
    pub(crate) throughput_scope: &'static str,
    pub(crate) storage: Vec<Fact>,
    /// The ports whose meaning is not the usual one.
    pub(crate) port_meanings: &'static [(&'static str, &'static str)],
    /// The keys of the options that this kind sets by itself, and that its "Options" line leaves out.
    pub(crate) implied_options: &'static [&'static str],
}

pub(crate) fn mode(code: &Code) -> &'static str {
    match code.is_systematic() {
        true => "systematic",
        false => "non-systematic",
    }
}

pub(super) fn size(code: &Code) -> String {
    let rate_matching = code.rate_matching();
    let mut parts = vec![format!("N = {}, K = {}", code.n(), code.k())];
    if rate_matching.codeword_order() != CodewordOrder::Natural {
        parts.push(format!("in {} order", rate_matching.codeword_order()));
    }
    if rate_matching.e() < code.n() {
        let verb = if rate_matching.is_punctured() {
            "punctured"
        } else {
            "shortened"
        };
        parts.push(format!("{verb} to E = {}", rate_matching.e()));
    }
    let length = counted(code.codeword_bits(), "bit");
    parts.extend(
        code.pattern()
            .map(|_| format!("sent in a pattern of {length}")),
    );
    parts.join(", ")
}

/// What a code's pattern sends, if it has one.
pub(crate) fn pattern(code: &Code) -> Option<String> {
    let (pattern, e) = (code.pattern()?, code.rate_matching().e());
    let mut counts = vec![0; e];
    pattern.iter().for_each(|&position| counts[position] += 1);
    let [missing, repeated] = [0..1, 2..usize::MAX]
        .map(|range| counts.iter().filter(|count| range.contains(count)).count());
    Some(format!(
        "{}, with {missing} of the {e} positions left out and {repeated} repeated",
        counted(pattern.len(), "bit")
    ))
}

/// The option that makes a codeword something other than the first bits of x, if any of the codes has one.
pub(super) fn rearranging_option(codes: &[Code]) -> Option<&'static str> {
    let any = |test: fn(&Code) -> bool| codes.iter().any(test);
    let options = [
        ("--pattern", any(|code| code.pattern().is_some())),
        (
            "--puncture-to",
            any(|code| code.rate_matching().is_punctured()),
        ),
        (
            "--codeword-order bit-reversed",
            any(|code| !code.sends_prefix()),
        ),
    ];
    given_flags(options).next()
}

pub(crate) fn crc(crc: Crc) -> String {
    let [_, init, xor] = crc.values();
    format!(
        "{} bits, polynomial {crc}, start value {init:#X}, final XOR {xor:#X}",
        crc.degree()
    )
}

/// Where the information set came from.
pub(crate) fn origin(code: &Code) -> String {
    let text = match code.source() {
        Source::List => "a given list".to_owned(),
        Source::Construction {
            construction,
            design_snr,
        } => constructed(&construction.to_string(), *design_snr),
        Source::Imported { how, from, .. } => imported(how, from),
    };
    with_reversal(text, code.is_bit_reversed())
}

pub(crate) fn constructed(construction: &str, design_snr: Option<f64>) -> String {
    let snr = design_snr.map(|snr| format!(" at Eb/N0 = {snr} dB"));
    format!(
        "{} construction{}",
        plain(construction),
        snr.unwrap_or_default()
    )
}

pub(crate) fn imported(option: &str, file: &str) -> String {
    format!("{} \"{}\"", plain(option), plain(file))
}

pub(crate) fn with_reversal(origin: String, is_bit_reversed: bool) -> String {
    origin
        + if is_bit_reversed {
            ", bit-reversed"
        } else {
            ""
        }
}

/// The origin of the information set, and whether there are frozen values.
pub(super) fn source(code: &Code) -> String {
    let has_values = code.frozen_values().contains(&true);
    origin(code)
        + if has_values {
            ", with frozen values"
        } else {
            ""
        }
}

/// User text in a form that stays plain text in a Verilog comment, Tcl, YAML and Markdown. Everything but letters,
/// digits and a few safe marks is percent-encoded.
fn plain(text: &str) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"._-+,= ".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let encoded: String = text.bytes().take(LONGEST_NAME).map(encode).collect();
    // Synthesis tools act on words such as translate_off anywhere in a comment.
    encoded.replace("_off", "%5Foff")
}

/// The range of some counts, such as "4 to 8 beats".
pub(super) fn span(counts: impl Iterator<Item = usize>, noun: &str) -> String {
    let (least, most) = counts.fold((usize::MAX, 0), |(least, most), count| {
        (least.min(count), most.max(count))
    });
    match least < most {
        true => format!("{least} to {}", counted(most, noun)),
        false => counted(most, noun),
    }
}

/// The size of a frame on one of the ports.
pub(super) fn beats(design: &Design, stream: &Stream) -> String {
    let beats = format!(
        "{} of {}",
        span(stream.beats_by_code(), "beat"),
        counted(stream.data_width(), "bit")
    );
    let bytes = stream.bits.iter().map(|bits| bits.div_ceil(8));
    match design.has_byte_streams() {
        true => format!("a packet of {}, in {beats}", span(bytes, "byte")),
        false => beats,
    }
}

/// Describes the output. `limit`, such as "up to ", goes before the size of the codeword.
pub(super) fn output(design: &Design, codes: &[Code], limit: &str) -> String {
    let u = if design.settings.emit_u {
        ", with u on m_axis_tuser"
    } else {
        ""
    };
    let name = if codes.iter().all(Code::sends_prefix) {
        " x"
    } else {
        ""
    };
    format!(
        "the codeword{name}, in {limit}{}{u}",
        beats(design, design.output())
    )
}

pub(crate) fn order(design: &Design) -> String {
    if design.has_byte_streams() {
        let bit = if design.settings.bit_order == BitOrder::MsbFirst {
            "7 - j mod 8"
        } else {
            "j mod 8"
        };
        return format!(
            "byte 0 is sent first, in tdata[7:0]; bit j of the frame is bit {bit} of byte j div 8"
        );
    }
    let first = match design.settings.order {
        Order::Descending => "descending: the highest word is sent first",
        Order::Ascending => "ascending: word 0 is sent first",
    };
    format!(
        "{first}; bit j of word w is bit {}*w + j of the frame",
        design.datapath.p
    )
}

/// The size of the banks, and the cost of any buffers for ascending order and for the order of sending.
pub(super) fn storage(design: &Design) -> Vec<Fact> {
    let is_bank = |memory: &&Memory| {
        design.settings.core != Core::Unrolled
            && !matches!(
                memory.usage,
                Usage::Buffer | Usage::Sending | Usage::Tags | Usage::Table
            )
    };
    let mut parts: Vec<(&str, usize)> = Vec::new();
    for memory in design.memories().filter(is_bank) {
        match parts
            .iter_mut()
            .find(|(other, _)| *other == memory.built_from)
        {
            Some((_, bits)) => *bits += memory.bits(),
            None => parts.push((memory.built_from, memory.bits())),
        }
    }
    let parts = Vec::from_iter(
        parts
            .iter()
            .rev()
            .map(|(kind, bits)| format!("{bits} bits in {kind}")),
    );
    let banks = if parts.is_empty() {
        "none, as a frame is one word".to_owned()
    } else {
        parts.join(", ")
    };

    let cost = |label: &'static str, usage: Usage, cause: &str| {
        let (mut bits, mut cycles) = (0, 0);
        for (input, stage) in design.stages_with_inputs() {
            let buffers = stage.memories.iter().filter(|memory| memory.usage == usage);
            if let own @ 1.. = buffers.map(Memory::bits).sum() {
                (bits, cycles) = (bits + own, cycles + stage.latency(input));
            }
        }
        let latency = counted(cycles, "cycle");
        (bits > 0).then(|| {
            (
                label,
                format!("{cause} costs {bits} bits of memory and {latency} of latency"),
            )
        })
    };
    let mut facts = vec![("banks", banks)];
    facts.extend(cost("buffers", Usage::Buffer, "ascending order"));
    facts.extend(cost("sending", Usage::Sending, "the order of sending"));
    facts
}
