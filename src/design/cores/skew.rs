//! The modules that delay each lane to its stage of the wavefront, and that align the lanes again.

use polargen_codes::error::counted;
use serde::Serialize;

use super::wavefront::LaneGroup;
use crate::design::datapath::Datapath;
use crate::design::delay::Delayed;
use crate::design::storage::{self, RamStyle, Storage};
use crate::design::verilog::{Module, lines_of};
use crate::template::{Filled, rtl};

/// With fewer stages than this, the delay lines are too short for their storage to matter.
const LEAST_SORTED_STAGES: usize = 6;
/// A shorter delay line than this is cheaper in flip-flops than in LUT RAM.
const LEAST_LUT_RAM_CYCLES: usize = 3;

#[derive(Serialize)]
struct SkewModule<'a> {
    about: &'a str,
    /// The input, after the delay that all lanes share.
    late: Delayed,
    taps: &'a [LaneGroup],
}

#[derive(Serialize)]
struct SortedLines<'a> {
    lines: Vec<StageLine<'a>>,
    /// The parts of the concatenations that sort the lanes by stage, and that put them back.
    sorted: Vec<String>,
    unsorted: Vec<String>,
}

/// The delay line of one stage, and where its lanes lie among the sorted ones.
#[derive(Serialize)]
struct StageLine<'a> {
    lanes: &'a LaneGroup,
    low: usize,
    width: usize,
    /// The line, if it is too short for the module `line`.
    short: Option<Delayed>,
}

#[derive(Serialize)]
struct LineModule {
    in_lut_ram: bool,
    attributes: &'static str,
}

/// The storage of the delay lines, unless that is left to the synthesis tool. Such modules take the reset.
pub(super) fn chosen_storage(datapath: &Datapath, stages: &[LaneGroup]) -> Option<Storage> {
    storage::for_skew(datapath.target).filter(|_| stages.len() >= LEAST_SORTED_STAGES)
}

/// The modules of a wavefront whose rows first wait for `wait` cycles, and whether their lines need the module `delay`.
pub(super) fn modules(
    datapath: &Datapath,
    stages: &[LaneGroup],
    wait: usize,
) -> (Vec<Module>, bool) {
    if stages.len() == 1 {
        return (Vec::new(), false);
    }
    let mut catching_up = stages.to_vec();
    for lanes in &mut catching_up {
        lanes.time = stages.len() - 1 - lanes.time;
    }
    let storage = chosen_storage(datapath, stages);
    let body = |about: &str, width: usize, cycles: usize, taps: &[LaneGroup]| {
        let late = Delayed::word("d_0", "d", cycles).of_width(width);
        let variables = SkewModule { about, late, taps };
        match storage.filter(|_| width > 1) {
            Some(storage) => sorted(taps, storage).with(&variables),
            None => rtl!("cores/skew").fill(&variables),
        }
    };
    let first = if wait > 0 {
        format!(" {}, and then by", counted(wait, "cycle"))
    } else {
        String::new()
    };
    let skew = format!("Delays each lane of a word by{first} its stage in the wavefront.");
    let deskew = "Registers a word, and delays each lane until the last stage of the wavefront has caught up.";
    let select = "Hands one bit to every lane, delayed by that lane's stage in the wavefront.";
    let line = |storage| LineModule {
        in_lut_ram: storage == Storage::LutRam,
        attributes: RamStyle::of(datapath.target, storage).attributes,
    };
    let bodies = [
        ("skew", Some(body(&skew, datapath.p, wait, stages))),
        ("deskew", Some(body(deskew, datapath.p, 1, &catching_up))),
        (
            "select",
            (datapath.rows > 1).then(|| body(select, 1, 0, stages)),
        ),
        (
            "line",
            storage.map(|storage| rtl!("cores/line").fill(&line(storage))),
        ),
    ];
    let module =
        |(suffix, body): (&str, Option<Filled>)| Some(Module::new(suffix, body?.with(datapath)));
    (
        bodies.into_iter().filter_map(module).collect(),
        storage == Some(Storage::LutRam),
    )
}

/// A delay line for each stage, which holds only the lanes of that stage.
fn sorted(taps: &[LaneGroup], storage: Storage) -> Filled {
    let shortest = if storage == Storage::LutRam {
        LEAST_LUT_RAM_CYCLES
    } else {
        1
    };
    let (mut order, mut lines) = (Vec::new(), Vec::new());
    for lanes in taps {
        let (low, width, cycles) = (order.len(), lanes.members.len(), lanes.time);
        let short = Delayed::word(
            format!("line_{cycles}"),
            format!("sorted[{low}+:{width}]"),
            cycles,
        );
        lines.push(StageLine {
            lanes,
            low,
            width,
            short: (cycles < shortest).then(|| short.of_width(width)),
        });
        order.extend(&lanes.members);
    }
    let mut places = vec![0; order.len()];
    for (place, &lane) in order.iter().enumerate() {
        places[lane] = place;
    }
    let listed = |signal: &str, bits: &[usize]| {
        lines_of(bits.iter().rev().map(|bit| format!("{signal}[{bit}]")))
    };
    rtl!("cores/skew_sorted").fill(&SortedLines {
        lines,
        sorted: listed("d_0", &order),
        unsorted: listed("delayed", &places),
    })
}
