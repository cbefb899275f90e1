//! The code table and the placer's schedule for several codes.
//!
//! One code's placer cuts the message anew at a fixed bit, and its table is read ahead. Neither works
//! when the code changes with the frame, so these have a wider window and a table that is read late.

use serde_json::json;

use super::rom::Column;
use super::table::{self, Layout, Table};
use crate::design::verilog::template::rtl;
use crate::design::verilog::{ByCode, Module};
use crate::design::{Design, bits_to_count};

/// The rows at the start of a frame whose control is logic. Each entry has that of the row so many later.
const HEAD_ROWS: usize = 4;

/// For each row of a code in the order of encoding, whether it takes an input word.
///
/// A row sees the two words that have been taken up to and with the next row. So each word is taken as
/// soon as no row to come needs the one that it pushes out.
pub(super) fn takes(layout: &Layout, p: usize) -> Vec<bool> {
    let spans = spans(layout, p);
    let words = layout.k().div_ceil(p);
    let mut takes = vec![false; spans.len()];
    let mut row = 0;
    for word in 0..words {
        if let Some(leaving) = word.checked_sub(2) {
            // The words come from the highest down, so this row is the last with a bit of that one.
            let lowest_bit = (words - 1 - leaving) * p;
            row = row.max(spans.partition_point(|span| span.start > lowest_bit) + 2);
        }
        takes[row] = true;
        row += 1;
    }
    takes
}

/// The message bits of each row, in the order of encoding.
fn spans(layout: &Layout, p: usize) -> Vec<std::ops::Range<usize>> {
    let span = |end: &mut usize, row: &[bool]| {
        let top = std::mem::replace(end, *end - row.iter().filter(|&&info| info).count());
        Some(*end..top)
    };
    layout.mask.rchunks(p).scan(layout.k(), span).collect()
}

/// The position of each row's lowest message bit in the window.
fn offsets(layout: &Layout, p: usize) -> Vec<usize> {
    let (takes, words) = (takes(layout, p), layout.k().div_ceil(p));
    let mut taken = 1;
    let offset = |(row, span): (usize, std::ops::Range<usize>)| {
        // After the last row comes an idle slot or a first row, and both take a word.
        taken += usize::from(takes.get(row + 1).copied().unwrap_or(true));
        if span.is_empty() {
            0
        } else {
            span.start + taken * p - words * p
        }
    };
    spans(layout, p)
        .into_iter()
        .enumerate()
        .map(offset)
        .collect()
}

/// The two bits that the intake needs when a row is due: whether the next takes a word, and whether it is the last.
fn control(takes: &[bool], row: usize) -> [bool; 2] {
    [
        takes.get(row + 1).copied().unwrap_or(true),
        row + 1 == takes.len(),
    ]
}

pub(super) fn table(design: &Design, layouts: &[Layout]) -> Table {
    let p = design.p;
    let offsets: Vec<usize> = layouts
        .iter()
        .flat_map(|layout| offsets(layout, p))
        .collect();
    let ahead = |bit: usize| -> Column {
        let of_code = |layout| {
            let takes = takes(layout, p);
            (0..takes.len()).map(move |row| control(&takes, row + HEAD_ROWS)[bit])
        };
        layouts.iter().flat_map(of_code).collect()
    };
    let fields = vec![
        ("offset", table::columns(&offsets, design.log_p + 1)),
        ("ahead", vec![ahead(0), ahead(1)]),
    ];
    Table::new(design, layouts, fields)
}

/// `clocks` is the time from a row's start to its word of x.
pub(super) fn table_module(
    design: &Design,
    layouts: &[Layout],
    table: &Table,
    clocks: usize,
) -> Module {
    let rows = layouts.iter().map(|layout| layout.mask.len() / design.p);
    let starts = rows.scan(0, |next, rows| Some(std::mem::replace(next, *next + rows)));
    let head = |layout| {
        let takes = takes(layout, design.p);
        (0..HEAD_ROWS)
            .flat_map(|row| control(&takes, row))
            .collect()
    };
    let holes = json!({
        "table": table,
        "rom": table.rom,
        "clocks": clocks,
        "by_code": [
            ByCode::number("FIRST_ROW", "its first entry", bits_to_count(table.rom.rows), starts),
            ByCode::bits("OPENING", "{last, take_next} of its first four rows", layouts.iter().map(head)),
        ],
    });
    Module::new("table", rtl!("pipeline/table_several"), holes)
}
