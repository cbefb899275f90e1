//! The ROM of a table that has an entry for each row: which bits of an entry it stores, and its contents as Verilog.

use std::collections::HashMap;
use std::ops::Range;

use serde::Serialize;

use crate::design::storage::{self, RomShape};
use crate::design::verilog::{bits_to_count, hex, log2};
use crate::options::Target;

/// Columns for the values on one line of the contents.
const LINE_WIDTH: usize = 96;
const SLICES_PER_LINE: usize = 8;
/// Contents of up to so many bits are one constant, in pieces of a line each.
const MOST_CONSTANT_BITS: usize = 8192;
const PIECE_BITS: usize = 256;
/// Synthesis tools unroll a loop only up to a limit: 4000 steps in Yosys's slang front end, and reportedly 2000 in Gowin's.
const MOST_LOOP_STEPS: usize = 1024;

/// One bit of the entry, for every row in the order of encoding.
pub(super) type Column = Vec<bool>;

/// An output of the table.
#[derive(Debug, Serialize)]
pub(super) struct EntryField {
    name: &'static str,
    /// Its slices from the highest down, a few to a line: tools limit the length of a line.
    lines: Vec<Vec<String>>,
}

#[derive(Clone, Copy)]
enum EntrySlice {
    Constant(bool),
    Stored { high: usize, low: usize },
}

impl EntrySlice {
    fn verilog(&self) -> String {
        match *self {
            Self::Constant(bit) => format!("1'b{}", u8::from(bit)),
            Self::Stored { high, low } if high > low => format!("entry[{high}:{low}]"),
            Self::Stored { low, .. } => format!("entry[{low}]"),
        }
    }
}

/// Finds the columns that must be stored, and where each field gets its bits.
pub(super) fn share_columns<'a>(
    wanted: &'a [(&'static str, Vec<Column>)],
) -> (Vec<EntryField>, Vec<&'a Column>) {
    let (mut stored, mut places, mut fields) = (Vec::new(), HashMap::new(), Vec::new());
    for (name, columns) in wanted {
        let mut slices: Vec<EntrySlice> = Vec::new();
        for column in columns {
            if !column.contains(&!column[0]) {
                slices.push(EntrySlice::Constant(column[0]));
                continue;
            }
            let place = *places.entry(column).or_insert_with(|| {
                stored.push(column);
                stored.len() - 1
            });
            match slices.last_mut() {
                Some(EntrySlice::Stored { high, .. }) if *high + 1 == place => *high = place,
                _ => slices.push(EntrySlice::Stored {
                    high: place,
                    low: place,
                }),
            }
        }
        let slices: Vec<String> = slices.iter().rev().map(EntrySlice::verilog).collect();
        let lines = slices
            .chunks(SLICES_PER_LINE)
            .map(<[String]>::to_vec)
            .collect();
        fields.push(EntryField { name, lines });
    }
    (fields, stored)
}

#[derive(Debug, Serialize)]
pub(super) struct Rom {
    pub(super) rows: usize,
    address_bits: usize,
    /// Bits of an entry.
    pub(super) width: usize,
    #[serde(skip)]
    pub(super) shape: RomShape,
    depth: usize,
    /// Entries in a word.
    group: usize,
    group_bits: usize,
    /// The address of the word that holds the entry of `row`, and that word.
    address: String,
    word: String,
    /// The signal that has the entry which was read.
    output: &'static str,
    /// The attributes of its array, or `None` if it is a `case` statement.
    attributes: Option<&'static str>,
    /// The contents, either as the pieces of a constant from the highest down, or word by word.
    pieces: Vec<String>,
    lines: Vec<String>,
    /// The addresses that each loop fills from the constant.
    loops: Vec<Range<usize>>,
}

impl Rom {
    /// The memory has a power of two of rows, and zeros in those past `used`.
    pub(super) fn new(columns: &[&Column], used: usize, target: Target) -> Self {
        let rows = used.next_power_of_two();
        let shape = storage::for_rom(target, rows, columns.len());
        let (depth, attributes, group) = (shape.depth, shape.attributes, rows / shape.depth);
        let bits = |rows: Range<usize>| -> Vec<bool> {
            rows.flat_map(|row| {
                columns
                    .iter()
                    .map(move |column| column.get(row) == Some(&true))
            })
            .collect()
        };
        let value = |address: usize| hex(&bits(address * group..(address + 1) * group));
        let (mut pieces, mut lines) = (Vec::new(), Vec::new());
        if attributes.is_some() && rows * columns.len() <= MOST_CONSTANT_BITS {
            pieces.extend(bits(0..rows).chunks(PIECE_BITS).rev().map(hex));
        } else {
            let statement_width = shape.assignment(4095, &value(0)).len() + 1;
            let per_line = 1 << log2((LINE_WIDTH / statement_width).max(1));
            let line = |first: usize| {
                let addresses = first..depth.min(first + per_line);
                let statements = addresses.map(|at| shape.assignment(at, &value(at)));
                Vec::from_iter(statements).join(" ")
            };
            lines.extend((0..depth).step_by(per_line).map(line));
        }
        let address = match group {
            1 => "row".to_owned(),
            _ => format!("row[{}:{}]", log2(rows) - 1, log2(group)),
        };
        Self {
            rows,
            address_bits: bits_to_count(rows),
            width: columns.len(),
            shape,
            word: attributes.map_or("addressed".to_owned(), |_| format!("entries[{address}]")),
            address,
            depth,
            group,
            group_bits: log2(group),
            output: if group > 1 { "chosen" } else { "fetched" },
            attributes,
            pieces,
            lines,
            loops: (0..depth)
                .step_by(MOST_LOOP_STEPS)
                .map(|start| start..depth.min(start + MOST_LOOP_STEPS))
                .collect(),
        }
    }
}

/// The low `width` bits of `values`, lowest first.
pub(super) fn columns(values: &[usize], width: usize) -> Vec<Column> {
    let column = |bit: usize| values.iter().map(|value| value >> bit & 1 == 1).collect();
    (0..width).map(column).collect()
}
