//! A design in words, for file headers and summaries.

use polargen_codes::code::Code;
use polargen_codes::code::crc::Crc;
use polargen_codes::error::counted;
use polargen_files::frames::BitOrder;

use super::manifest::StoredSource;
use crate::design::Design;
use crate::design::hardware::{Core, Order, Target, option_word};
use crate::design::stage::{Memory, Role, Stream};

/// The bytes of user text that are shown: enough for any file name.
const LONGEST_NAME: usize = 255;

/// The lines at the top of the top module and of the bench.
pub(super) fn header(design: &Design) -> Vec<String> {
    let mut rows = facts(design);
    rows.push(("options", options(design)));
    rows.push((
        "rebuild",
        format!("polargen gen --from {}.json", design.name.as_str()),
    ));
    let line = |(label, text): (&str, String)| {
        let (first, rest) = label.split_at(label.len().min(1));
        let label = if label.is_empty() {
            String::new()
        } else {
            format!("{}{rest}:", first.to_uppercase())
        };
        format!("{label:8} {text}")
    };
    [format!("{}.", super::MARK), String::new()]
        .into_iter()
        .chain(rows.into_iter().map(line))
        .collect()
}

/// What the encoder takes and gives, as rows of a label and a text.
fn facts(design: &Design) -> Vec<(&'static str, String)> {
    if let Some(nr) = &design.nr {
        return super::nr::facts(design, nr);
    }
    let mut rows = vec![("code", code(design))];
    if design.several {
        let line = |(number, code): (usize, &Code)| {
            (
                "",
                format!("{number}: {}, from {}", size(code), source(code)),
            )
        };
        rows.extend(design.codes.iter().enumerate().map(line));
    } else if !design.runtime_code {
        rows.push(("set", source(design.code())));
    }
    rows.extend(design.code().crc().map(|check| ("CRC", crc(check))));
    rows.extend([
        ("input", input(design)),
        ("output", output(design)),
        ("order", order(design)),
    ]);
    rows
}

/// What `gen` tells the user. `throughput` is the text of the row that follows the speed.
pub(crate) fn summary(design: &Design, throughput: String) -> Vec<(&'static str, String)> {
    let mut rows = facts(design);
    if let Some(nr) = &design.nr {
        rows.extend([
            ("speed", super::nr::speed(design, nr)),
            ("throughput", throughput),
        ]);
        return rows;
    }
    rows.extend([
        ("speed", speed(design)),
        ("throughput", throughput),
        ("banks", banks(design)),
    ]);
    let is_buffer = |memory: &&Memory| memory.role == Role::Buffer;
    if design.memories().any(|memory| is_buffer(&memory)) {
        let bits: usize = design
            .memories()
            .filter(is_buffer)
            .map(|memory| memory.words * memory.width)
            .sum();
        let buffers = design
            .links()
            .filter(|(_, stage)| stage.memories.iter().any(|memory| is_buffer(&memory)));
        let clocks: usize = buffers
            .map(|(input, stage)| stage.output.clocks[0] - input.clocks[0])
            .sum();
        rows.push((
            "buffers",
            format!(
                "ascending order costs {bits} bits of memory and {clocks} clocks of the latency"
            ),
        ));
    }
    rows
}

fn code(design: &Design) -> String {
    let code = design.code();
    let mode = if code.is_systematic() {
        "systematic"
    } else {
        "non-systematic"
    };
    let size = if design.runtime_code {
        format!("any mask, N = {} to {}", design.p, code.n())
    } else if design.several {
        format!("one of {} by s_axis_tdest", design.codes.len())
    } else {
        size(code)
    };
    format!("{mode} polar code, {size}, x = u * F^(x)n with no bit reversal")
}

pub(super) fn size(code: &Code) -> String {
    let shortened = code
        .is_shortened()
        .then(|| format!(", shortened to E = {}", code.codeword_bits()));
    format!(
        "N = {}, K = {}{}",
        code.n(),
        code.k(),
        shortened.unwrap_or_default()
    )
}

pub(crate) fn crc(crc: Crc) -> String {
    let [_, init, xor] = crc.values();
    format!(
        "{} bits, polynomial {crc}, start value {init:#X}, final XOR {xor:#X}",
        crc.degree(),
    )
}

/// Where the set came from.
pub(crate) fn origin(code: &Code) -> String {
    stated_origin(&StoredSource::of(code), code.is_bit_reversed())
}

/// The same, for what a manifest states.
pub(super) fn stated_origin(source: &StoredSource, is_bit_reversed: bool) -> String {
    let mut text = match source {
        StoredSource::List => "a given list".to_owned(),
        StoredSource::Construction {
            construction,
            design_snr,
        } => {
            let snr = design_snr.map(|snr| format!(" at Eb/N0 = {snr} dB"));
            format!(
                "{} construction{}",
                plain(construction),
                snr.unwrap_or_default()
            )
        }
        StoredSource::File { option, file } => format!("{} \"{}\"", plain(option), plain(file)),
    };
    if is_bit_reversed {
        text += ", bit-reversed";
    }
    text
}

/// The same, and whether there are frozen values.
pub(super) fn source(code: &Code) -> String {
    let has_values = code.frozen_values().contains(&true);
    origin(code)
        + if has_values {
            ", with frozen values"
        } else {
            ""
        }
}

