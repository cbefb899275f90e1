//! `sim`: a range of encoders under Verilator, and the failures that it must report.

use std::fs;
use std::path::Path;

use crate::common::{edited, fails, generated, output, polargen, released_bundle, succeeds};

/// The value in the row that starts with `label`.
fn row<'a>(report: &'a str, label: &str) -> &'a str {
    let value = report.lines().find_map(|line| line.strip_prefix(label));
    value
        .unwrap_or_else(|| panic!("no {label} in\n{report}"))
        .trim()
}

fn passes_at(options: &str, cycles_per_frame: usize) {
    let folder = tempfile::tempdir().unwrap();
    let report = succeeds(&mut polargen(folder.path(), &format!("sim {options}")));
    assert_eq!(row(&report, "mismatches"), "0", "{options}");
    assert_eq!(
        row(&report, "cycles per frame"),
        cycles_per_frame.to_string(),
        "{options}"
    );
    assert_eq!(
        fs::read_dir(folder.path()).unwrap().count(),
        0,
        "{options} left files"
    );
}

#[test]
fn narrow_encoders_equal_the_model_at_n_over_p_cycles_per_frame() {
    passes_at("--n 1024 --parallel 2", 512);
    passes_at("--n 2 --k 1 --parallel 2", 1);
    passes_at("--n 128 --k 128 --non-systematic --input aligned", 128);
    passes_at(
        "--n 65536 --k 50001 --parallel 4 --target xilinx --frames 8",
        16384,
    );
    passes_at(
        "--n 512 --parallel 8 --runtime-code --emit-u --frames 400",
        64,
    );
}

#[test]
fn wide_encoders_equal_the_model_at_n_over_p_cycles_per_frame() {
    passes_at(
        "--n 16384 --k 9001 --parallel 32 --order ascending --emit-u --target ice40",
        512,
    );
    passes_at("--n 128 --k 77 --parallel 128 --non-systematic", 1);
    passes_at(
        "--n 65536 --parallel 1024 --input aligned --target ecp5 --frames 8",
        64,
    );
}

#[test]
fn links_equal_the_model_at_their_mother_length_over_p_cycles_per_frame() {
    passes_at(
        "--shorten-to 1000 --k 512 --crc 0x1B2B117 --parallel 32 --bus-width 32 --target ice40",
        32,
    );
    passes_at(
        "--shorten-to 300,1000,64 --k 100,900,50 --crc crc11 --parallel 16 --bus-width 64 --bit-order msb-first",
        32,
    );
}

#[test]
fn the_unrolled_core_equals_the_model_at_one_frame_per_cycle() {
    passes_at("--n 1024 --core unrolled --frames 400", 1);
    passes_at(
        "--shorten-to 100 --crc crc16 --core unrolled --no-backpressure --emit-u",
        1,
    );
}

#[test]
fn the_longest_code_equals_the_model() {
    passes_at("--n 1048576 --parallel 16 --frames 2", 65536);
}

#[cfg(feature = "rust-hdl")]
#[test]
fn the_papers_code_takes_as_many_cycles_as_the_paper_states() {
    let code = "--n 1024 --k 512 --construction de --design-snr 2 --bit-reversed";
    passes_at(&format!("{code} --core paper"), 1024);
    passes_at(&format!("{code} --core paper --parallel 2 --emit-u"), 754);
    passes_at(&format!("{code} --parallel 2"), 512);
}

#[test]
fn sim_writes_the_hardwares_codewords_and_a_waveform() {
    let folder = tempfile::tempdir().unwrap();
    let read = |file: &str| fs::read_to_string(folder.path().join(file)).unwrap();
    // The code of the paper's figure 1, and codewords worked out from x = u·G.
    fs::write(folder.path().join("in.txt"), "10000\n00001\n10110\n").unwrap();
    let options = "sim --n 8 --k 5 --bit-reversed --parallel 2 --messages in.txt --output x.txt --trace w.vcd";
    let report = succeeds(&mut polargen(folder.path(), options));
    assert_eq!(row(&report, "frames"), "3");
    assert_eq!(read("x.txt"), "11000000\n10101001\n01100110\n");
    assert!(read("w.vcd").contains("m_axis_tdata") && read("w.vcd").contains("\n#100000\n"));

    fs::write(folder.path().join("in.txt"), "10000\n0001\n").unwrap();
    assert!(fails(&mut polargen(folder.path(), options)).contains("in.txt, line 2"));
    assert_eq!(
        read("x.txt").lines().count(),
        3,
        "a failed run replaced the codewords"
    );
}

