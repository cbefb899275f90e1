//! Rate matching at P bits per cycle: the sub-block interleaver, bit selection and the channel interleaver.

use polargen_codes::nr::interleavers::{SUBBLOCKS, subblock};
use serde::Serialize;

use crate::design::memory::Ram;
use crate::design::stage::Stage;
use crate::design::stages::nr::NrBuild;
use crate::design::stages::nr::build::array;
use crate::design::stages::nr::config::*;
use crate::design::stages::nr::rom;
use crate::design::stages::nr::timeline::FrameTimeline;
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{Module, bits_to_count, lines_of, log2};
use crate::template::{Template, rtl};

/// The greatest side of the channel interleaver's triangle.
const MOST_SIDE: usize = 128;
const FIFO_WORDS: usize = 32;

#[derive(Serialize)]
struct WideMatchModules {
    /// Each way to make a word of y from two rows `a` and `b` of d, as the lines of a concatenation.
    patterns: Vec<Vec<String>>,
    pattern_bits: usize,
    /// The bits of a queued configuration, and the low bits of a frame's length that travel with its last word.
    config_bits: usize,
    index_bits: usize,
}

/// The two rows of d that word `word` of the circular buffer comes from, and how its lanes are taken from them.
fn sources(n: usize, p: usize, word: usize) -> ([usize; 2], Vec<String>) {
    let size = (n / SUBBLOCKS.len()).min(p);
    let starts = Vec::from_iter(
        (word * p..(word + 1) * p)
            .step_by(size)
            .map(|position| subblock(n, position)),
    );
    let row_a = starts[0] / p;
    let row_b = starts
        .iter()
        .map(|start| start / p)
        .find(|&row| row != row_a);

    // Neighbouring sub-blocks that stay together become one slice.
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for start in starts {
        match runs.last_mut() {
            Some((_, end)) if *end == start && start % p != 0 => *end += size,
            _ => runs.push((start, start + size)),
        }
    }
    let slice = |&(start, end): &(usize, usize)| {
        assert!(
            start / p == row_a || Some(start / p) == row_b,
            "a word of y comes from two rows at most"
        );
        let row = if start / p == row_a { "a" } else { "b" };
        match end - start {
            1 => format!("{row}[{}]", start % p),
            _ => format!("{row}[{}:{}]", (end - 1) % p, start % p),
        }
    };
    (
        [row_a, row_b.unwrap_or(row_a)],
        lines_of(runs.iter().rev().map(slice)),
    )
}

pub(super) fn plan(input: &Stream, build: &NrBuild, timeline: &FrameTimeline) -> Option<Stage> {
    let (p, rows, row_bits) = (
        build.datapath.p,
        build.datapath.rows,
        build.datapath.log_rows,
    );
    let words = |n: usize| (0..n / p).map(move |word| sources(n, p, word));
    let mut patterns = Vec::from_iter(build.lengths().flat_map(words).map(|word| word.1));
    patterns.sort();
    patterns.dedup();
    let pattern_bits = bits_to_count(patterns.len());
    let (subblocks, subblocks_rom) = rom::by_length(
        build,
        ("subblocks", "Sub-block interleaver"),
        &[
            "The sub-block interleaver of Table 5.4.1.1-1, once for each N.".to_owned(),
            format!(
                "Entry N / {p} + w has the two rows of d that word w of y comes from, and above them the number of its pattern."
            ),
        ],
        |n| {
            // A code block lies at the top of its slot.
            let row = |row: usize| (row + rows - n / p, row_bits);
            let number = |pattern| patterns.partition_point(|other| *other < pattern);
            words(n)
                .map(|([a, b], pattern)| vec![row(a), row(b), (number(pattern), pattern_bits)])
                .collect()
        },
    );
    let variables = WideMatchModules {
        patterns,
        pattern_bits,
        config_bits: 14 + build.datapath.log_n - 5 + 1 + 3 * usize::from(build.nr.triangle),
        index_bits: log2(build.port_width.max(2 * p)),
    };
    let fill = |template: Template| build.fill(template, &variables);
    let mut modules = vec![
        Module::new("walk", fill(rtl!("nr/wide/walk"))),
        Module::new("bit_select", fill(rtl!("nr/wide/bit_select"))),
        subblocks,
        Module::new("pack", fill(rtl!("nr/wide/pack"))),
        Module::new("fifo", fill(rtl!("word_fifo"))),
    ];
    // Two rows are read in each cycle, so synthesis makes two copies of the memory.
    let d = Ram::new("bit_select", "d", 4 * rows, p).times(2);
    let mut memories = vec![
        subblocks_rom,
        build.ram("Four coded blocks, once for each read port", d),
    ];
    if build.nr.triangle {
        modules.push(Module::new("triangle", fill(rtl!("nr/wide/triangle"))));
        let about = format!("Ping-pong buffer of the channel interleaver, in {p} banks of one bit");
        let cells = Ram::new("triangle", "cells", 2 * MOST_SIDE * MOST_SIDE / p, 1);
        memories.push(build.ram(&about, cells.times(p)));
    }
    memories.push(array("Queue of configurations", 8, variables.config_bits));
    memories.push(array(
        "Output FIFO",
        FIFO_WORDS,
        p + 1 + variables.index_bits,
    ));

    let output = Stream {
        handshake: Handshake::AxiStream,
        bits: vec![build.code.e()],
        cycles: timeline.output.clone(),
        ..input.clone()
    };
    let wires = [
        BLOCK_BEGINS,
        BLOCK_STARTS,
        E,
        TOP,
        PUNCTURES,
        triangle(build),
        ENDS_FRAME,
        PADS_CODEWORD,
    ];
    Some(Stage {
        job: NrBuild::MATCH_JOB.to_owned(),
        caption: "E bits".to_owned(),
        modules,
        accepts: Handshake::FrameCredit,
        sidebands: [
            inputs(build, &wires),
            outputs(build, &[CODED_LAST_KEEP, CODED_LAST_PART]),
        ]
        .concat(),
        memories,
        ..Stage::new("match", fill(rtl!("nr/wide/match")), output)
    })
}
