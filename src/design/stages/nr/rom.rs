//! A ROM that has a part for each mother length N. That part starts at the address that equals its number of entries.

use serde::Serialize;

use super::build::{NrBuild, rom};
use crate::design::stage::Memory;

use crate::design::storage;
use crate::design::verilog::{Module, hex, log2};
use crate::template::rtl;

/// The columns that the assignments on one line may take.
const LINE_WIDTH: usize = 110;

#[derive(Serialize)]
struct RomByLengthModule<'a> {
    about: &'a [String],
    address_bits: usize,
    width: usize,
    rom_attributes: &'static str,
    has_output_register: bool,
    /// Each N, and the lines that fill its part.
    contents: Vec<(usize, Vec<String>)>,
}

/// `entries` gives the part of one N. Each entry is a list of numbers with their widths, from its lowest bits up.
pub(super) fn by_length(
    build: &NrBuild,
    (suffix, title): (&str, &str),
    about: &[String],
    entries: impl Fn(usize) -> Vec<Vec<(usize, usize)>>,
) -> (Module, Memory) {
    let longest = entries(build.datapath.n());
    let (depth, width) = (
        2 * longest.len(),
        longest[0].iter().map(|field| field.1).sum(),
    );
    let part = |n: usize| {
        let entries = entries(n);
        let assignment = |(address, entry): (usize, &Vec<(usize, usize)>)| {
            let bits = entry
                .iter()
                .flat_map(|&(value, width)| (0..width).map(move |bit| value >> bit & 1 == 1));
            match entry[..] {
                [(value, _)] => format!("entries[{address}] = {value};"),
                _ => format!("entries[{address}] = {};", hex(&Vec::from_iter(bits))),
            }
        };
        let assignments = Vec::from_iter((entries.len()..).zip(&entries).map(assignment));
        let per_line =
            1 << log2((LINE_WIDTH / (assignments[assignments.len() - 1].len() + 1)).max(1));
        (
            n,
            assignments
                .chunks(per_line)
                .map(|line| line.join(" "))
                .collect(),
        )
    };
    let variables = RomByLengthModule {
        about,
        address_bits: log2(depth),
        width,
        rom_attributes: storage::for_rom(build.datapath.target, depth, width).1,
        has_output_register: build.is_wide,
        contents: build.lengths().map(part).collect(),
    };
    (
        Module::new(suffix, rtl!("nr/rom").fill(&variables)),
        rom(title, depth, width),
    )
}
