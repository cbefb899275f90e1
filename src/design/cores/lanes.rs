//! The `lanes` core, of any width. One version solves a systematic code, and the other only computes the transform.

use serde::Serialize;

use super::banks::{self, Banks, ReadAhead};
use super::plan::{CorePlan, CorePorts};
use super::{skew, wavefront};
use crate::design::datapath::Datapath;
use crate::design::verilog::{Module, hex_where};
use crate::template::rtl;

/// The layers of the transform's butterfly between two registers, which take two levels of LUTs.
const LAYERS_PER_CYCLE: usize = 4;

#[derive(Serialize)]
struct SolveModule {
    latency: usize,
    /// The cycles for which a row waits while the banks are read ahead.
    wait: usize,
    delays_known: bool,
    delays_mask: bool,
    /// The modules that put the lanes into their stages and take them out again, and their clock and reset.
    skew: &'static str,
    deskew: &'static str,
    clock: &'static str,
    receivers: Vec<String>,
}

#[derive(Serialize)]
struct TransformModule {
    latency: usize,
    receivers: Vec<String>,
    /// The nodes of the butterfly that are registers.
    registered_nodes: Vec<usize>,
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
    let delays_known = is_skewed || wait > 0;
    let variables = SolveModule {
        latency: wait + stages.len(),
        wait,
        delays_known,
        delays_mask: delays_known && mask_comes_with_row,
        skew: if is_skewed { "skew" } else { "delay" },
        deskew: if is_skewed { "deskew" } else { "delay" },
        clock: match skew::chosen_storage(datapath, &stages) {
            Some(_) => ".clk(clk), .rst(rst)",
            None => ".clk(clk)",
        },
        receivers: receivers(datapath),
    };
    let ports = CorePorts {
        takes_mask: true,
        may_hold: false,
    };
    let body = rtl!("cores/solve")
        .fill(&variables)
        .with(datapath)
        .with(&ports);
    let mut plan = assemble(Module::new("core", body), variables.latency, banks);
    if is_skewed {
        plan.modules.extend(skew::modules(datapath, &stages));
    }
    plan.modules.push(delay(datapath));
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
    let node = |cycle: usize| (cycle * datapath.log_p).div_ceil(butterfly_latency);
    let variables = TransformModule {
        latency: banks
            .as_ref()
            .map_or(butterfly_latency, |banks| banks.row_latency),
        receivers: receivers(datapath),
        registered_nodes: (1..butterfly_latency).map(node).collect(),
    };
    let body = rtl!("cores/transform").fill(&variables).with(datapath);
    let core = Module::new(suffix, body.with(&CorePorts::default()));
    let mut plan = assemble(core, variables.latency, banks);
    if datapath.rows > 1 || datapath.emit_u {
        plan.modules.push(delay(datapath));
    }
    plan
}

fn assemble(core: Module, latency: usize, banks: Option<Banks>) -> CorePlan {
    let (below, memories) = banks
        .map(|banks| (banks.modules, banks.memories))
        .unwrap_or_default();
    CorePlan {
        modules: std::iter::once(core).chain(below).collect(),
        latency,
        mask: Vec::new(),
        holds: None,
        memories,
    }
}

fn delay(datapath: &Datapath) -> Module {
    Module::new("delay", rtl!("cores/delay").fill(datapath))
}

/// For each layer inside the word, the lanes that receive a partial sum.
fn receivers(datapath: &Datapath) -> Vec<String> {
    let lanes = |layer: usize| hex_where(datapath.p, |lane| lane >> layer & 1 == 0);
    (0..datapath.log_p).map(lanes).collect()
}
