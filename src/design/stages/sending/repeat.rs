//! The stage for a circular buffer. After the first lap of L bits, each bit equals the one that left L bits before it. So
//! the stage feeds its own output back through a delay line, and the shift between the laps is fixed wiring.

use polargen_codes::error::counted;
use serde::Serialize;

use crate::design::memory::{Memory, Ram, Usage};
use crate::design::stage::Stage;
use crate::design::stages::by_code::ByCode;
use crate::design::storage::RamStyle;
use crate::design::stream::Stream;
use crate::design::verilog::{bits_to_count, log2, slices_of};
use crate::options::Target;
use crate::template::rtl;

/// The words that a delay line through the RAM takes at least. A shorter lap is kept in registers.
const LEAST_RAM_WORDS: usize = 4;

/// The wiring for the codes that have one length of lap.
#[derive(Serialize)]
struct LapWiring {
    codes: Vec<usize>,
    about: String,
    /// The parts of two concatenations: a word of a later lap, and the word in which the first lap ends.
    again: Vec<String>,
    closing: Vec<String>,
}

#[derive(Serialize)]
struct RepeatModule {
    p: usize,
    /// The output words that are kept in registers, and the width of the RAM's addresses, which is 0 with no RAM.
    recent_words: usize,
    address_bits: usize,
    /// The width of a count of beats.
    bits: usize,
    laps: Vec<LapWiring>,
    last_beat: String,
    last_lanes: String,
    first_read: String,
    by_code: Vec<ByCode>,
    #[serde(flatten)]
    style: RamStyle,
}

/// The input has one lap of each frame, and `lengths` has the bits of each code's whole frame.
pub(super) fn plan(input: &Stream, lengths: &[usize], target: Target) -> Option<Stage> {
    if input.bits == lengths {
        return None;
    }
    let (p, mut output) = (input.data_width(), input.clone());
    output.bits = lengths.to_vec();
    let further = input.cycles[input.beats() - 1] + 1..;
    let cycles = input
        .cycles
        .iter()
        .copied()
        .chain(further)
        .map(|cycle| cycle + 1);
    output.cycles = cycles.take(output.beats()).collect();

    // The lap of each code, if it goes round more than once.
    let laps = input
        .bits
        .iter()
        .zip(lengths)
        .map(|(&lap, &all)| (lap < all).then_some(lap));
    let laps = Vec::from_iter(laps);
    let (long, short): (Vec<usize>, Vec<usize>) =
        laps.iter().flatten().partition(|&&lap| is_in_ram(lap, p));
    let recent_words = short.iter().map(|lap| lap.div_ceil(p)).max().unwrap_or(1);
    let ram_words = long.iter().map(|lap| (lap / p).next_power_of_two()).max();

    let bits = bits_to_count(output.most_beats());
    let last_beat = ByCode::number(
        "LAST_BEAT",
        "counted from 0",
        bits,
        output.beats_by_code().map(|beats| beats - 1),
    );
    let lanes = lengths
        .iter()
        .map(|length| (0..p).map(|lane| lane <= (length - 1) % p).collect());
    let last_lanes = ByCode::bits(
        "LAST_LANES",
        "the lanes of that beat that are not padding",
        lanes,
    );
    let first_read = ram_words.map(|words| {
        let first = |lap: &usize| (words + LEAST_RAM_WORDS - lap / p % words) % words;
        ByCode::number(
            "FIRST_READ",
            "the read address beside a frame's second word",
            log2(words),
            input.bits.iter().map(first),
        )
    });
    let variables = RepeatModule {
        p,
        recent_words,
        address_bits: ram_words.map_or(0, log2),
        bits,
        laps: wirings(&laps, p, recent_words),
        last_beat: last_beat.of("in_dest"),
        last_lanes: last_lanes.of("code"),
        first_read: first_read
            .as_ref()
            .map_or(String::new(), |first| first.of("in_dest")),
        by_code: [last_beat, last_lanes]
            .into_iter()
            .chain(first_read)
            .collect(),
        style: RamStyle::of_buffer(target),
    };
    let memory = |words: usize| {
        let memory = Memory {
            about: "Circular buffer".to_owned(),
            words,
            width: p,
            built_from: "an array",
            may_be_block: true,
            usage: Usage::Sending,
            ..Memory::default()
        };
        memory.held_in(variables.style, [Ram::new("repeat_laps", "lap", words, p)])
    };
    Some(Stage {
        job: "Goes round the bits again, as a circular buffer".to_owned(),
        caption: format!("to {}", counted(lengths.iter().copied().max()?, "bit")),
        memories: Vec::from_iter(ram_words.map(memory)),
        ..Stage::new(
            "repeat_laps",
            rtl!("sending/repeat").fill(&variables),
            output,
        )
    })
}

fn is_in_ram(lap: usize, p: usize) -> bool {
    lap >= LEAST_RAM_WORDS * p
}

fn wirings(laps: &[Option<usize>], p: usize, recent_words: usize) -> Vec<LapWiring> {
    let mut distinct = laps.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let wiring = |lap: Option<usize>| {
        let again = |lane: usize| match lap {
            Some(lap) if is_in_ram(lap, p) => ("delayed", p + lane - lap % p),
            Some(lap) => ("recent", recent_words * p + lane % lap - lap),
            // Such a word is never sent.
            None => ("recent", lane),
        };
        let closing = |lane: usize| match lap {
            Some(lap) if lap < p => ("in_data", lane % lap),
            Some(lap) if lane > (lap - 1) % p => again(lane),
            _ => ("in_data", lane),
        };
        LapWiring {
            codes: (0..laps.len()).filter(|&code| laps[code] == lap).collect(),
            about: lap.map_or("a single lap".to_owned(), |lap| {
                format!("a lap of {}", counted(lap, "bit"))
            }),
            again: slices_of((0..p).map(again).collect()),
            closing: slices_of((0..p).map(closing).collect()),
        }
    };
    distinct.into_iter().map(wiring).collect()
}
