//! The code table and the placer's schedule for several codes.
//!
//! The placer of a single code realigns the message at a fixed bit, and its table is read ahead. Neither is possible
//! when the code changes from frame to frame, so several codes get a wider window and a table that is read late.

use serde::Serialize;

use super::padded::PaddedCode;
use super::table::CodeTable;
use crate::design::datapath::Datapath;
use crate::design::stages::by_code::ByCode;
use crate::design::stages::rom::{self, Column};
use crate::design::verilog::bits_to_count;
use crate::options::Input;
use crate::template::{Filled, rtl};

/// The rows at the start of a frame whose control bits come from logic. Each entry of the ROM holds the control bits
/// of the row that comes this many rows later.
const HEAD_ROWS: usize = 4;

/// For each row of a code in the order of encoding, whether it takes an input word.
///
/// A row sees the two words that have been taken up to and with the next row. So each word is taken as
/// soon as no row to come needs the one that it pushes out.
pub(super) fn takes(code: &PaddedCode, p: usize) -> Vec<bool> {
    let spans = spans(code, p);
    let words = code.k().div_ceil(p);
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
fn spans(code: &PaddedCode, p: usize) -> Vec<std::ops::Range<usize>> {
    let span = |end: &mut usize, row: &[bool]| {
        let top = std::mem::replace(end, *end - row.iter().filter(|&&info| info).count());
        Some(*end..top)
    };
    code.mask.rchunks(p).scan(code.k(), span).collect()
}

/// The position of each row's lowest message bit in the window.
fn offsets(code: &PaddedCode, p: usize) -> Vec<usize> {
    let (takes, words) = (takes(code, p), code.k().div_ceil(p));
    let mut taken = 1;
    let offset = |(row, span): (usize, std::ops::Range<usize>)| {
        // After the last row comes an idle cycle or a first row, and both take a word.
        taken += usize::from(takes.get(row + 1).copied().unwrap_or(true));
        if span.is_empty() {
            0
        } else {
            span.start + taken * p - words * p
        }
    };
    spans(code, p).into_iter().enumerate().map(offset).collect()
}

/// The two bits that are needed as a row starts: whether the next row takes a word, and whether this one is the last.
fn control(takes: &[bool], row: usize) -> [bool; 2] {
    [
        takes.get(row + 1).copied().unwrap_or(true),
        row + 1 == takes.len(),
    ]
}

pub(super) fn table(datapath: &Datapath, codes: &[PaddedCode]) -> CodeTable {
    let p = datapath.p;
    let offsets: Vec<usize> = codes.iter().flat_map(|code| offsets(code, p)).collect();
    let ahead = |bit: usize| -> Column {
        let of_code = |code| {
            let takes = takes(code, p);
            (0..takes.len()).map(move |row| control(&takes, row + HEAD_ROWS)[bit])
        };
        codes.iter().flat_map(of_code).collect()
    };
    let fields = vec![
        ("offset", rom::columns(&offsets, datapath.log_p + 1)),
        ("ahead", vec![ahead(0), ahead(1)]),
    ];
    CodeTable::new(datapath, Input::Packed, codes, fields)
}

#[derive(Serialize)]
struct SharedTableModule {
    dest_bits: usize,
    latency: usize,
    by_code: [ByCode; 2],
}

/// `latency` is the time from the start of a row to its word of x.
pub(super) fn table_module(
    p: usize,
    codes: &[PaddedCode],
    table: &CodeTable,
    latency: usize,
) -> Filled {
    let rows = codes.iter().map(|code| code.mask.len() / p);
    let starts = rows.scan(0, |next, rows| Some(std::mem::replace(next, *next + rows)));
    let head = |code| {
        let takes = takes(code, p);
        (0..HEAD_ROWS)
            .flat_map(|row| control(&takes, row))
            .collect()
    };
    rtl!("pipeline/table_several").fill(&SharedTableModule {
        dest_bits: bits_to_count(codes.len()),
        latency,
        by_code: [
            ByCode::number(
                "FIRST_ROW",
                "its first entry",
                bits_to_count(table.rom.rows),
                starts,
            ),
            ByCode::bits(
                "OPENING",
                "{last, take_next} of its first four rows",
                codes.iter().map(head),
            ),
        ],
    })
}
