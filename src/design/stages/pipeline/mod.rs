//! The pipeline, which does the encoding. Inside it, one enable moves the code table, the placer and the core together.
//! From outside it is a stage like any other.

mod front;
mod padded;
mod place;
mod several;
mod table;

use front::Front;
use padded::PaddedCode;
use polargen_codes::code::Code;
use polargen_codes::error::counted;
use serde::Serialize;

use crate::design::cores::CorePlan;
use crate::design::datapath::Datapath;
use crate::design::stage::{Stage, Takes};
use crate::design::storage;
use crate::design::stream::{Handshake, Signal, Stream};
use crate::design::verilog::{SignalGroup, connection};
use crate::options::{Input, Order, Settings};
use crate::template::rtl;

/// The variables that the pipeline's module shares with the code table and the placer.
#[derive(Serialize)]
struct PipelineStyle {
    packed: bool,
    /// Whether `en` is to be the only wide clock enable.
    one_enable: bool,
}

#[derive(Serialize)]
struct PipelineModule {
    /// Whether it has no enable at all, because the buffers around it never let it stall inside a frame.
    runs_free: bool,
    /// The width of the index that the code table gives, or 0 if there is no table.
    index_bits: usize,
    /// Whether the table is read ahead, and so needs some cycles to start after a reset.
    primes: bool,
    may_hold: bool,
    /// What the input register holds, and its width.
    in_word: String,
    word_width: usize,
    /// Whether the stream brings a mask that the core does not need.
    ignores_mask: bool,
    /// The signals that the input register drives directly, for `aligned` input.
    from_word: &'static str,
    /// The core's inputs and outputs that have a bit for each lane.
    row: SignalGroup,
    coded: SignalGroup,
    /// The connections of the code table's fields to the placer.
    place_entry: Vec<String>,
    /// All that leaves with a word, from the highest bits down, and its width.
    coded_payload: String,
    out_width: usize,
    /// The enable of the table and the placer, and the registers behind `step` and `fetch`. A core that may hold a row
    /// gates all three.
    front_en: &'static str,
    step: &'static str,
    fetch: &'static str,
}

