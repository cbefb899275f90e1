//! `prove`: which RTL it passes, and what it reports for RTL that is wrong or that it cannot decide.

mod file_list;
mod interface;
mod sim_synth_mismatch;

use std::fs;
use std::path::Path;

use crate::common::{edited, fails, generated, output, polargen, released_bundle, succeeds};

const ON_DISK: &str = "--from polar_encoder.json --rtl .";

fn proves(options: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("values.txt"), "1001110100011010110").unwrap();
    let report = succeeds(&mut polargen(folder.path(), &format!("prove {options}")));
    assert!(
        report.ends_with("  PROVED with seed 1\n"),
        "{options}: {report}"
    );
    report
}

/// The report of `prove --json` on a bundle. Only a proof that holds exits with 0.
fn json(bundle: &tempfile::TempDir, options: &str) -> serde_json::Value {
    let run = output(&mut polargen(
        bundle.path(),
        &format!("prove --json --rtl . {options}"),
    ));
    let report: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_eq!(
        run.status.success(),
        report["result"] == "proved",
        "{report}"
    );
    report
}

/// The error from `prove` for a bundle that it must reject.
fn prove_error(bundle: &tempfile::TempDir, options: &str) -> String {
    fails(&mut polargen(
        bundle.path(),
        &format!("prove --rtl . {options}"),
    ))
}

#[test]
fn prove_passes_every_core_order_and_input_form() {
    let paper = cfg!(feature = "rust-hdl").then_some("--core paper --parallel 2");
    for core in [
        "--parallel 1",
        "--parallel 4 --target ice40",
        "--core unrolled",
    ]
    .into_iter()
    .chain(paper)
    {
        for form in [
            "",
            "--order ascending --emit-u",
            "--input aligned --order ascending",
            "--non-systematic --input aligned --emit-u",
        ] {
            proves(&format!(
                "--n 32 --k 13 --frozen-values values.txt {core} {form}"
            ));
        }
    }
    for options in [
        "--n 2 --parallel 2",
        "--n 1024 --parallel 2",
        "--n 1024 --k 501 --parallel 64 --target ecp5",
        "--n 4096 --parallel 32 --target ice40",
        "--n 64 --parallel 4 --input aligned --core two-pass",
        "--shorten-to 200 --crc crc11 --core unrolled --no-backpressure",
    ] {
        proves(options);
    }
}

#[test]
fn prove_passes_links_and_reports_what_it_has_not_proved() {
    for (options, words) in [
        (
            "--shorten-to 37 --parallel 4 --input aligned",
            "all frozen values",
        ),
        (
            "--shorten-to 250 --k 128 --crc crc24c --crc-init 123456 --parallel 8 --bus-width 32 --target ice40",
            "all 2^104 messages",
        ),
        (
            "--shorten-to 100,17,64 --k 16 --crc crc6 --crc-xor 3f --parallel 16 --bus-width 8 --bit-order msb-first",
            "each of the 3 codes",
        ),
        (
            "--n 64 --k 9,40 --parallel 4 --code 1",
            "the other codes, other patterns of stalls",
        ),
        (
            "--n 128 --parallel 4 --runtime-code --emit-u",
            "other masks",
        ),
    ] {
        let report = proves(options);
        assert!(report.contains(words), "{options}: {report}");
    }
}

#[test]
fn prove_passes_a_bundle_of_release_1() {
    succeeds(&mut polargen(
        released_bundle().path(),
        "prove --from old.json --rtl .",
    ));
}

#[test]
fn prove_finds_a_fifo_that_loses_a_word_at_one_fill_level() {
    for level in [3, 5, 6, 14] {
        let leaky = format!("(holds & ~(15'd1 << {level}) & {{");
        let bundle = edited("--n 4 --core unrolled", "_fifo", "(holds & {", &leaky);
        let error = fails(&mut polargen(bundle.path(), &format!("prove {ON_DISK}")));
        assert!(error.contains("slow"), "{level}: {error}");
    }
}

