//! The timing diagram: one frame through an idle encoder, with its long stretches left out.

use std::collections::BTreeSet;

use polargen_codes::error::counted;

use super::svg::{Align, BLUE, GREY, Picture, WHITE, YELLOW};
use crate::design::Design;
use crate::design::port::CONTROL;
use crate::design::stream::Stream;

/// A diagram of up to this many cycles is drawn without gaps.
const MAX_CYCLES: usize = 24;
const TOP: usize = 36;
const PITCH: usize = 30;
const HEIGHT: usize = 18;

/// The cycle of each beat, counted from the one on which the first input beat is offered.
struct Timeline<'a> {
    /// The cycle of the first transfer on any stream.
    first: usize,
    inputs: &'a [usize],
    outputs: &'a [usize],
}

/// What a signal holds at the rising edge that ends a cycle.
#[derive(Clone, Copy, PartialEq)]
enum Sample {
    Level(bool),
    /// The number of a word in its frame or, for `tkeep`, the number of bytes that are kept.
    Word(usize),
    ControlWord,
    Irrelevant,
}

/// A signal's name, the colour of its words, and its value in each cycle that is drawn.
type Trace = (&'static str, &'static str, Vec<Sample>);

pub(super) fn svg(design: &Design) -> String {
    let timeline = Timeline {
        first: design.first_cycle(),
        inputs: design.input_cycles(),
        outputs: &design.output().cycles,
    };
    let cycles = drawn_cycles(&timeline);
    let traces = traces(design, &timeline, &cycles);

    let digits = cycles.last().map_or(1, |last| last.to_string().len());
    let cell = (14 + 7 * digits).max(32);
    let left = 21 + 7 * traces.iter().map(|trace| trace.0.len()).max().unwrap_or(0);
    let bottom = TOP + PITCH * (traces.len() + 1);
    let mut picture = Picture::default();
    let names = std::iter::once("aclk").chain(traces.iter().map(|trace| trace.0));
    picture.text((left - 10, TOP - 12), Align::Right, "cycle");
    for (row, name) in names.enumerate() {
        picture.text((left - 10, TOP + PITCH * row + 13), Align::Right, name);
    }

    let (mut x, latency) = (left, design.latency());
    let (first_in, first_out, mut start) = (timeline.first, timeline.outputs[0], left);
    for (column, &cycle) in cycles.iter().enumerate() {
        let follows = column > 0 && cycles[column - 1] + 1 == cycle;
        if column > 0 && !follows {
            for row in 0..=traces.len() {
                picture.text((x + 11, TOP + PITCH * row + 12), Align::Centre, "…");
            }
            x += 22;
        }
        picture.text((x + cell / 2, TOP - 12), Align::Centre, &cycle.to_string());
        let (half, end) = (cell / 2, x + cell);
        picture.line(&format!("M{x} {TOP}h{half}v{HEIGHT}H{end}V{TOP}"));
        for (row, (_, colour, values)) in traces.iter().enumerate() {
            let (y, value) = (TOP + PITCH * (row + 1), values[column]);
            match value {
                Sample::Level(high) => {
                    if follows && values[column - 1] == Sample::Level(!high) {
                        picture.line(&format!("M{x} {y}v{HEIGHT}"));
                    }
                    let y = if high { y } else { y + HEIGHT };
                    picture.line(&format!("M{x} {y}H{end}"));
                }
                Sample::Word(word) => {
                    picture.block((x, y), (cell, HEIGHT), colour, &[&word.to_string()]);
                }
                Sample::ControlWord => picture.block((x, y), (cell, HEIGHT), colour, &["W"]),
                Sample::Irrelevant => picture.block((x, y), (cell, HEIGHT), GREY, &[]),
            }
        }
        if cycle == first_in || cycle == first_out {
            picture.dashed(&format!("M{end} {}V{}", TOP + HEIGHT, bottom + 8));
        }
        if cycle == first_in {
            start = end;
        } else if cycle == first_out {
            picture.arrow((start, bottom + 2), (end, bottom + 2));
        }
        x = end;
    }
    let caption = format!("latency: {}", counted(latency, "cycle"));
    picture.text((left + cell, bottom + 22), Align::Left, &caption);
    picture.finish("One frame, with no stalls", (x + 16, bottom + 34))
}

