//! The self-checking testbench passes on correct RTL, and fails on wrong RTL.

use sha2::{Digest, Sha256};

use crate::common::{generated, polargen, succeeds, tool};
use crate::harness::*;

const SMALL: &str = "--n 64 --parallel 4";

#[test]
fn the_testbench_passes_under_icarus_with_every_option() {
    let mut cases = supported(&[
        "--n 2",
        "--n 8 --k 1 --parallel 8",
        "--n 8 --k 8 --parallel 4 --order ascending",
        "--n 4 --parallel 2 --runtime-code",
        "--n 4 --parallel 4 --runtime-code",
        "--n 512 --k 301 --parallel 16 --target ice40",
        "--n 32 --input aligned --core two-pass --parallel 4",
        "--n 16 --core paper",
        "--shorten-to 37 --parallel 4 --input aligned",
        "--shorten-to 100 --k 61 --crc crc11 --parallel 8 --bus-width 16 --target ice40",
        "--shorten-to 20,64,9 --k 8 --parallel 2 --emit-u",
        "--n 64 --k 9,30,64 --crc crc6 --crc-init 2a --parallel 16 --bus-width 8 --bit-order msb-first",
        "--n 8 --bus-width 512",
        "--nr dci,uci --parallel 4 --id-bits 7 --target asic",
        "--nr dci --id-bits 2 --target asic",
        "--n 64 --core unrolled --input aligned --emit-u",
        "--shorten-to 50 --crc crc6 --core unrolled --no-backpressure",
    ])
    .into_iter()
    .map(str::to_owned)
    .collect::<Vec<_>>();
    for core in supported(&["--parallel 4", "--parallel 2 --core paper"]) {
        for stream in [
            "",
            "--order ascending --emit-u",
            "--input aligned --emit-u",
            "--input aligned --order ascending --non-systematic",
            "--runtime-code --emit-u",
            "--runtime-code --non-systematic",
        ] {
            cases.push(format!(
                "--n 32 --k 13 {core} {stream} --frozen-values values.txt"
            ));
        }
    }
    for options in cases {
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), "values.txt", "1001110100011010110");
        succeeds(&mut polargen(
            folder.path(),
            &format!("gen --out . {options}"),
        ));
        println!("{options}");
        passes(&mut datasheet_command(folder.path(), "iverilog"));
    }
}

#[test]
fn the_testbench_of_a_long_code_passes_under_verilator() {
    let bundle = generated("--n 32768 --parallel 4 --runtime-code --emit-u");
    passes(&mut datasheet_command(bundle.path(), "verilator"));
}

#[test]
fn both_simulators_fail_the_rtl_of_another_code() {
    let bundle = generated(SMALL);
    swap_in_another_code(bundle.path(), SMALL);
    for simulator in ["iverilog", "verilator"] {
        let line = failure(&mut datasheet_command(bundle.path(), simulator));
        assert!(line.contains("m_axis_tdata is wrong"), "{line}");
    }
}

#[test]
fn the_testbench_reports_each_kind_of_fault_at_the_ports() {
    let bundle = generated(&format!("{SMALL} --emit-u"));
    let folder = bundle.path();
    let top = read(folder, "rtl/polar_encoder.v").replace("module polar_encoder ", "module sound ");
    let wrapper = std::fs::read_to_string(fixture("faulty.v")).unwrap();
    let with_fault = |fault: &str| {
        let wrapper = wrapper.replace("// FAULT", fault);
        write(folder, "rtl/polar_encoder.v", format!("{top}{wrapper}"));
        datasheet_command(folder, "iverilog")
    };

    passes(&mut with_fault(""));
    for (fault, reason) in [
        (
            "if (beats == 511) m_axis_tdata[2] = !data[2];",
            "m_axis_tdata is wrong, in pass 1, frame 15, beat 15",
        ),
        (
            "if (beats == 40) m_axis_tdata[0] = 1'bx;",
            "m_axis_tdata is wrong, in pass 0, frame 2, beat 8",
        ),
        ("m_axis_tuser = data;", "m_axis_tuser is wrong"),
        ("m_axis_tlast = 0;", "m_axis_tlast is wrong"),
        (
            "if (beats == 9) frame_error = 1'bx;",
            "a control output is X",
        ),
        ("frame_error = 0;", "frame_error does not match"),
        ("if (beats == 100) m_axis_tvalid = 0;", "stuck"),
        (
            "if (beats == 512) m_axis_tvalid = 1;",
            "after the last frame",
        ),
        (
            "if (stalled) {m_axis_tvalid, out_ready} = 0;",
            "fell during a stall",
        ),
        ("out_ready = 1;", "in pass 1"),
        ("if (beats > 0 && beats < 500) in_valid = 1;", "in pass 1"),
        ("in_last = 0;", "in pass 0, frame 1"),
    ] {
        let line = failure(&mut with_fault(fault));
        assert!(line.contains(reason), "{fault}: {line}");
    }
}

#[test]
fn the_testbench_of_a_runtime_code_has_several_frame_lengths_and_short_frames() {
    let bundle = generated("--n 64 --parallel 2 --runtime-code");
    let testbench = read(bundle.path(), "tb/polar_encoder_tb.v");
    let number = |frame, name| between(&testbench, &format!("{name}[{frame}] = "), ";");
    let frames = (0..16).map(|frame| (number(frame, "in_beats"), number(frame, "out_beats")));
    let lengths: std::collections::BTreeSet<_> = frames.clone().map(|frame| frame.1).collect();
    assert!(lengths.len() >= 4, "{lengths:?}");
    assert_eq!(frames.filter(|(sent, whole)| sent != whole).count(), 4);
}

/// Users keep bundles under version control, where new vectors would show up as a needless change.
#[test]
fn the_test_vectors_never_change() {
    let bundle = generated("--n 128 --parallel 4 --runtime-code --emit-u");
    let testbench = read(bundle.path(), "tb/polar_encoder_tb.v");
    let digest = Sha256::digest(between(&testbench, "in_beats[0] =", "endmodule"));
    assert_eq!(
        format!("{digest:x}"),
        "f80a688898da95cb378fdfd915a2cf39aeb36dcd419ce453584952e33938f5ca"
    );
}

#[test]
fn slang_compiles_the_rtl_and_the_testbench_without_errors() {
    const SCRIPT: &str = "import sys, pyslang
driver = pyslang.driver.Driver()
driver.addStandardArgs()
parsed = driver.parseCommandLine('slang -f polar_encoder.f tb/polar_encoder_tb.v')
sys.exit(not (parsed and driver.processOptions() and driver.parseAllSources() and driver.runFullCompilation()))";
    for options in supported(&[
        "--n 1024 --k 501 --parallel 8 --order ascending --target xilinx",
        "--n 256 --parallel 2 --runtime-code --emit-u --core paper",
        "--shorten-to 100,30 --k 20 --crc crc6 --parallel 4 --bus-width 16",
        "--n 256 --parallel 8 --order ascending --target ice40",
        "--n 256 --parallel 64 --target ecp5",
        "--n 64 --core unrolled",
        "--nr dci,pbch,uci --parallel 2 --bus-width 32",
    ]) {
        let bundle = generated(options);
        let log = succeeds(tool(bundle.path(), "python3 -c").arg(SCRIPT));
        assert!(
            log.contains("polar_encoder_tb") && log.contains(" 0 errors"),
            "{log}"
        );
    }
}
