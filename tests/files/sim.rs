//! How `sim` reads and writes files, and its JSON report.

use std::fs;

use serde_json::{Value, json};

use crate::common::edited;
use crate::harness::{Folder, Run};

fn report(run: &Run) -> Value {
    run.stdout.parse().expect(&run.stderr)
}

#[test]
fn a_pass_is_reported_with_its_figures() {
    // In the code of the paper's figure 1, 10000 and 10110 give 11000000 and 01100110.
    let folder = Folder::with("0x10\n16\n");
    let run = folder.run(
        "sim --n 8 --k 5 --bit-reversed --parallel 2 --seed 3 --json \
         --format number --bit-order msb-first --messages f.txt --output x",
    );
    run.success();
    assert_eq!(folder.read("x"), "c0\n66\n");
    let mut report = report(&run);
    assert!(report["latency"].take().as_u64() > Some(0));
    assert_eq!(
        report,
        json!({
            "result": "pass", "fault": null, "seed": 3, "frames": 2, "coded_bits": 16, "mismatches": 0,
            "clocks_per_frame": 4.0, "latency": null,
            "timed_frame": null, "alternate_frame": null, "clocks_per_frame_alternating": null,
        })
    );
}

#[test]
fn a_5g_report_names_the_frames_that_were_timed() {
    let folder = Folder::with(include_bytes!("fixtures/messages-bool.npy"));
    let report = report(&folder.run("sim --nr pdcch --e 108 --messages f.txt --json"));
    assert_eq!(
        (&report["result"], &report["coded_bits"]),
        (&json!("pass"), &json!(216))
    );
    assert_eq!(
        report["timed_frame"],
        json!({ "channel": "dci", "a": 5, "e": 108 })
    );
    assert_ne!(report["alternate_frame"]["a"].as_u64().unwrap(), 5);
    assert!(report["clocks_per_frame_alternating"].as_f64() >= report["clocks_per_frame"].as_f64());
}

#[test]
fn wrong_rtl_is_reported_with_its_fault_and_a_failing_status() {
    let folder = Folder(edited(
        "--n 64 --parallel 4",
        "_banks",
        "t ^ bank_2",
        "t | bank_2",
    ));
    let run = folder.run("sim --rtl . --json");
    let report = report(&run);
    assert_eq!(
        (&report["result"], &report["latency"]),
        (&json!("fail"), &Value::Null)
    );
    assert!(report["mismatches"].as_u64() > Some(0));
    let fault = report["fault"].as_str().unwrap();
    assert!(fault.contains("the hardware gave"), "{fault}");
    run.assert_refused(fault);
}

#[test]
fn a_bad_message_at_the_end_of_a_file_is_refused_before_the_build() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("m"), "1011\n".repeat(1000) + "101\n").unwrap();
    let run = folder.run("sim --n 8 --messages m --json");
    run.assert_refused("line 1001: the message has 3 bits");
    assert!(!run.stderr.contains("Verilator"), "{}", run.stderr);
    let report = report(&run);
    assert_eq!(
        (&report["result"], &report["frames"]),
        (&json!("error"), &Value::Null)
    );
    assert!(report["fault"].as_str().unwrap().contains("line 1001"));
}
