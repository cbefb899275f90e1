//! The strength of `prove`: it must pass no netlist with a fault that simulation catches.

use std::fs;

use fastrand::Rng;
use polargen::Target;

use crate::bench::Bench;
use crate::case::{Case, random_mask};
use crate::common::{output, polargen};
use crate::link_sweep::{link, random_crc};
use crate::netlist::Netlist;
use crate::victim::Victim;

/// What `prove` says against the netlist in `file`, unless it passes that. It holds it to the datasheet's speed too.
pub fn objection(victim: &dyn Victim, file: &str, options: &str) -> Option<String> {
    let (folder, gates) = (victim.folder(), victim.folder().join("gates"));
    fs::create_dir_all(&gates).unwrap();
    fs::copy(
        folder.join("polar_encoder.json"),
        gates.join("polar_encoder.json"),
    )
    .unwrap();
    fs::write(gates.join("polar_encoder.f"), format!("../{file}")).unwrap();
    let run = output(&mut polargen(
        folder,
        &format!("prove --json --rtl gates {options}"),
    ));
    let report: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_ne!(report["result"], "error", "{report}");
    report["fault"].as_str().map(String::from)
}

#[test]
fn it_passes_no_fault_that_simulation_catches() {
    let rng = &mut Rng::with_seed(1);
    let plain = Case {
        emit_u: true,
        ..Case::new(random_mask(32, 19, rng), 4)
    };
    let bytes = Case {
        target: Target::Ice40,
        ..link(&[(30, 20)], 4, Some(random_crc(5, rng)), Some(8), rng)
    };
    for case in [plain, bytes] {
        let bench = Bench::new(&case);
        let netlist = Netlist::new(&bench);
        assert_eq!(objection(&bench, Netlist::FILE, ""), None, "{case}");
        let (passed, rejected): (Vec<_>, Vec<_>) = netlist
            .faults(20, 1, &[])
            .into_iter()
            .partition(|fault| objection(&bench, &fault.file, "").is_none());
        assert!(rejected.len() >= 10, "{case}: the faults are too mild");
        for fault in passed {
            let said = bench.complaint(&fault.file, 0);
            assert_eq!(said, None, "{}", fault.command);
        }
    }
}
