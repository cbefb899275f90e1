//! The `lanes` core, of any width. One version solves a systematic code, and the other only computes the transform.

use serde::Serialize;

use super::banks::{self, Banks, ReadAhead};
use super::plan::{CorePlan, CorePorts};
use super::{skew, wavefront};
use crate::design::datapath::Datapath;
use crate::design::delay::{self, Delayed};
use crate::design::verilog::{Module, SignalGroup, hex_where};
use crate::template::{Filled, rtl};

/// The layers of the transform's butterfly between two registers, which take two levels of LUTs.
const LAYERS_PER_CYCLE: usize = 4;

/// The variables of both versions.
#[derive(Serialize)]
struct LanesModule {
    latency: usize,
    /// For each layer inside the word, the lanes that receive a partial sum.
    receivers: Vec<String>,
    /// The flags of a row that the banks need.
    row_flags: SignalGroup,
}

#[derive(Serialize)]
struct SolveModule {
    mask_comes_with_row: bool,
    /// The cycles for which a row waits while the banks are read ahead.
    wait: usize,
    /// The known bits and the mask after that wait, and the names of those that pass the module `skew` for it.
    inputs: [Delayed; 2],
    skewed: &'static [&'static str],
    /// The clock and any reset of that module.
    clock: &'static str,
}

#[derive(Serialize)]
struct TransformModule {
    /// The nodes of the butterfly that are registers.
    registered_nodes: Vec<usize>,
    /// u, if it leaves the core.
    late: Option<Delayed>,
}

/// A mask that comes with its row must be delayed as the row is. One from the code table is looked up when it is due.
pub(super) fn solve(datapath: &Datapath, mask_comes_with_row: bool) -> CorePlan {
    let mut stages = wavefront::stages(datapath.p);
    let is_skewed = stages.len() > 1;
    let read_ahead = if datapath.any_length {
        ReadAhead::RowsWait
    } else {
        ReadAhead::CounterLeads
    };
    let banks = banks::plan(datapath, read_ahead, is_skewed);
    let wait = banks.as_ref().map_or(0, |banks| banks.row_latency);
    let variables = SolveModule {
        mask_comes_with_row,
        wait,
        inputs: [
            Delayed::word("given", "known", wait),
            Delayed::word("info", "mask", if mask_comes_with_row { wait } else { 0 }),
        ],
        skewed: match (is_skewed, mask_comes_with_row) {
            (false, _) => &[],
            (true, false) => &["given"],
            (true, true) => &["given", "info"],
        },
        clock: match skew::chosen_storage(datapath, &stages) {
            Some(_) => ".clk(clk), .rst(rst)",
            None => ".clk(clk)",
        },
    };
    let body = rtl!("cores/solve").fill(&variables).with(&CorePorts {
        takes_mask: true,
        may_hold: false,
    });
    let (skews, skews_need_delay) = skew::modules(datapath, &stages, wait);
    let needs_delay = skews_need_delay || variables.inputs[0].needs_module();
    let mut plan = assemble(
        datapath,
        ("core", body),
        wait + stages.len(),
        banks,
        needs_delay,
    );
    plan.modules.extend(skews);
    stages.iter_mut().for_each(|lanes| lanes.time += wait);
    CorePlan {
        mask: stages,
        ..plan
    }
}

/// `suffix` names the module.
pub(in crate::design) fn transform(datapath: &Datapath, suffix: &str) -> CorePlan {
    let butterfly_latency = datapath.log_p.div_ceil(LAYERS_PER_CYCLE).max(1);
    let banks = banks::plan(
        datapath,
        ReadAhead::FeedForward { butterfly_latency },
        false,
    );
    let latency = banks
        .as_ref()
        .map_or(butterfly_latency, |banks| banks.row_latency);
    let node = |cycle: usize| (cycle * datapath.log_p).div_ceil(butterfly_latency);
    let variables = TransformModule {
        registered_nodes: (1..butterfly_latency).map(node).collect(),
        late: datapath
            .emit_u
            .then(|| Delayed::word("coded_u", "known", latency)),
    };
    let body = rtl!("cores/transform")
        .fill(&variables)
        .with(&CorePorts::default());
    let needs_delay = variables.late.iter().any(Delayed::needs_module);
    assemble(datapath, (suffix, body), latency, banks, needs_delay)
}

fn assemble(
    datapath: &Datapath,
    (suffix, body): (&str, Filled),
    latency: usize,
    banks: Option<Banks>,
    mut needs_delay: bool,
) -> CorePlan {
    let receivers = |layer: usize| hex_where(datapath.p, |lane| lane >> layer & 1 == 0);
    let variables = LanesModule {
        latency,
        receivers: (0..datapath.log_p).map(receivers).collect(),
        row_flags: SignalGroup::of([("in_valid", true), ("in_last", datapath.any_length)]),
    };
    let mut modules = vec![Module::new(suffix, body.with(&variables).with(datapath))];
    let mut memories = Vec::new();
    if let Some(banks) = banks {
        modules.push(banks.module);
        memories = banks.memories;
        needs_delay |= banks.needs_delay_module;
    }
    modules.extend(needs_delay.then(|| delay::module(datapath.p)));
    CorePlan {
        modules,
        latency,
        mask: Vec::new(),
        holds: None,
        memories,
    }
}
