//! `--format beats`, against beats that are worked by hand and against the RTL under Icarus Verilog.

use std::fs;
use std::path::Path;

use crate::common::{ROOT, edited, fails, generated, polargen, succeeds, tool};
use crate::harness::{Folder, Run};

/// The code of the paper's figure 1, in which 10000 and 10110 give 11000000 and 01100110.
const FIGURE: &str = "--n 8 --k 5 --bit-reversed";
const ENCODE: &str = "encode --from polar_encoder.json --format beats --messages f.txt";

fn encode(hardware: &str, options: &str, beats: &str) -> Run {
    let folder = Folder(generated(hardware));
    fs::write(folder.0.path().join("f.txt"), beats).unwrap();
    folder.run(&format!("{ENCODE} {options}"))
}

#[test]
fn beats_follow_the_order_and_the_width_of_the_ports() {
    for (hardware, input, output) in [
        ("--parallel 2", "0 0 1\n0 3 1", "0 0 0 3 1 2 1 2"),
        (
            "--parallel 4 --order ascending",
            "@0\n1 0 // first\nD 0",
            "3 0 6 6",
        ),
        ("--bus-width 16", "0001\n000d", "0003 0066"),
        (
            "--bus-width 16 --bit-order msb-first",
            "0x80\nb0",
            "00c0 0066",
        ),
        ("--core unrolled", "01\n0d", "03 66"),
        // The set is {1, 3, 5, 6, 7}.
        ("--parallel 4 --input aligned", "0 2\n6 2", "0 3 6 6"),
    ] {
        let run = encode(&format!("{FIGURE} {hardware}"), "", input);
        assert_eq!(
            run.success(),
            output.replace(' ', "\n") + "\n",
            "{hardware}"
        );
        assert_eq!(run.stderr, "", "{hardware}");
    }
}

#[test]
fn the_beats_of_a_5g_frame_are_its_bytes() {
    let frame = "--a 12 --e 48 --rnti 0x100";
    let bytes = Folder::with("06 b0").run(&format!(
        "encode --nr dci {frame} --format hex --bit-order msb-first --messages f.txt"
    ));
    let beats = encode(
        "--nr dci --bus-width 8 --bit-order msb-first",
        frame,
        "06\nb0",
    );
    assert_eq!(beats.success().replace('\n', "") + "\n", bytes.success());
}

#[test]
fn wrong_beats_are_refused_with_the_cause() {
    let hardware = format!("{FIGURE} --parallel 2");
    for (options, beats, cause) in [
        (
            "",
            "0 0 1\n0",
            "line 2: the last frame has 1 beat, but its 5 bits take 3",
        ),
        (
            "",
            "0\n4\n1",
            "line 2: `4` does not fit in the 2 bits of s_axis_tdata",
        ),
        ("", "0\nx\n1", "line 2: `x` is not a hexadecimal number"),
        ("", "0\n@2 1", "line 2: `@2` jumps from address 1"),
        ("", "// none", "the input is empty"),
        ("--bit-order msb-first", "0 0 1", "remove --bit-order"),
    ] {
        encode(&hardware, options, beats).assert_refused(cause);
    }
    encode(&hardware, "", "2 0 1").assert_says("frame 1 has a 1 after its 5 bits");
    Folder::new()
        .run("encode --n 8 --format beats")
        .assert_refused("--from");
}

#[test]
fn the_rtl_gives_the_beats_that_encode_and_sim_write() {
    const FRAMES: usize = 4;
    let mut rng = fastrand::Rng::with_seed(1);
    for (hardware, width, beats) in [
        ("--n 64 --k 29 --parallel 8", 8, 4),
        (
            "--shorten-to 45 --k 30 --crc crc6 --parallel 4 --bus-width 16 --bit-order msb-first",
            16,
            2,
        ),
        // Random beats have frozen values that are not 0.
        ("--shorten-to 27 --k 9 --parallel 4 --input aligned", 4, 7),
    ] {
        let bundle = generated(hardware);
        let folder = bundle.path();
        let input = (0..FRAMES * beats).map(|_| format!("{:x}\n", rng.u32(..1 << width)));
        fs::write(folder.join("in.mem"), input.collect::<String>()).unwrap();
        let keep = if hardware.contains("--bus-width") {
            "-DHAS_KEEP"
        } else {
            ""
        };
        let compile = format!(
            "iverilog -o tb.vvp {keep} -Pbeats_tb.WIDTH={width} -Pbeats_tb.FRAMES={FRAMES} \
             -Pbeats_tb.BEATS={beats} -f polar_encoder.f"
        );
        succeeds(
            tool(folder, &compile).arg(Path::new(ROOT).join("tests/files/fixtures/beats_tb.v")),
        );
        let from_rtl = succeeds(&mut tool(folder, "vvp -n tb.vvp"));

        let options = "--from polar_encoder.json --format beats --messages in.mem";
        let from_model = succeeds(&mut polargen(folder, &format!("encode {options}")));
        assert_eq!(from_model, from_rtl, "{hardware}");
        succeeds(&mut polargen(
            folder,
            &format!("sim {options} --output out.mem"),
        ));
        assert_eq!(
            fs::read_to_string(folder.join("out.mem")).unwrap(),
            from_rtl,
            "{hardware}"
        );
    }
}

#[test]
fn sim_fails_on_the_beats_that_prove_writes_for_wrong_rtl() {
    let bundle = edited(
        "--n 64 --parallel 4 --input aligned",
        "_banks",
        "t ^ bank_2",
        "t | bank_2",
    );
    let options = "--from polar_encoder.json --rtl . --format beats";
    fails(&mut polargen(
        bundle.path(),
        &format!("prove {options} --output bad.mem"),
    ));
    let error = fails(&mut polargen(
        bundle.path(),
        &format!("sim {options} --messages bad.mem"),
    ));
    assert!(error.contains("the hardware gave"), "{error}");
}