#[test]
fn the_latency_matches_the_datasheet_even_for_a_frame_shorter_than_the_code_table_startup() {
    let bundle = generated("--n 8 --k 7 --parallel 4 --order ascending");
    let datasheet = fs::read_to_string(bundle.path().join("README.md")).unwrap();
    let stated = row(&datasheet, "| Latency in cycles |")
        .split(',')
        .next()
        .unwrap();
    let report = succeeds(&mut polargen(bundle.path(), "sim --rtl ."));
    assert_eq!(row(&report, "latency"), format!("{stated} cycles"));
    succeeds(&mut polargen(bundle.path(), "prove --rtl ."));
}

#[test]
fn sim_reads_and_writes_packed_frames() {
    let folder = tempfile::tempdir().unwrap();
    // The same code: 10000 and 10110 give 11000000 and 01100110.
    fs::write(folder.path().join("in"), [0x80, 0xb0]).unwrap();
    let options = "sim --n 8 --k 5 --bit-reversed --format bytes --bit-order msb-first --messages in --output x";
    succeeds(&mut polargen(folder.path(), options));
    assert_eq!(fs::read(folder.path().join("x")).unwrap(), [0xc0, 0x66]);
}

#[test]
fn sim_passes_a_bundle_of_release_1() {
    let report = succeeds(&mut polargen(
        released_bundle().path(),
        "sim --from old.json --rtl .",
    ));
    assert_eq!(row(&report, "mismatches"), "0");
}

/// The error from `sim` for a bundle in which `from` is replaced by `to`.
fn sim_error_after_edit(module: &str, from: &str, to: &str) -> String {
    let bundle = edited("--n 64 --parallel 4", module, from, to);
    fails(&mut polargen(
        bundle.path(),
        "sim --from polar_encoder.json --rtl . --seed 77",
    ))
}

#[test]
fn a_wrong_bit_is_reported_with_frame_index_and_seed() {
    let stderr = sim_error_after_edit(
        "_pipeline",
        "{x, coded_last}",
        "{x ^ {1'b0, coded_last, 2'b0}, coded_last}",
    );
    assert!(
        stderr.starts_with("error: frame 0, bit 2 of x") && stderr.ends_with("seed 77"),
        "{stderr}"
    );
}

#[test]
fn broken_arithmetic_and_broken_handshakes_fail() {
    assert!(sim_error_after_edit("_banks", "t ^ bank_2", "t | bank_2").contains(" of x: "));
    assert!(sim_error_after_edit("_pipeline", "if (en) skid", "skid").contains("changed while"));
    assert!(sim_error_after_edit("_pipeline", "priming << 1", "priming").contains("hangs"));
}

#[test]
fn what_the_rtl_prints_goes_to_standard_error_and_disturbs_nothing() {
    let printing = "wire #1 clk = aclk;
        initial $display(\"hello\");
        always @(posedge aclk) if (m_axis_tvalid) begin $write(\"x\"); $fdisplay(32'h8000_0002, \" out\"); end";
    let bundle = edited("--n 64 --parallel 4", "", "wire clk = aclk;", printing);
    let run = output(&mut polargen(bundle.path(), "sim --rtl . --frames 3"));
    let [report, stderr] = [run.stdout, run.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(row(&report, "result"), "PASS with seed 1", "{stderr}");
    assert!(
        stderr.contains("hello") && stderr.contains(" out\n") && !report.contains("hello"),
        "{stderr}"
    );
}

#[test]
fn rtl_that_ends_the_simulation_is_named_as_the_cause() {
    for (task, words) in [("$finish", "with $finish"), ("$fatal(1, \"no\")", "$fatal")] {
        let ending =
            format!("wire clk = aclk; always @(posedge clk) if (aresetn && m_axis_tvalid) {task};");
        let stderr = sim_error_after_edit("", "wire clk = aclk;", &ending);
        assert!(
            stderr.contains("the RTL") && stderr.contains(words),
            "{stderr}"
        );
    }
}

#[test]
fn a_missing_verilator_gives_the_command_that_installs_it() {
    let stderr = fails(polargen(Path::new("."), "sim --n 8").env("PATH", ""));
    assert!(stderr.contains("apt-get install verilator"), "{stderr}");
}

#[test]
fn a_run_that_would_check_nothing_or_lose_a_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (options, reason) in [
        ("--frames 0", "would check nothing"),
        ("--messages m.txt --output ./m.txt", "each its own file"),
        ("--output absent/x.txt", "a folder that exists"),
        ("--name TOP", "Verilator cannot build"),
        ("--rtl .", "has no rtl/polar_encoder.v"),
    ] {
        let stderr = fails(&mut polargen(
            folder.path(),
            &format!("sim --n 8 {options}"),
        ));
        assert!(stderr.contains(reason), "{options}: {stderr}");
    }
}
