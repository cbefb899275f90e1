//! The ROMs that hold the standard's tables.

use serde::Serialize;

use super::build::NrBuild;
use crate::design::memory::Memory;
use crate::design::storage;
use crate::design::verilog::{Module, bits_to_count, hex, log2};
use crate::template::rtl;

/// The columns that the assignments on one line may take.
const LINE_WIDTH: usize = 110;

/// A list of numbers with their widths, from the lowest bits of the entry up.
type RomEntry = Vec<(usize, usize)>;

/// Entries that follow each other from the address `first` on.
pub(super) struct RomPart {
    pub(super) title: String,
    pub(super) first: usize,
    pub(super) entries: Vec<RomEntry>,
}

#[derive(Serialize)]
struct RomModule<'a> {
    about: &'a [String],
    address_bits: usize,
    width: usize,
    /// The attributes of its array, or `None` if it is a `case` statement.
    rom_attributes: Option<&'static str>,
    has_output_register: bool,
    /// The title of each part, and the lines that fill it.
    contents: Vec<(&'a str, Vec<String>)>,
}

/// A ROM with a part for each mother length N, which `entries` gives. A part starts at the address that equals its number
/// of entries.
pub(super) fn by_length(
    build: &NrBuild,
    names: (&str, &str),
    about: &[String],
    entries: impl Fn(usize) -> Vec<RomEntry>,
) -> (Module, Memory) {
    let part = |n: usize| {
        let entries = entries(n);
        RomPart {
            title: format!("N = {n}"),
            first: entries.len(),
            entries,
        }
    };
    let parts = Vec::from_iter(build.lengths().map(part));
    of_parts(build, names, about, &parts)
}

/// `parts` are in the order of their addresses. `suffix` names the module, and `title` is for the datasheet.
pub(super) fn of_parts(
    build: &NrBuild,
    (suffix, title): (&str, &str),
    about: &[String],
    parts: &[RomPart],
) -> (Module, Memory) {
    let last = &parts[parts.len() - 1];
    let depth = last.first + last.entries.len();
    let width = last.entries[0].iter().map(|field| field.1).sum();
    let shape = storage::for_rom(build.datapath.target, depth, width);
    let assignment = |(address, entry): (usize, &RomEntry)| {
        let bits = entry
            .iter()
            .flat_map(|&(value, width)| (0..width).map(move |bit| value >> bit & 1 == 1));
        let value = match entry[..] {
            [(value, _)] => value.to_string(),
            _ => hex(&Vec::from_iter(bits)),
        };
        shape.assignment(address, &value)
    };
    let lines = |part: &RomPart| {
        let assignments = Vec::from_iter((part.first..).zip(&part.entries).map(assignment));
        let per_line = LINE_WIDTH / (assignments[assignments.len() - 1].len() + 1);
        let lines = assignments.chunks(1 << log2(per_line.max(1)));
        lines.map(|line| line.join(" ")).collect()
    };
    let variables = RomModule {
        about,
        address_bits: bits_to_count(depth),
        width,
        rom_attributes: shape.attributes,
        has_output_register: build.is_wide,
        contents: Vec::from_iter(parts.iter().map(|part| (part.title.as_str(), lines(part)))),
    };
    (
        Module::new(suffix, rtl!("nr/rom").fill(&variables)),
        Memory::table(title.to_owned(), depth, width, &shape),
    )
}
