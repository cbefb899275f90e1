//! The stage for a list in which bits repeat. It sends each word of x as often as its most repeated bit is in the list,
//! so that the buffer behind it has a separate copy for each time that a bit is sent.

use serde::Serialize;

use super::starts_in_table;
use super::table::{Part, Table};
use crate::design::delay::{self, Delayed};
use crate::design::stage::Stage;
use crate::design::stages::by_code::ByCode;
use crate::design::stages::rom::columns;
use crate::design::stream::Stream;
use crate::design::verilog::bits_to_count;
use crate::options::Target;
use crate::template::rtl;

/// The copies that one list needs.
pub(super) struct Copies {
    /// How often each word of x is sent, in the order of arrival, which starts at the highest word.
    counts: Vec<usize>,
    /// For each entry of the list, the place of its own copy among the bits that leave this stage.
    pub(super) sources: Vec<usize>,
}

impl Copies {
    pub(super) fn of(indices: &[usize], n: usize, p: usize) -> Self {
        let mut uses = vec![0; n];
        let number_use = |&index: &usize| {
            uses[index] += 1;
            uses[index] - 1
        };
        let earlier_uses = Vec::from_iter(indices.iter().map(number_use));
        let count = |word: &[usize]| word.iter().copied().max().unwrap_or(0).max(1);
        let counts = Vec::from_iter(uses.chunks(p).rev().map(count));
        let firsts = starts_in_table(counts.iter().copied());
        let source = |(&index, copy): (&usize, usize)| {
            (firsts[counts.len() - 1 - index / p] + copy) * p + index % p
        };
        Self {
            sources: indices.iter().zip(earlier_uses).map(source).collect(),
            counts,
        }
    }

    pub(super) fn words(&self) -> usize {
        self.counts.iter().sum()
    }

    pub(super) fn has_any(&self) -> bool {
        self.words() > self.counts.len()
    }
}

#[derive(Serialize)]
struct CopyModule {
    row_bits: usize,
    count_bits: usize,
    first_row: String,
    by_code: [ByCode; 1],
    /// The input, as late as the table's answer for it.
    late: Delayed,
    latency: usize,
}

/// `list_numbers` has the number of each code's list in `lists`.
pub(super) fn plan(
    input: &Stream,
    lists: &[Copies],
    list_numbers: &[usize],
    target: Target,
) -> Option<Stage> {
    if !lists.iter().any(Copies::has_any) {
        return None;
    }
    let further = Vec::from_iter(
        lists
            .iter()
            .flat_map(|list| &list.counts)
            .map(|count| count - 1),
    );
    let count_bits = bits_to_count(further.iter().max()? + 1);
    let parts = [
        Part {
            about: "the copies after the first".to_owned(),
            columns: columns(&further, count_bits),
        },
        Part {
            about: "there are none".to_owned(),
            columns: vec![further.iter().map(|&count| count == 0).collect()],
        },
    ];
    let table = Table::new(
        "The number of copies of each word",
        further.len(),
        &parts,
        target,
    );
    let (row_bits, first_rows) = (
        bits_to_count(further.len()),
        starts_in_table(lists.iter().map(|list| list.counts.len())),
    );
    let first_rows = list_numbers.iter().map(|&list| first_rows[list]);
    let first_row = ByCode::number(
        "FIRST_ROW",
        "of a frame, in the table",
        row_bits,
        first_rows,
    );
    let beat = format!("{{in_last, {}}}", input.payload("in"));
    let variables = CopyModule {
        row_bits,
        count_bits,
        first_row: first_row.of("in_dest"),
        by_code: [first_row],
        late: Delayed::word("beat", beat, table.latency).of_width(input.width() + 1),
        latency: table.latency,
    };

    let p = input.data_width();
    let words = Vec::from_iter(list_numbers.iter().map(|&list| lists[list].words()));
    let output = Stream {
        bits: words.iter().map(|words| words * p).collect(),
        cycles: (input.cycles[0] + table.latency + 1..)
            .take(words[0])
            .collect(),
        ..input.clone()
    };
    let mut modules = vec![table.module("copy_counts")];
    modules.extend(variables.late.needs_module().then(|| delay::module(p)));
    Some(Stage {
        job: "Sends a word again for each further time that the pattern has one of its bits"
            .to_owned(),
        caption: "repeated bits".to_owned(),
        modules,
        memories: Vec::from_iter(table.memory()),
        notes: vec![format!(
            "The pattern repeats bits other than round a circular buffer, so each word of x is stored as often as its \
             most repeated bit is sent. That takes up to {} cycles per frame, which the figures on this page include.",
            output.most_beats()
        )],
        ..Stage::new("copy", rtl!("sending/copy").fill(&variables), output)
    })
}
