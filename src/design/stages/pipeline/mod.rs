//! The pipeline: the encoder proper. Inside, one enable moves the code table, the placer and the
//! core together. From outside it is a stage like any other.

mod place;
mod rom;
mod several;
mod table;

use place::Place;
use polargen_codes::code::Code;
use polargen_codes::error::{Result, counted};
use serde_json::{Value, json};
use table::{Layout, Table};

use crate::design::hardware::Order;
use crate::design::stage::{Field, Stage, Stream, Takes};
use crate::design::verilog::template::rtl;
use crate::design::verilog::{Module, connection};
use crate::design::{Design, cores};

/// What stands before the core.
struct Front {
    table: Option<Table>,
    place: Option<Place>,
    /// For each row of code 0, whether it uses up an input word.
    takes: Vec<bool>,
}

impl Front {
    fn new(design: &Design, layouts: &[Layout], takes_mask: bool) -> Self {
        let (first, p) = (&layouts[0], design.p);
        if !design.packed {
            let table = (takes_mask && !design.runtime_code)
                .then(|| Table::new(design, layouts, Vec::new()));
            return Self {
                table,
                place: None,
                takes: vec![true; design.rows],
            };
        }
        let (table, place, takes) = if design.several {
            let table = several::table(design, layouts);
            let place = Place::of_several(p, table.has_frozen_values);
            (table, place, several::takes(first, p))
        } else {
            let steps = place::schedule(first, p);
            let table = Table::new(design, layouts, place::fields(&steps, p));
            let place = Place::of_one(first.k(), p, table.has_frozen_values);
            (table, place, steps.iter().map(|step| step.take).collect())
        };
        Self {
            table: Some(table),
            place: Some(place),
            takes,
        }
    }

    /// From a row's start to its known bits.
    fn clocks(&self) -> usize {
        self.place.as_ref().map_or(0, |place| place.clocks)
    }
}

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let Some(core) = cores::plan(design)? else {
        return Ok(None);
    };
    let p = design.p;
    let (takes_mask, may_hold) = (!core.mask.is_empty(), core.holds.is_some());
    let layouts: Vec<Layout> = design
        .codes
        .iter()
        .map(|code| Layout::new(design, code))
        .collect();
    let front = Front::new(design, &layouts, takes_mask);
    let held_rows = |layout: &Layout| -> Vec<bool> {
        let is_held = |row| core.holds.is_some_and(|holds| holds(row));
        layout.mask.rchunks(p).map(is_held).collect()
    };

    let (takes, clocks) = timeline(input, &front, core.clocks, &held_rows(&layouts[0]));
    // Where shortening drops no whole word, this is already the output.
    let bits = |(code, layout): (&Code, &Layout)| match code.codeword_bits() {
        e if e + p > layout.mask.len() => e,
        _ => layout.mask.len(),
    };
    let output = Stream {
        fields: design.coded_fields(),
        bits: design.codes.iter().zip(&layouts).map(bits).collect(),
        clocks,
        has_ready: true,
    };

    let ignores_mask = design.runtime_code && !takes_mask;
    let entry = front
        .place
        .as_ref()
        .zip(front.table.as_ref())
        .map(|(place, table)| entry(design, place, table));
    let wired = |field: &Field| {
        connection(
            format!("{}_next", field.name),
            format!("{}_next", field.name),
        )
    };
    let holes = json!({
        "table": front.table,
        "primes": front.table.is_some() && !design.several,
        "takes_mask": takes_mask,
        "may_hold": may_hold,
        "word_has_mask": design.runtime_code && takes_mask,
        "ignores_mask": ignores_mask,
        "in_word": if ignores_mask { "in_data".to_owned() } else { input.payload("in") },
        "word_width": if ignores_mask { p } else { input.width() },
        "out_payload": output.payload("out"),
        "out_width": output.width(),
        "front_en": if may_hold { "en && (core_ready || clear)" } else { "en" },
        "step": if may_hold { "step_due" } else { "step" },
        "fetch": if may_hold { "fetch_due" } else { "fetch" },
        "place_entry": entry.iter().flatten().map(wired).collect::<Vec<_>>(),
    });
    let busy = |layout: &Layout| {
        held_rows(layout)
            .iter()
            .map(|&is_held| 1 + usize::from(is_held))
            .sum()
    };
    let depth = front.clocks() + core.clocks;
    let mut stage = Stage {
        job: format!("Encodes {} a clock", counted(p, "bit")),
        caption: counted(p, "lane"),
        takes: Takes::At(takes),
        busy_clocks: layouts.iter().map(busy).collect(),
        notes: notes(design, input, depth + 1, may_hold && takes_mask),
        ..Stage::new("pipeline", rtl!("stages/pipeline"), holes, output)
    };
    if let Some(table) = &front.table {
        stage.modules.push(match design.several {
            true => several::table_module(design, &layouts, table, depth),
            false => Module::new(
                "table",
                rtl!("pipeline/table"),
                json!({ "table": table, "rom": table.rom }),
            ),
        });
        stage.modules.push(feeder(
            design,
            table,
            front.place.as_ref(),
            &entry.unwrap_or_default(),
            &core.mask,
        ));
    }
    stage.modules.extend(core.modules);
    stage.memories.extend(
        core.memories
            .into_iter()
            .chain(front.table.and_then(|table| table.memory())),
    );
    Ok(Some(stage))
}