/// If the stream has a mask, `codes` is only the example that the timing is worked out for.
pub(crate) fn plan(
    input: &Stream,
    settings: &Settings,
    datapath: &Datapath,
    codes: &[Code],
    core: CorePlan,
) -> Option<Stage> {
    let p = datapath.p;
    let (takes_mask, may_hold) = (!core.mask.is_empty(), core.holds.is_some());
    let (has_mask, runs_free) = (
        input.has(Signal::User),
        input.handshake == Handshake::DelayedData,
    );
    let padded = Vec::from_iter(
        codes
            .iter()
            .map(|code| PaddedCode::new(code, p, settings.input)),
    );
    let front = Front::new(datapath, settings.input, &padded, takes_mask && !has_mask);
    let held_rows = |code: &PaddedCode| -> Vec<bool> {
        let is_held = |row| core.holds.is_some_and(|holds| holds(row));
        code.mask.rchunks(p).map(is_held).collect()
    };

    let (takes, cycles) = timeline(input, &front, core.latency, &held_rows(&padded[0]));
    // Where shortening drops no whole word, this is already the length of the shortened code.
    let bits = |(code, padded): (&Code, &PaddedCode)| match code.rate_matching().u_bits() {
        e if e + p > padded.mask.len() => e,
        _ => padded.mask.len(),
    };
    let output = Stream {
        fields: datapath.coded_fields(input),
        handshake: if runs_free {
            Handshake::FrameCredit
        } else {
            Handshake::AxiStream
        },
        bits: codes.iter().zip(&padded).map(bits).collect(),
        cycles,
    };

    let ignores_mask = has_mask && !takes_mask;
    let next = |name: &str| connection(format!("{name}_next"), format!("{name}_next"));
    let coded_name = |signal: Signal| match signal {
        Signal::Data => "x".to_owned(),
        Signal::User => "u".to_owned(),
        tag => format!("coded_{tag}"),
    };
    let style = PipelineStyle {
        packed: settings.input == Input::Packed,
        one_enable: storage::has_one_enable(datapath.target) && !runs_free,
    };
    let variables = PipelineModule {
        runs_free,
        index_bits: front.table.as_ref().map_or(0, |table| table.index_bits),
        primes: front.table.is_some() && codes.len() == 1,
        may_hold,
        in_word: if ignores_mask {
            "in_data".to_owned()
        } else {
            input.payload("in")
        },
        word_width: if ignores_mask { p } else { input.width() },
        ignores_mask,
        from_word: if has_mask && takes_mask {
            "{mask, known}"
        } else {
            "known"
        },
        row: SignalGroup::of([("known", true), ("mask", takes_mask)]),
        coded: SignalGroup::of([("x", true), ("u", datapath.emit_u)]),
        place_entry: front
            .kept_fields(datapath)
            .iter()
            .map(|field| next(field.name))
            .collect(),
        coded_payload: Vec::from_iter(
            output
                .fields
                .iter()
                .rev()
                .map(|field| coded_name(field.signal)),
        )
        .join(", "),
        out_width: output.width(),
        front_en: if may_hold {
            "en && (core_ready || clear)"
        } else {
            "en"
        },
        step: if may_hold { "step_due" } else { "step" },
        fetch: if may_hold { "fetch_due" } else { "fetch" },
    };
    let body = rtl!("stages/pipeline")
        .fill(&variables)
        .with(&style)
        .with(datapath);

    let busy = |code: &PaddedCode| {
        held_rows(code)
            .iter()
            .map(|&is_held| 1 + usize::from(is_held))
            .sum()
    };
    let mut notes = Vec::new();
    if settings.order == Order::Descending && input.most_beats() > 1 {
        notes.extend(notes_for_the_source(
            input,
            datapath,
            front.latency() + core.latency + 1,
        ));
    }
    if may_hold && takes_mask && p > 1 {
        notes.push("This core takes two cycles for a word that has both an information bit and a frozen bit.".to_owned());
    }
    let table = front.table.as_ref().and_then(|table| table.memory());
    Some(Stage {
        job: format!("Encodes {} per cycle", counted(p, "bit")),
        caption: counted(p, "lane"),
        accepts: if runs_free {
            Handshake::DelayedData
        } else {
            Handshake::AxiStream
        },
        takes: Takes::At(takes),
        busy_cycles: padded.iter().map(busy).collect(),
        modules: [
            front.modules(datapath, &padded, &core, &style),
            core.modules,
        ]
        .concat(),
        memories: core.memories.into_iter().chain(table).collect(),
        notes,
        ..Stage::new("pipeline", body, output)
    })
}

/// The cycles in which the beats of a lone frame are taken, and those in which its words of x leave.
fn timeline(
    input: &Stream,
    front: &Front,
    core_latency: usize,
    held_rows: &[bool],
) -> (Vec<usize>, Vec<usize>) {
    // The cycles for which the core has held rows, up to and including each row.
    let add = |sum: &mut usize, &is_held: &bool| {
        *sum += usize::from(is_held);
        Some(*sum)
    };
    let held: Vec<usize> = held_rows.iter().scan(0, add).collect();

    // A held row stops the input too, which by then is some rows ahead of the core.
    let (start, rows) = (input.cycles[0], 0..held.len());
    let done =
        |row: usize| start + 1 + row + row.checked_sub(front.latency()).map_or(0, |row| held[row]);
    let later = rows.clone().filter(|&row| front.takes[row]).map(done);
    let leaves = rows.map(|row| start + 1 + front.latency() + core_latency + row + held[row]);
    let taken = std::iter::once(start).chain(later).take(input.beats());
    (taken.collect(), leaves.collect())
}

/// What a source must know if no buffer stands between it and the pipeline. `depth` is the most words that are inside.
fn notes_for_the_source(input: &Stream, datapath: &Datapath, depth: usize) -> Vec<String> {
    let mut notes = vec![format!(
        "**If the source pauses after it has begun a frame, the output pauses too.** Up to {depth} words \
         of earlier codewords wait inside until the source continues. A source must therefore not wait for a \
         codeword once it has begun the next frame."
    )];
    if input.beats() < datapath.rows {
        notes.push("The input is shorter than the output, so `s_axis_tready` falls until the encoder needs the next word.".to_owned());
    }
    notes
}
