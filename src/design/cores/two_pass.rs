//! The benchmark's baseline: transform, clear the frozen bits, and transform again.

use super::plan::{CorePlan, CorePorts};
use super::{lanes, wavefront};
use crate::design::datapath::Datapath;
use crate::design::verilog::Module;
use crate::template::rtl;

pub(super) fn plan(datapath: &Datapath) -> CorePlan {
    let mut plan = lanes::transform(datapath, "pass");
    let ports = CorePorts {
        takes_mask: true,
        may_hold: false,
    };
    let body = rtl!("cores/two_pass").fill(datapath).with(&ports);
    plan.modules.insert(0, Module::new("core", body));
    plan.mask = wavefront::flat(datapath.p, plan.latency);
    plan.latency *= 2;
    for memory in &mut plan.memories {
        memory.about += ", for each pass";
        memory.width *= 2;
        memory.rams.iter_mut().for_each(|ram| ram.instances = 2);
    }
    plan
}
