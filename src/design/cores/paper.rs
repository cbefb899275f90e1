//! The paper's machine as a core. [`crate::paper`] has the machine itself.

use polargen_codes::error::Result;

use super::plan::{CorePlan, CorePorts};
use super::{pair, wavefront};
use crate::design::datapath::Datapath;
use crate::design::memory::{Memory, Ram};
use crate::design::paper;
use crate::design::storage::RamStyle;
use crate::design::verilog::Module;
use crate::template::rtl;

/// `name` is that of the top module.
pub(super) fn plan(datapath: &Datapath, name: &str, is_systematic: bool) -> Result<CorePlan> {
    let p = datapath.p;
    let ports = CorePorts {
        takes_mask: is_systematic,
        may_hold: true,
    };
    let body = rtl!("cores/paper").fill(datapath).with(&ports);
    let mut modules = vec![Module::new("core", body)];
    let style = RamStyle::of_buffer(datapath.target);
    let ram = |layer: u32| Ram::new("bank", &layer.to_string(), (1 << layer) / p, 1).times(p);
    let ram_module: &dyn Fn(u32) -> String = &|layer| format!("{name}_{}", ram(layer).suffix);
    let ram_module = style.is_ram_module.then_some(ram_module);
    for (module, text) in paper::verilog(name, datapath.n(), p, is_systematic, ram_module)? {
        modules.push(Module::of_text(&module[name.len() + 1..], text));
    }

    let bank = |level: usize| {
        let memory = Memory {
            may_be_block: p << level >= 64,
            ..pair::memory(datapath, &[level], "an array")
        };
        match (p << level).ilog2() {
            layer @ paper::FIRST_RAM_LAYER.. => memory.held_in(style, [ram(layer)]),
            _ => memory,
        }
    };
    let t = Memory {
        about: "Register t".to_owned(),
        words: 1,
        width: p,
        built_from: "flip-flops",
        ..Memory::default()
    };
    // A word with both an information bit and a frozen bit takes two propagations.
    let (mask, holds): (_, fn(&[bool]) -> bool) = match is_systematic {
        true => (wavefront::flat(p, 0), |row| row.first() != row.last()),
        false => (Vec::new(), |_| false),
    };
    Ok(CorePlan {
        modules,
        latency: 1,
        mask,
        holds: Some(holds),
        memories: (0..datapath.log_rows).rev().map(bank).chain([t]).collect(),
    })
}