#[test]
fn prove_finds_the_one_message_in_four_billion_that_sim_misses() {
    let trap = "{x ^ {28'd0, x == 32'hdeadbeef, 3'd0}, coded_last}";
    let bundle = edited(
        "--n 128 --k 96 --parallel 32",
        "_pipeline",
        "{x, coded_last}",
        trap,
    );
    let folder = bundle.path();
    succeeds(&mut polargen(folder, &format!("sim {ON_DISK}")));

    let run = output(&mut polargen(
        folder,
        &format!("prove {ON_DISK} --output bad.txt"),
    ));
    let (report, stderr) = (
        String::from_utf8(run.stdout).unwrap(),
        String::from_utf8(run.stderr).unwrap(),
    );
    assert_eq!(run.status.code(), Some(1));
    assert!(stderr.contains("frame 0, bit 99 of x is wrong"), "{stderr}");
    let message = fs::read_to_string(folder.join("bad.txt")).unwrap();
    assert!(
        report.contains(&message) && report.ends_with("WRONG\n"),
        "{report}"
    );
    assert!(
        fails(&mut polargen(
            folder,
            &format!("sim {ON_DISK} --messages bad.txt")
        ))
        .contains("frame 0, bit 99 of x")
    );
}

#[test]
fn prove_names_each_kind_of_fault_and_passes_nothing_that_it_cannot_decide() {
    let sum = "t ^ bank_2;";
    for (module, from, to, words) in [
        ("_banks", sum, "t;", "of x is wrong"),
        ("_banks", sum, "t | bank_2;", "of x is wrong"),
        (
            "_pipeline",
            "if (en) skid",
            "skid",
            "changes while m_axis_tready is low",
        ),
        (
            "_framer",
            "= out_ready && !filling",
            "= (out_ready && !filling) || clear",
            "high after an edge in reset",
        ),
        ("_pipeline", "priming << 1", "priming", "hangs"),
        (
            "_framer",
            "in_data & {4{passing}}",
            "in_data",
            "with malformed frames",
        ),
        (
            "",
            "frame_error = framer_error",
            "frame_error = 1'b0",
            "frame_error does not pulse",
        ),
        // This computes the XOR correctly, but its individual gates are not linear.
        ("_banks", sum, "(t | bank_2) & ~(t & bank_2);", "not proved"),
        (
            "_banks",
            "if (rst) phi <= START[TOP-LOW:0];",
            "",
            "not proved",
        ),
        (
            "_framer",
            "posedge clk",
            "negedge clk",
            "not proved: the cell $_DFF_N_",
        ),
        (
            "_framer",
            "out_last  = at_end",
            "out_last = at_end ^ (out_last & in_last)",
            "combinational loop",
        ),
        ("", "wire clk = aclk;", "wire clk = aclk", "yosys failed"),
    ] {
        let bundle = edited("--n 64 --parallel 4", module, from, to);
        let stderr = fails(&mut polargen(bundle.path(), &format!("prove {ON_DISK}")));
        assert!(stderr.contains(words), "{to}: {stderr}");
    }
    let stderr = fails(&mut polargen(
        generated("--n 64 --parallel 4").path(),
        "prove --n 64 --parallel 8 --rtl .",
    ));
    assert!(stderr.contains("s_axis_tdata has 4 bits"), "{stderr}");
}

#[test]
fn prove_needs_yosys_but_refuses_a_long_code_before_looking_for_it() {
    for (options, words) in [
        ("--n 8", "apt-get install yosys"),
        ("--n 65536", "up to 32768"),
        ("--shorten-to 32769", "up to 32768"),
    ] {
        let stderr = fails(polargen(Path::new("."), &format!("prove {options}")).env("PATH", ""));
        assert!(stderr.contains(words), "{stderr}");
    }
}