/// User text in a form that stays text in a Verilog comment, Tcl, YAML and Markdown: anything but
/// letters, digits and a few safe marks is percent-encoded.
pub(crate) fn plain(text: &str) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"._-+,= ".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    // Synthesis tools act on words such as these anywhere in a comment.
    text.bytes()
        .take(LONGEST_NAME)
        .map(encode)
        .collect::<String>()
        .replace("_off", "%5Foff")
}

/// The least and the greatest of some counts, with their noun.
fn span(counts: impl Iterator<Item = usize>, noun: &str) -> String {
    let (least, most) = counts.fold((usize::MAX, 0), |(least, most), count| {
        (least.min(count), most.max(count))
    });
    match least < most {
        true => format!("{least} to {}", counted(most, noun)),
        false => counted(most, noun),
    }
}

fn beats(design: &Design, stream: &Stream) -> String {
    let beats = format!(
        "{} of {}",
        span(stream.beats_by_code(), "beat"),
        counted(stream.data_width(), "bit")
    );
    match design.hardware.bus_width {
        Some(_) => format!(
            "a packet of {}, in {beats}",
            span(stream.bits.iter().map(|bits| bits.div_ceil(8)), "byte")
        ),
        None => beats,
    }
}

pub(super) fn input(design: &Design) -> String {
    let beats = beats(design, &design.input);
    if design.runtime_code {
        format!("aligned, with the mask on s_axis_tuser, in up to {beats}")
    } else if design.packed {
        format!(
            "packed: {}, in {beats}",
            span(design.input.bits.iter().copied(), "message bit")
        )
    } else {
        let length = if design.code().is_shortened() {
            "E"
        } else {
            "N"
        };
        format!("aligned: message bits and frozen values in their {length} positions, in {beats}")
    }
}

pub(super) fn output(design: &Design) -> String {
    let limit = if design.runtime_code { "up to " } else { "" };
    let u = if design.emit_u {
        ", with u on m_axis_tuser"
    } else {
        ""
    };
    format!(
        "the codeword x, in {limit}{}{u}",
        beats(design, design.output())
    )
}

pub(super) fn order(design: &Design) -> String {
    let first = match (design.hardware.bus_width, design.order) {
        (Some(_), _) => {
            let bit = if design.hardware.bit_order == BitOrder::MsbFirst {
                "7 - j mod 8"
            } else {
                "j mod 8"
            };
            return format!(
                "byte 0 travels first, in tdata[7:0]; bit j of the frame is bit {bit} of byte j div 8"
            );
        }
        (None, Order::Descending) => "descending: the highest word travels first",
        (None, Order::Ascending) => "ascending: word 0 travels first",
    };
    format!(
        "{first}; bit j of word w is bit {}*w + j of the frame",
        design.p
    )
}

fn speed(design: &Design) -> String {
    let clocks = span(
        (0..design.codes.len()).map(|code| design.clocks_per_frame(code)),
        "clock",
    );
    let which = match design.runtime_code {
        true => format!(
            " of the ({}, {}) code",
            design.code().n(),
            design.code().k()
        ),
        false => String::new(),
    };
    let whose = if design.several { " for code 0" } else { "" };
    format!(
        "{clocks} a frame{which}, first output {} clocks after first input{whose}",
        design.latency()
    )
}

fn banks(design: &Design) -> String {
    let mut parts: Vec<(&str, usize)> = Vec::new();
    for memory in design
        .memories()
        .filter(|memory| !design.is_unrolled && !matches!(memory.role, Role::Buffer | Role::Table))
    {
        match parts
            .iter_mut()
            .find(|(other, _)| *other == memory.built_from)
        {
            Some((_, bits)) => *bits += memory.words * memory.width,
            None => parts.push((memory.built_from, memory.words * memory.width)),
        }
    }
    if parts.is_empty() {
        return "none, as a frame is one word".to_owned();
    }
    let parts = parts
        .iter()
        .rev()
        .map(|(kind, bits)| format!("{bits} bits in {kind}"));
    parts.collect::<Vec<_>>().join(", ")
}

/// The hardware options that differ from their defaults.
pub(super) fn options(design: &Design) -> String {
    let hardware = &design.hardware;
    let mut words = vec![format!("--parallel {}", design.p)];
    let mut add = |given: bool, word: String| words.extend(given.then_some(word));
    add(
        hardware.core != Core::default(),
        format!("--core {}", option_word(hardware.core)),
    );
    add(
        !design.packed && !design.runtime_code,
        "--input aligned".into(),
    );
    add(
        design.order == Order::Ascending && design.nr.is_none(),
        "--order ascending".into(),
    );
    if let Some(width) = hardware.bus_width {
        add(
            true,
            format!(
                "--bus-width {width} --bit-order {}",
                option_word(hardware.bit_order)
            ),
        );
    }
    add(design.emit_u, "--emit-u".into());
    add(design.runtime_code, "--runtime-code".into());
    add(hardware.no_backpressure, "--no-backpressure".into());
    add(
        hardware.target != Target::default(),
        format!("--target {}", option_word(hardware.target)),
    );
    words.join(" ")
}
