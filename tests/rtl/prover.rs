//! Mutation testing of `prove`: it must reject every faulty netlist that fails in simulation.

use std::fs;

use fastrand::Rng;
use polargen::Target;

use crate::case::{TestCase, random_mask};
use crate::common::{output, polargen};
use crate::dut::Dut;
use crate::link_sweep::{link, random_crc};
use crate::netlist::GateNetlist;
use crate::testbench::Testbench;

/// The fault that `prove` reports for the netlist in `file`, or `None` if it passes. The speed in the datasheet is
/// checked too.
pub fn prove_failure(dut: &dyn Dut, file: &str, options: &str) -> Option<String> {
    let (folder, gates) = (dut.folder(), dut.folder().join("gates"));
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
fn prove_rejects_every_fault_that_simulation_catches() {
    let rng = &mut Rng::with_seed(1);
    let plain = TestCase {
        emit_u: true,
        ..TestCase::new(random_mask(32, 19, rng), 4)
    };
    let bytes = TestCase {
        target: Target::Ice40,
        ..link(&[(30, 20)], 4, Some(random_crc(5, rng)), Some(8), rng)
    };
    for case in [plain, bytes] {
        let testbench = Testbench::new(&case);
        let netlist = GateNetlist::new(&testbench);
        assert_eq!(
            prove_failure(&testbench, GateNetlist::FILE, ""),
            None,
            "{case}"
        );
        let (passed, rejected): (Vec<_>, Vec<_>) = netlist
            .faults(20, 1, &[])
            .into_iter()
            .partition(|fault| prove_failure(&testbench, &fault.file, "").is_none());
        assert!(
            rejected.len() >= 10,
            "{case}: too few of the faults have an effect"
        );
        for fault in passed {
            let message = testbench.failure(&fault.file, 0);
            assert_eq!(message, None, "{}", fault.command);
        }
    }
}