/// The fields of the table's entry that the placer keeps.
fn entry(design: &Design, place: &Place, table: &Table) -> Vec<Field> {
    let fields = [
        ("take", usize::from(place.head_bits < design.p)),
        ("load", 1),
        ("index", table.index_bits),
        ("offset", design.log_p),
    ];
    let fields = fields.into_iter().filter(|&(_, width)| width > 0);
    fields.map(|(name, width)| Field { name, width }).collect()
}

/// The module between the table and the core: the placer, or for `aligned` input the masks alone.
fn feeder(
    design: &Design,
    table: &Table,
    place: Option<&Place>,
    entry: &[Field],
    mask: &[cores::Lanes],
) -> Module {
    let start = place.map_or(0, |place| place.clocks);
    let mut lookups = mask.to_vec();
    lookups.iter_mut().for_each(|lanes| lanes.time += start);
    // A lookup reads the index of the clock before.
    let index_clocks = lookups
        .last()
        .map_or(start.saturating_sub(1), |last| last.time);
    let mask = if lookups.is_empty() {
        Value::Null
    } else {
        json!({ "lookups": lookups })
    };
    let Some(place) = place else {
        let holes = json!({ "table": table, "parts": table.parts, "mask": mask, "index_clocks": index_clocks });
        return Module::new("masks", rtl!("pipeline/masks"), holes);
    };
    let declared = |field: &Field| {
        let is_flag = ["take", "load"].contains(&field.name);
        let range = if is_flag {
            String::new()
        } else {
            format!("[{}:0] ", field.width - 1)
        };
        json!({ "name": field.name, "width": field.width, "range": range })
    };
    let holes = json!({
        "table": table,
        "parts": table.parts,
        "mask": mask,
        "place": place,
        "entry": entry.iter().map(declared).collect::<Vec<_>>(),
        "delays": place.delays(table.index_bits, index_clocks),
    });
    let template = if design.several {
        rtl!("pipeline/place_several")
    } else {
        rtl!("pipeline/place")
    };
    Module::new("place", template, holes)
}

/// The clocks on which a lone frame's beats are taken, and those on which its words of x leave.
fn timeline(
    input: &Stream,
    front: &Front,
    core_clocks: usize,
    held_rows: &[bool],
) -> (Vec<usize>, Vec<usize>) {
    // The clocks that the core has held rows for, up to and with each row.
    let add = |sum: &mut usize, &is_held: &bool| {
        *sum += usize::from(is_held);
        Some(*sum)
    };
    let held: Vec<usize> = held_rows.iter().scan(0, add).collect();

    // A held row stops the input too, which by then is some rows ahead of the core.
    let (start, rows) = (input.clocks[0], 0..held.len());
    let done =
        |row: usize| start + 1 + row + row.checked_sub(front.clocks()).map_or(0, |row| held[row]);
    let later = rows.clone().filter(|&row| front.takes[row]).map(done);
    let leaves = rows.map(|row| start + 1 + front.clocks() + core_clocks + row + held[row]);
    (
        std::iter::once(start)
            .chain(later)
            .take(input.beats())
            .collect(),
        leaves.collect(),
    )
}

/// `depth` is the clocks from input to output, and so the most words that are inside.
fn notes(design: &Design, input: &Stream, depth: usize, holds_mixed_words: bool) -> Vec<String> {
    let mut notes = Vec::new();
    let is_fed_by_the_source = design.order == Order::Descending && input.most_beats() > 1;
    if is_fed_by_the_source {
        notes.push(format!(
            "**If the source pauses after it has begun a frame, the output pauses too.** Up to {depth} words \
             of earlier codewords wait inside until the source goes on. So a source must not wait for a \
             codeword once it has begun the next frame."
        ));
    }
    if is_fed_by_the_source && input.beats() < design.rows {
        notes.push("The input is shorter than the output, so `s_axis_tready` falls until the encoder needs the next word.".to_owned());
    }
    if holds_mixed_words && design.p > 1 {
        notes.push("This core takes two clocks for a word that has both an information bit and a frozen bit.".to_owned());
    }
    notes
}
