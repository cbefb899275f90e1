//! The description and the datasheet of an encoder of the user's own codes, whether they are fixed or not.

use polargen_codes::CodewordOrder;
use polargen_codes::code::Code;
use serde::Serialize;

use super::wording::{self, Description, Fact, span};
use crate::design::Design;
use crate::options::{Input, Order};
use crate::template::{Filled, template};

/// The longest list of indices that is printed in full.
const MAX_LISTED: usize = 64;

/// The parts of the description that differ between fixed codes and a code chosen at run time.
pub(super) struct CodePage<'a> {
    pub(super) design: &'a Design,
    pub(super) codes: &'a [Code],
    /// The codes that the encoder takes, for a file header and for the datasheet.
    pub(super) short_size: String,
    pub(super) which_code: String,
    /// The rows that say where each information set comes from.
    pub(super) set_rows: Vec<Fact>,
    pub(super) input: String,
    pub(super) output: String,
    /// The code that the datasheet's figures are for, if the encoder takes others too.
    pub(super) example: Option<String>,
    /// What follows the cycles per frame and the latency in the summary, to say which frames they are for.
    pub(super) speed_scope: [String; 2],
    pub(super) throughput_scope: &'static str,
    /// The start of the sentence that says where the datasheet's information set comes from.
    pub(super) whose_set: &'static str,
    pub(super) port_meanings: &'static [(&'static str, &'static str)],
    pub(super) implied_options: &'static [&'static str],
}

#[derive(Serialize)]
struct CodeDatasheet<'a> {
    which_code: &'a str,
    input: &'a str,
    output: &'a str,
    example: Option<&'a str>,
    whose_set: &'a str,
    codes: Vec<CodeRow>,
    systematic: bool,
    crc: Option<String>,
    /// Whether the codeword of every code is simply the first bits of x, and whether any is shortened.
    sends_prefix: bool,
    is_shortened: bool,
    is_punctured: bool,
    is_bit_reversed: bool,
    has_pattern: bool,
    /// What the pattern of code 0 sends, and the first indices of x that this code sends.
    pattern_in_words: Option<String>,
    sent_indices: String,
    has_frozen_values: bool,
    /// The first information indices of code 0.
    info_set: String,
    packed: bool,
    ascending: bool,
    in_bits: usize,
    coded_rate: String,
    message_rate: String,
    input_heading: &'static str,
    manifest_extra: &'static str,
}

#[derive(Serialize)]
struct CodeRow {
    size: String,
    source: String,
    message_bits: usize,
    codeword_bits: usize,
    cycles: usize,
}

impl CodePage<'_> {
    pub(super) fn description(self) -> Description {
        let (design, first) = (self.design, &self.codes[0]);
        let mode = wording::mode(first);
        let plain = self
            .codes
            .iter()
            .all(Code::sends_prefix)
            .then_some(" with no bit reversal");
        let code = format!(
            "{mode} polar code, {}, x = u * F^(x)n{}",
            self.short_size,
            plain.unwrap_or_default()
        );
        let mut facts = vec![("code", code)];
        facts.extend(self.set_rows);
        facts.extend(first.crc().map(|crc| ("CRC", wording::crc(crc))));
        facts.extend([
            ("input", self.input),
            ("output", self.output),
            ("order", wording::order(design)),
        ]);
        let cycles = (0..self.codes.len()).map(|code| design.cycles_per_frame(code));
        let [which, whose] = self.speed_scope;
        Description {
            title: format!("Polar encoder with AXI4-Stream ports, N = {}", first.n()),
            facts,
            speed: format!(
                "{} per frame{which}, first output {} cycles after first input{whose}",
                span(cycles, "cycle"),
                design.latency()
            ),
            throughput_scope: self.throughput_scope,
            storage: wording::storage(design),
            port_meanings: self.port_meanings,
            implied_options: self.implied_options,
        }
    }

    pub(super) fn datasheet(&self) -> Filled {
        let (design, codes, first) = (self.design, self.codes, &self.codes[0]);
        let row = |(number, code): (usize, &Code)| CodeRow {
            size: wording::size(code),
            source: wording::source(code),
            message_bits: code.message_bits(),
            codeword_bits: code.codeword_bits(),
            cycles: design.cycles_per_frame(number),
        };
        let rate = |bits: usize| {
            bit_rate(bits as f64 * design.settings.clock_mhz / design.cycles_per_frame(0) as f64)
        };
        let any = |test: fn(&Code) -> bool| codes.iter().any(test);
        let packed = design.settings.input == Input::Packed;
        template!("hdl_templates/bundle/README.md").fill(&CodeDatasheet {
            which_code: &self.which_code,
            input: &self.input,
            output: &self.output,
            example: self.example.as_deref(),
            whose_set: self.whose_set,
            codes: codes.iter().enumerate().map(row).collect(),
            systematic: first.is_systematic(),
            crc: first.crc().map(wording::crc),
            sends_prefix: codes.iter().all(Code::sends_prefix),
            is_shortened: any(Code::is_shortened),
            is_punctured: any(|code| code.rate_matching().is_punctured()),
            is_bit_reversed: any(|code| {
                code.rate_matching().codeword_order() == CodewordOrder::BitReversed
            }),
            has_pattern: any(|code| code.pattern().is_some()),
            pattern_in_words: wording::pattern(first),
            sent_indices: listed(&first.sent_indices()),
            has_frozen_values: any(|code| code.frozen_values().contains(&true)),
            info_set: listed(&first.info_set()),
            packed,
            ascending: design.settings.order == Order::Ascending,
            in_bits: design.input.bits[0],
            coded_rate: rate(first.codeword_bits()),
            message_rate: rate(first.message_bits()),
            input_heading: if packed { "Message bits" } else { "Positions" },
            manifest_extra: " and the information set",
        })
    }
}

fn listed(indices: &[usize]) -> String {
    let first = Vec::from_iter(indices.iter().take(MAX_LISTED).map(usize::to_string));
    first.join(", ")
        + if indices.len() > MAX_LISTED {
            ", …"
        } else {
            ""
        }
}

fn bit_rate(megabits: f64) -> String {
    match megabits {
        ..1.0 => format!("{:.1} kb/s", megabits * 1e3),
        1e3.. => format!("{:.2} Gb/s", megabits / 1e3),
        _ => format!("{megabits:.1} Mb/s"),
    }
}
