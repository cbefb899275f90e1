//! The stage that finds the information set as a threshold on reliability, and puts each code block on it.

use polargen_codes::code::construct::nr5g;
use polargen_codes::nr::interleavers::SUBBLOCKS;
use serde::Serialize;

use super::code_fields::CodeFields;
use super::timing;
use crate::design::memory::Ram;
use crate::design::stage::Stage;
use crate::design::stages::nr::NrBuild;
use crate::design::stages::nr::config::*;
use crate::design::stages::nr::rom;
use crate::design::stages::nr::timeline::FrameTimeline;
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{Module, bits_to_count, log2};
use crate::template::{Template, rtl};

#[derive(Serialize)]
struct WidePlaceModules {
    /// The entries of the reliability sequence that the search takes in each cycle.
    scan_bits: usize,
    log_scan: usize,
    ranges: Vec<IndexRanges>,
    /// For each group of four lanes, the width of the count of the lanes below it.
    start_bits: Vec<usize>,
    /// `block_end` at the width of a position in the buffer.
    widened_end: String,
    /// The cycles from a row's start to the read of its bits, from its mask to its message bits, and from its start to u.
    read_latency: usize,
    spread_latency: usize,
    place_latency: usize,
}

/// The sub-blocks of u that the positions before a border come from, if that border lies in one given sub-block of the
/// circular buffer. They are `..first_end` and `second_start..second_end`, and part of the sub-block after one of these.
#[derive(Serialize)]
struct IndexRanges {
    first_end: usize,
    second_start: usize,
    second_end: usize,
    second_grows: bool,
}

impl IndexRanges {
    fn before(subblock: usize) -> Self {
        let is_whole = |block: &usize| SUBBLOCKS[..subblock].contains(&(*block as u8));
        let (partial, end_from) = (usize::from(SUBBLOCKS[subblock]), |start| {
            (start..).find(|block| !is_whole(block))
        });
        let first_end = end_from(0).unwrap_or_default();
        let second_start = (first_end..SUBBLOCKS.len())
            .find(is_whole)
            .unwrap_or(partial);
        Self {
            first_end,
            second_start,
            second_end: end_from(second_start).unwrap_or_default(),
            second_grows: partial != first_end,
        }
    }
}

pub(super) fn plan(input: &Stream, build: &NrBuild, timeline: &FrameTimeline) -> Option<Stage> {
    let (datapath, scan_bits) = (&build.datapath, timing::scan_bits(build));
    let (p, log_p, log_n) = (datapath.p, datapath.log_p, datapath.log_n);
    let variables = WidePlaceModules {
        scan_bits,
        log_scan: log2(scan_bits),
        ranges: (0..SUBBLOCKS.len()).map(IndexRanges::before).collect(),
        start_bits: (0..p / 4)
            .map(|group| bits_to_count(4 * group + 1))
            .collect(),
        widened_end: match build.place_bits + log_p - 8 {
            0 => "block_end".to_owned(),
            zeros => format!("{{{zeros}'d0, block_end}}"),
        },
        read_latency: log_p + 4,
        spread_latency: timing::spread_latency(build),
        place_latency: timing::place_latency(build),
    };
    let mut inputs = inputs(
        build,
        &[BLOCK_BEGINS, K, E, TOP, PUNCTURES, HAS_PARITY, BY_WEIGHT],
    );
    if build.nr.downlink {
        inputs.extend(self::inputs(build, &[UPLINK]));
    }
    let (wires, fields) = (InnerWires::of(&inputs), CodeFields::new(build));
    let fill = |template: Template| build.fill(template, &variables).with(&wires).with(&fields);

    let words = |numbers: Vec<usize>, each: usize| {
        let entry = |word: &[usize]| word.iter().map(|&number| (number, log_n)).collect();
        numbers.chunks(each).map(entry).collect()
    };
    let (sequence, sequence_rom) = rom::by_length(
        build,
        ("sequence", "Reliability sequence"),
        &[
            "The reliability sequence of Table 5.3.1.2-1, once for each N and from the most reliable index down.".to_owned(),
            format!("Entry (N + r) / {scan_bits} holds the {scan_bits} indices from rank r on, the first in its lowest bits."),
        ],
        |n| words(nr5g::below(n).collect(), scan_bits),
    );
    let (ranks, ranks_rom) = rom::by_length(
        build,
        ("ranks", "Rank of each index"),
        &[
            "The rank of each index in the reliability sequence of its N, where 0 is the most reliable.".to_owned(),
            format!("Entry (N + i) / {p} holds the ranks of the {p} indices from i up, the first in its lowest bits."),
        ],
        |n| {
            let mut ranks = vec![0; n];
            nr5g::below(n).enumerate().for_each(|(rank, index)| ranks[index] = rank);
            words(ranks, p)
        },
    );
    let mut modules = vec![
        Module::new("search", fill(rtl!("nr/wide/search"))),
        Module::new("prefrozen", fill(rtl!("nr/wide/prefrozen"))),
        sequence,
        Module::new("find", fill(rtl!("nr/wide/find"))),
        Module::new("mask", fill(rtl!("nr/wide/mask"))),
        ranks,
        Module::new("spread", fill(rtl!("nr/wide/spread"))),
        Module::new("delay", rtl!("cores/delay").fill(datapath)),
    ];
    modules.extend(
        build
            .nr
            .uplink
            .then(|| Module::new("parity", fill(rtl!("nr/wide/parity")))),
    );

    let fields = datapath.coded_fields(input);
    let output = Stream {
        handshake: Handshake::FrameCredit,
        ..build.stream_of_blocks(fields, build.code.n(), timeline.u)
    };
    Some(Stage {
        job: build.place_job(),
        caption: "info set".to_owned(),
        modules,
        accepts: Handshake::FrameCredit,
        sidebands: [inputs, outputs(build, &[BLOCK_STARTS])].concat(),
        memories: vec![
            sequence_rom,
            ranks_rom,
            build.ram(
                "Four code blocks with their CRCs",
                Ram::new("place", "blocks", 4 << build.place_bits, p),
            ),
        ],
        ..Stage::new("place", fill(rtl!("nr/wide/place")), output)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_ranges_hold_exactly_the_sub_blocks_before_any_border() {
        for border in 0..SUBBLOCKS.len() {
            let ranges = IndexRanges::before(border);
            let mut before =
                Vec::from_iter(SUBBLOCKS[..border].iter().map(|&block| usize::from(block)));
            before.sort();
            let held = (0..ranges.first_end).chain(ranges.second_start..ranges.second_end);
            assert_eq!(Vec::from_iter(held), before, "{border}");
            let growing = if ranges.second_grows {
                ranges.second_end
            } else {
                ranges.first_end
            };
            assert_eq!(growing, usize::from(SUBBLOCKS[border]), "{border}");
        }
    }
}