/// The cycles around the first and the last beat of each stream.
fn drawn_cycles(timeline: &Timeline) -> Vec<usize> {
    let mut cycles = BTreeSet::from([timeline.first, timeline.first + 1]);
    for (beats, head) in [(&timeline.inputs, 5), (&timeline.outputs, 3)] {
        let (first, last) = (beats[0], beats[beats.len() - 1]);
        cycles.extend(first.saturating_sub(1)..=last.min(first + head));
        cycles.extend(last.saturating_sub(1)..=last + 1);
    }
    let end = cycles.last().copied().unwrap_or(0);
    // A gap of one cycle would take as much room as the cycle.
    let is_drawn = |&cycle: &usize| {
        end < MAX_CYCLES
            || cycles.contains(&cycle)
            || (cycles.contains(&(cycle + 1)) && cycles.contains(&(cycle - 1)))
    };
    (0..=end).filter(is_drawn).collect()
}

fn traces(design: &Design, timeline: &Timeline, cycles: &[usize]) -> Vec<Trace> {
    use Sample::{ControlWord, Irrelevant, Level, Word};

    let Timeline {
        first,
        inputs,
        outputs,
    } = timeline;
    // The source offers each beat as soon as the one before it is taken.
    let offered =
        |cycle| Some(inputs.partition_point(|&c| c < cycle)).filter(|&b| b < inputs.len());
    let sent = |cycle| outputs.binary_search(&cycle).ok();
    let word = |beats: usize, beat| Word(design.word_of_beat(beats, beat));
    let over =
        |value: &dyn Fn(usize) -> Sample| cycles.iter().map(|&c| value(c)).collect::<Vec<_>>();
    let of_input = |value: &dyn Fn(usize, usize) -> Sample| {
        over(&|cycle| offered(cycle).map_or(Irrelevant, |beat| value(beat, cycle)))
    };
    let of_output = |value: &dyn Fn(usize) -> Sample| over(&|c| sent(c).map_or(Irrelevant, value));

    let with_word = |value, other| over(&|cycle| if cycle == *first { value } else { other });

    let kept = |stream: &Stream, beat: usize| {
        let (width, sent) = (stream.data_width(), beat * stream.data_width());
        Word((stream.bits[0] - sent).min(width).div_ceil(8))
    };

    let mut traces = vec![
        (
            "s_axis_ctrl_tvalid",
            WHITE,
            with_word(Level(true), Level(false)),
        ),
        (
            "s_axis_ctrl_tready",
            WHITE,
            with_word(Level(true), Irrelevant),
        ),
        (
            "s_axis_ctrl_tdata",
            BLUE,
            with_word(ControlWord, Irrelevant),
        ),
        (
            "s_axis_tvalid",
            WHITE,
            over(&|cycle| Level(offered(cycle).is_some())),
        ),
        (
            "s_axis_tready",
            WHITE,
            of_input(&|beat, cycle| Level(inputs[beat] == cycle)),
        ),
        (
            "s_axis_tdata",
            BLUE,
            of_input(&|beat, _| word(inputs.len(), beat)),
        ),
        (
            "s_axis_tkeep",
            BLUE,
            of_input(&|beat, _| kept(&design.input, beat)),
        ),
        (
            "s_axis_tlast",
            WHITE,
            of_input(&|beat, _| Level(beat + 1 == inputs.len())),
        ),
        (
            "m_axis_tvalid",
            WHITE,
            over(&|cycle| Level(sent(cycle).is_some())),
        ),
        ("m_axis_tready", WHITE, over(&|_| Level(true))),
        (
            "m_axis_tdata",
            YELLOW,
            of_output(&|beat| word(outputs.len(), beat)),
        ),
        (
            "m_axis_tkeep",
            YELLOW,
            of_output(&|beat| kept(design.output(), beat)),
        ),
        (
            "m_axis_tlast",
            WHITE,
            of_output(&|beat| Level(beat + 1 == outputs.len())),
        ),
    ];
    traces.retain(|trace| design.input.has_ready() || !trace.0.ends_with("ready"));
    traces.retain(|trace| design.has_byte_streams() || !trace.0.ends_with("keep"));
    traces.retain(|trace| design.has_control() || !trace.0.starts_with(CONTROL));
    traces
}
