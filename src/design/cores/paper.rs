//! The paper's machine as a core. [`crate::paper`] has the machine itself.

use polargen_codes::error::Result;
use serde_json::json;

use super::{Plan, banks, wavefront};
use crate::design::stage::Memory;
use crate::design::verilog::Module;
use crate::design::verilog::template::rtl;
use crate::design::{Design, paper};

pub(super) fn plan(design: &Design) -> Result<Plan> {
    let (name, code, p) = (design.name.as_str(), design.code(), design.p);
    let mut modules = vec![Module::new("core", rtl!("cores/paper"), json!({}))];
    for (module, text) in paper::verilog(name, design.rows * p, p, code.is_systematic())? {
        modules.push(Module::of_text(&module[name.len() + 1..], text));
    }

    let bank = |level: usize| Memory {
        may_be_block: p << level >= 64,
        ..banks::memory(design, &[level], "an array")
    };
    let t = Memory {
        about: "Register t".to_owned(),
        words: 1,
        width: p,
        built_from: "flip-flops",
        ..Memory::default()
    };
    // A word with both an information bit and a frozen bit takes two propagations.
    let holds: fn(&[bool]) -> bool = match code.is_systematic() {
        true => |row| row.first() != row.last(),
        false => |_| false,
    };
    Ok(Plan {
        modules,
        clocks: 1,
        mask: if code.is_systematic() {
            wavefront::flat(p, 0)
        } else {
            Vec::new()
        },
        holds: Some(holds),
        memories: (0..design.log_rows).rev().map(bank).chain([t]).collect(),
    })
}
