//! The modules that delay each lane to its stage of the wavefront, and that align the lanes again.

use serde::Serialize;

use super::wavefront::LaneGroup;
use crate::design::datapath::Datapath;
use crate::design::storage::{self, Storage};
use crate::design::verilog::{Module, lines_of, range};
use crate::template::{Filled, rtl};

/// With fewer stages than this, the delay lines are too short for their storage to matter.
const LEAST_SORTED_STAGES: usize = 6;

#[derive(Serialize)]
struct TappedModule<'a> {
    about: &'a str,
    width: usize,
    d_range: String,
    taps: &'a [LaneGroup],
}

#[derive(Serialize)]
struct SortedModule<'a> {
    about: &'a str,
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

pub(super) fn modules(datapath: &Datapath, stages: &[LaneGroup]) -> Vec<Module> {
    let mut catching_up = stages.to_vec();
    for lanes in &mut catching_up {
        lanes.time = stages.len() - 1 - lanes.time;
    }
    let storage = chosen_storage(datapath, stages);
    let of_word = |taps: &[LaneGroup], about| match storage {
        Some(_) => sorted(taps, about),
        None => tapped(datapath.p, taps, about),
    };
    let skew = "Delays a word by CLOCKS, and then each lane by its stage in the wavefront.";
    let deskew = "Delays a word by CLOCKS, and holds each lane until the last stage has caught up.";
    let select = "Delays one bit by CLOCKS, and hands it to every lane in that lane's stage.";
    let line = |storage| LineModule {
        in_lut_ram: storage == Storage::LutRam,
        attributes: storage::attributes(datapath.target, storage),
    };
    let bodies = [
        ("skew", Some(of_word(stages, skew))),
        ("deskew", Some(of_word(&catching_up, deskew))),
        (
            "select",
            (datapath.rows > 1).then(|| tapped(1, stages, select)),
        ),
        (
            "line",
            storage.map(|storage| rtl!("cores/line").fill(&line(storage))),
        ),
    ];
    let module =
        |(suffix, body): (&str, Option<Filled>)| Some(Module::new(suffix, body?.with(datapath)));
    bodies.into_iter().filter_map(module).collect()
}

/// One shift register of `width` bits, which each stage taps.
fn tapped(width: usize, taps: &[LaneGroup], about: &str) -> Filled {
    rtl!("cores/skew").fill(&TappedModule {
        about,
        width,
        d_range: range(width),
        taps,
    })
}

/// A delay line for each stage, which holds only the lanes of that stage.
fn sorted(taps: &[LaneGroup], about: &str) -> Filled {
    let (mut order, mut lines) = (Vec::new(), Vec::new());
    for lanes in taps {
        lines.push(StageLine {
            lanes,
            low: order.len(),
            width: lanes.members.len(),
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
    rtl!("cores/skew_sorted").fill(&SortedModule {
        about,
        lines,
        sorted: listed("w", &order),
        unsorted: listed("late", &places),
    })
}
