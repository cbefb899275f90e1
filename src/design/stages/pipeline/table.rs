//! The code table: a ROM with an entry for each row, and a dictionary that turns an entry's index into the row's mask.

use std::collections::BTreeSet;

use polargen_codes::error::counted;
use serde::Serialize;

use super::padded::PaddedCode;
use super::place;
use crate::design::datapath::Datapath;
use crate::design::memory::Memory;
use crate::design::stages::rom::{self, Column, EntryField, Rom, columns};
use crate::design::verilog::{bits_to_count, hex, log2};
use crate::options::Input;

/// The dictionary is logic. With more distinct masks than this, the ROM holds the masks themselves.
const MAX_WORDS: usize = 256;

#[derive(Debug, Serialize)]
pub(super) struct CodeTable {
    /// How many distinct masks the code has, in words.
    distinct: String,
    /// Whether `index` is the mask itself, with no dictionary.
    direct: bool,
    pub(super) index_bits: usize,
    pub(super) has_frozen_values: bool,
    /// What the dictionary gives: the mask, and for `packed` input each level of the placer's hops and any frozen values.
    pub(super) parts: Vec<TablePart>,
    fields: Vec<EntryField>,
    pub(super) rom: Rom,
}

/// A function from the index to a word.
#[derive(Debug, Serialize)]
pub(super) struct TablePart {
    name: String,
    number: usize,
    about: String,
    /// Its value for each index. It is empty if there is no dictionary.
    words: Vec<String>,
}

/// The name of a part, what it is, and its bits for each of the code's words.
type PartBits = (String, String, Vec<Vec<bool>>);

impl CodeTable {
    /// Builds the table of these codes, one after the other. `fields` are those of an entry beside its index.
    pub(super) fn new(
        datapath: &Datapath,
        form: Input,
        codes: &[PaddedCode],
        fields: Vec<(&'static str, Vec<Column>)>,
    ) -> Self {
        let p = datapath.p;
        let has_frozen_values = codes.iter().any(|code| code.frozen.contains(&true));
        let rows = codes
            .iter()
            .flat_map(|code| code.mask.rchunks(p).zip(code.frozen.rchunks(p)));
        let rows: Vec<RowPattern> = rows.collect();
        let words: Vec<RowPattern> = BTreeSet::from_iter(rows.iter().copied())
            .into_iter()
            .collect();
        let indices: Vec<usize> = rows
            .iter()
            .map(|row| words.partition_point(|word| word < row))
            .collect();

        let mut parts = vec![(
            "info".to_owned(),
            "the information lanes".to_owned(),
            words.iter().map(|word| word.0.to_vec()).collect(),
        )];
        if form == Input::Packed {
            parts.extend(hop_parts(&words, p));
        }
        if has_frozen_values {
            let values = words.iter().map(|word| word.1.to_vec()).collect();
            parts.push(("frozen".to_owned(), "the frozen values".to_owned(), values));
        }

        let direct = words.len() > MAX_WORDS;
        let index_columns: Vec<Column> = if direct {
            let column = |words: &[Vec<bool>], lane: usize| -> Column {
                indices.iter().map(|&index| words[index][lane]).collect()
            };
            let lanes = parts.iter().map(|(_, _, words)| (words, 0..p));
            lanes
                .flat_map(|(words, lanes)| lanes.map(|lane| column(words, lane)))
                .collect()
        } else {
            columns(&indices, bits_to_count(words.len()))
        };

        let index_bits = index_columns.len();
        let mut wanted = vec![("index", index_columns)];
        wanted.extend(fields);
        let (fields, stored) = rom::share_columns(&wanted);

        let listed = |(number, (name, about, words)): (usize, PartBits)| TablePart {
            name,
            number,
            about,
            words: words.iter().filter(|_| !direct).map(|w| hex(w)).collect(),
        };
        Self {
            distinct: counted(words.len(), "distinct mask"),
            direct,
            index_bits,
            has_frozen_values,
            parts: parts.into_iter().enumerate().map(listed).collect(),
            fields,
            rom: Rom::new(&stored, rows.len(), datapath.target),
        }
    }

    /// Its ROM, unless every row is the same.
    pub(super) fn memory(&self) -> Option<Memory> {
        let (rom, about) = (&self.rom, format!("Code table, with {}", self.distinct));
        (rom.width > 0).then(|| Memory::table(about, rom.rows, rom.width, &rom.shape))
    }
}

/// The mask and the frozen values of a row.
type RowPattern<'a> = (&'a [bool], &'a [bool]);

/// A part for each level of the spreading network.
fn hop_parts(words: &[RowPattern], p: usize) -> Vec<PartBits> {
    let hops: Vec<_> = words.iter().map(|word| place::hops(word.0)).collect();
    let part = |level: usize| {
        // A lane that never has to keep its own bit always hops, and needs no multiplexer.
        let ever = |lane: usize, hop: bool| hops.iter().any(|word| word[level][lane] == Some(hop));
        let always: Vec<bool> = (0..p)
            .map(|lane| ever(lane, true) && !ever(lane, false))
            .collect();
        let settled = hops.iter().map(|word| {
            let lanes = word[level].iter().zip(&always);
            lanes.map(|(hop, &always)| hop.unwrap_or(always)).collect()
        });
        let about = format!("the lanes that take a bit from {} below", 1 << level);
        (place::hop_name(level), about, settled.collect())
    };
    (0..log2(p)).map(part).collect()
}
