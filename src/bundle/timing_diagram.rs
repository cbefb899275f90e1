//! The timing diagram: one frame through an idle encoder, with its long stretches left out.

use std::collections::BTreeSet;

use polargen_codes::error::counted;

use super::svg::{Align, BLUE, GREY, Picture, WHITE, YELLOW};
use crate::design::Design;
use crate::design::frame::word_of_beat;
use crate::design::top::CONTROL;

/// The longest run that is drawn whole.
const MAX_CLOCKS: usize = 24;
const TOP: usize = 36;
const PITCH: usize = 30;
const HEIGHT: usize = 18;

/// The clock of each beat, counted from the one on which the first input beat is offered.
struct Timeline<'a> {
    /// That of the first transfer on any stream.
    first: usize,
    inputs: &'a [usize],
    outputs: &'a [usize],
}

/// What a signal holds at the rising edge that ends a clock.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Level(bool),
    /// The number of a word in its frame.
    Word(usize),
    Irrelevant,
}

/// A signal's name, the colour of its words, and its value in each clock that is drawn.
type Trace = (&'static str, &'static str, Vec<Value>);

pub(super) fn svg(design: &Design) -> String {
    let timeline = Timeline {
        first: design.first_clock(),
        inputs: design.input_clocks(),
        outputs: &design.output().clocks,
    };
    let clocks = drawn_clocks(&timeline);
    let traces = traces(design, &timeline, &clocks);

    let digits = clocks.last().map_or(1, |last| last.to_string().len());
    let cell = (14 + 7 * digits).max(32);
    let left = 21 + 7 * traces.iter().map(|trace| trace.0.len()).max().unwrap_or(0);
    let bottom = TOP + PITCH * (traces.len() + 1);
    let mut picture = Picture::default();
    let names = std::iter::once("aclk").chain(traces.iter().map(|trace| trace.0));
    picture.text((left - 10, TOP - 12), Align::Right, "clock");
    for (row, name) in names.enumerate() {
        picture.text((left - 10, TOP + PITCH * row + 13), Align::Right, name);
    }

    let (mut x, latency) = (left, design.latency());
    let (first_in, first_out, mut start) = (timeline.first, timeline.outputs[0], left);
    for (column, &clock) in clocks.iter().enumerate() {
        let follows = column > 0 && clocks[column - 1] + 1 == clock;
        if column > 0 && !follows {
            for row in 0..=traces.len() {
                picture.text((x + 11, TOP + PITCH * row + 12), Align::Centre, "…");
            }
            x += 22;
        }
        picture.text((x + cell / 2, TOP - 12), Align::Centre, &clock.to_string());
        let (half, end) = (cell / 2, x + cell);
        picture.line(&format!("M{x} {TOP}h{half}v{HEIGHT}H{end}V{TOP}"));
        for (row, (_, colour, values)) in traces.iter().enumerate() {
            let (y, value) = (TOP + PITCH * (row + 1), values[column]);
            match value {
                Value::Level(high) => {
                    if follows && values[column - 1] == Value::Level(!high) {
                        picture.line(&format!("M{x} {y}v{HEIGHT}"));
                    }
                    let y = if high { y } else { y + HEIGHT };
                    picture.line(&format!("M{x} {y}H{end}"));
                }
                Value::Word(word) => {
                    picture.block((x, y), (cell, HEIGHT), colour, &[&word.to_string()]);
                }
                Value::Irrelevant => picture.block((x, y), (cell, HEIGHT), GREY, &[]),
            }
        }
        if clock == first_in || clock == first_out {
            picture.dashed(&format!("M{end} {}V{}", TOP + HEIGHT, bottom + 8));
        }
        if clock == first_in {
            start = end;
        } else if clock == first_out {
            picture.arrow((start, bottom + 2), (end, bottom + 2));
        }
        x = end;
    }
    let caption = format!("latency: {}", counted(latency, "clock"));
    picture.text((left + cell, bottom + 22), Align::Left, &caption);
    picture.finish("One frame, with no stalls", (x + 16, bottom + 34))
}

/// The clocks around the first and the last beat of each stream.
fn drawn_clocks(timeline: &Timeline) -> Vec<usize> {
    let mut clocks = BTreeSet::from([timeline.first, timeline.first + 1]);
    for (beats, head) in [(&timeline.inputs, 5), (&timeline.outputs, 3)] {
        let (first, last) = (beats[0], beats[beats.len() - 1]);
        clocks.extend(first.saturating_sub(1)..=last.min(first + head));
        clocks.extend(last.saturating_sub(1)..=last + 1);
    }
    let end = clocks.last().copied().unwrap_or(0);
    // A gap of one clock would take as much room as the clock.
    let is_drawn = |&clock: &usize| {
        end < MAX_CLOCKS
            || clocks.contains(&clock)
            || (clocks.contains(&(clock + 1)) && clocks.contains(&(clock - 1)))
    };
    (0..=end).filter(is_drawn).collect()
}

fn traces(design: &Design, timeline: &Timeline, clocks: &[usize]) -> Vec<Trace> {
    use Value::{Irrelevant, Level, Word};

    let Timeline {
        first,
        inputs,
        outputs,
    } = timeline;
    // The source offers each beat as soon as the one before it is taken.
    let offered =
        |clock| Some(inputs.partition_point(|&c| c < clock)).filter(|&b| b < inputs.len());
    let sent = |clock| outputs.binary_search(&clock).ok();
    let word = |beats: usize, beat| Word(word_of_beat(design, beats, beat));
    let over =
        |value: &dyn Fn(usize) -> Value| clocks.iter().map(|&c| value(c)).collect::<Vec<_>>();
    let of_input = |value: &dyn Fn(usize, usize) -> Value| {
        over(&|clock| offered(clock).map_or(Irrelevant, |beat| value(beat, clock)))
    };
    let of_output = |value: &dyn Fn(usize) -> Value| over(&|c| sent(c).map_or(Irrelevant, value));

    let with_word = |value, other| over(&|clock| if clock == *first { value } else { other });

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
            "s_axis_tvalid",
            WHITE,
            over(&|clock| Level(offered(clock).is_some())),
        ),
        (
            "s_axis_tready",
            WHITE,
            of_input(&|beat, clock| Level(inputs[beat] == clock)),
        ),
        (
            "s_axis_tdata",
            BLUE,
            of_input(&|beat, _| word(inputs.len(), beat)),
        ),
        (
            "s_axis_tlast",
            WHITE,
            of_input(&|beat, _| Level(beat + 1 == inputs.len())),
        ),
        (
            "m_axis_tvalid",
            WHITE,
            over(&|clock| Level(sent(clock).is_some())),
        ),
        ("m_axis_tready", WHITE, over(&|_| Level(true))),
        (
            "m_axis_tdata",
            YELLOW,
            of_output(&|beat| word(outputs.len(), beat)),
        ),
        (
            "m_axis_tlast",
            WHITE,
            of_output(&|beat| Level(beat + 1 == outputs.len())),
        ),
    ];
    traces.retain(|trace| design.input.has_ready || !trace.0.ends_with("ready"));
    traces.retain(|trace| design.nr.is_some() || !trace.0.starts_with(CONTROL));
    traces
}
