//! Tests the result that the iCEstick self-test shows on its LEDs, and its bitstream.

use std::path::Path;

use crate::common::{ROOT, generated, polargen, succeeds, tool};
use crate::harness::*;

const LEDS_OFF: &str = "green=0 red=0000\n";

/// The states of the LEDs after power-up, with the design compiled from these arguments.
fn leds(folder: &Path, sources: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let program = scratch.path().join("board");
    let mut compile = tool(folder, &format!("iverilog {sources}"));
    succeeds(compile.arg(fixture("board_tb.v")).arg("-o").arg(&program));
    let log = succeeds(tool(Path::new(ROOT), "vvp").arg(program));
    log.split_inclusive('\n')
        .filter(|line| line.starts_with("green"))
        .collect()
}

fn leds_with_bundle(bundle: &Path) -> String {
    let design = read(Path::new(ROOT), "examples/icestick/selftest.v");
    write(bundle, "selftest.v", design);
    leds(bundle, "-g2005 -f polar_encoder.f selftest.v")
}

#[test]
fn the_self_test_vectors_match_the_model() {
    let root = Path::new(ROOT);
    let encode = "encode --from examples/bundle/polar_encoder.json \
                  --messages examples/icestick/messages.txt";
    assert_eq!(
        succeeds(&mut polargen(root, encode)),
        read(root, "examples/icestick/codewords.txt")
    );
}

#[test]
fn the_self_test_shows_green_on_correct_rtl_and_red_on_wrong_or_silent_rtl() {
    let options = "--n 64 --k 32 --parallel 4 --target ice40";
    let bundle = generated(options);
    let folder = bundle.path();
    assert_eq!(
        leds_with_bundle(folder),
        format!("{LEDS_OFF}green=1 red=0000\n")
    );

    let red = format!("{LEDS_OFF}green=0 red=1111\n");
    let top = read(folder, "rtl/polar_encoder.v");
    let silent = top.replace("endmodule", "initial force m_axis_tvalid = 0;\nendmodule");
    write(folder, "rtl/polar_encoder.v", silent);
    assert_eq!(leds_with_bundle(folder), red);

    swap_in_another_code(folder, options);
    assert_eq!(leds_with_bundle(folder), red);
}

#[test]
fn one_command_makes_a_bitstream_that_meets_timing_and_shows_green() {
    let scratch = tempfile::tempdir().unwrap();
    let mut script = std::process::Command::new(Path::new(ROOT).join("scripts/board"));
    let report = succeeds(script.current_dir(scratch.path()).arg("a board"));
    assert!(report.contains("(PASS at 12.00 MHz)"), "{report}");

    // Converts the bitstream back into Verilog, and simulates that.
    let folder = scratch.path().join("a board");
    succeeds(&mut tool(&folder, "iceunpack selftest.bin unpacked.asc"));
    let pins = Path::new(ROOT).join("constraints/icestick.pcf");
    let chip = succeeds(
        tool(&folder, "icebox_vlog -s -d tq144 -p")
            .arg(pins)
            .arg("unpacked.asc"),
    );
    write(&folder, "chip.v", chip);
    assert_eq!(
        leds(&folder, "-DBITSTREAM chip.v"),
        format!("{LEDS_OFF}green=1 red=0000\n")
    );
}
