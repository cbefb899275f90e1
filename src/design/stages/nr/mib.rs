//! The stage that makes the payload of the PBCH from a BCCH-BCH message.

use polargen_codes::nr::frame::MAX_CELL;
use polargen_codes::nr::gold;
use polargen_codes::nr::mib::{self, Content, MESSAGE_BITS, MOST_SCRAMBLED, PAYLOAD_BITS};
use serde::Serialize;

use super::build::NrBuild;
use super::config::{self, C_INIT, IS_MIB, SSB_BITS, TIMING};
use crate::design::stage::Stage;
use crate::design::stream::Stream;
use crate::design::verilog::{bits_to_count, hex, hex_where, lines_of, slices_of};
use crate::template::rtl;

/// The cycles from the last word of the message to the first word of the payload.
pub(super) const LATENCY: usize = 2;
/// The frame number chooses one of four parts of the scrambling sequence.
const SEQUENCE_BITS: usize = 4 * MOST_SCRAMBLED;

#[derive(Serialize)]
struct MibModule {
    /// The width of the words, and the number of them in a payload.
    width: usize,
    payload_words: usize,
    sequence_bits: usize,
    /// The sequence for cell 0 and, from its last bit to its first, the bits of the cell that invert each one.
    of_cell_0: String,
    from_cell: Vec<String>,
    /// The parts of concatenations: the payload, and what is XORed onto it for each number of bits of the SSB index.
    interleaved: Vec<String>,
    masks: Vec<Vec<String>>,
}

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    if !build.nr.mib {
        return None;
    }
    let width = input.data_width();
    let of_cell = |cell: u32| Vec::from_iter(gold::sequence(cell).take(SEQUENCE_BITS));
    let (of_cell_0, cell_bits) = (of_cell(0), bits_to_count(MAX_CELL as usize + 1));
    let of_cell_bits = Vec::from_iter((0..cell_bits).map(|bit| of_cell(1 << bit)));
    let row = |place: usize| {
        hex_where(cell_bits, |bit| {
            of_cell_bits[bit][place] != of_cell_0[place]
        })
    };

    // The words are shifted in from the top, so a message of fewer words than a payload does not reach bit 0.
    let first = PAYLOAD_BITS - MESSAGE_BITS.next_multiple_of(width);
    let source = |content: Content| match content {
        Content::Message(place) => ("bits", first + place),
        Content::Sfn(bit) => ("sfn", bit),
        Content::HalfFrame => ("cfg_timing", 0),
        Content::Extra(place) => ("extra", place),
    };
    let mask = |ssb_bits: usize| {
        let mut used = 0;
        let bit = |content| match mib::is_scrambled(content, ssb_bits) {
            true => {
                used += 1;
                ("part", used - 1)
            }
            false => ("CLEAR", 0),
        };
        slices_of(mib::layout().map(bit).to_vec())
    };
    let variables = MibModule {
        width,
        payload_words: PAYLOAD_BITS / width,
        sequence_bits: SEQUENCE_BITS,
        from_cell: lines_of((0..SEQUENCE_BITS).rev().map(row)),
        of_cell_0: hex(&of_cell_0),
        interleaved: slices_of(mib::layout().map(source).to_vec()),
        masks: (0..4).map(mask).collect(),
    };
    let mut output = input.clone();
    if build.has_mib_first() {
        output.bits = vec![PAYLOAD_BITS];
        output.cycles = (input.cycles[input.beats() - 1] + LATENCY..)
            .take(output.beats())
            .collect();
    }
    Some(Stage {
        job: "Adds the timing bits to a MIB, interleaves them, and applies the first scrambling"
            .to_owned(),
        caption: "24 → 32 bits".to_owned(),
        sidebands: config::inputs(build, &[IS_MIB, C_INIT, SSB_BITS, TIMING]),
        ..Stage::new("mib", build.fill(rtl!("nr/mib"), &variables), output)
    })
}

/// For a worked frame that is a MIB: the cycles in which its beats are taken, from cycle `first` on, and the cycle in
/// which the first word of its payload is ready. Nothing holds the beats up, as this stage takes every word.
pub(super) fn cycles(build: &NrBuild, first: usize) -> (Vec<usize>, usize) {
    let (port, width) = (build.port_width, 1 << build.log_payload_width);
    let step = (port / width).max(1);
    let beats = Vec::from_iter((0..MESSAGE_BITS.div_ceil(port)).map(|beat| first + beat * step));
    let last_word = first + MESSAGE_BITS.div_ceil(port.min(width)) - 1 + usize::from(port != width);
    (beats, last_word + LATENCY)
}
