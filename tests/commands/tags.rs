//! `--id-bits`: `sim`, `prove` and the testbench check the tags, and the tags cost no cycles.

use std::path::Path;

use serde_json::Value;

use crate::common::{edited, fails, generated, output, polargen, succeeds, tool, tree};

const SMALL: &str = "--n 32 --parallel 4 --order ascending --id-bits 4";

#[test]
fn prove_passes_every_kind_of_encoder_with_tags_at_the_speed_of_its_datasheet() {
    for options in [
        SMALL,
        "--n 64 --parallel 8 --runtime-code --id-bits 32",
        "--shorten-to 60,9,20 --k 30,7,12 --crc 0xB --parallel 4 --bus-width 8 --id-bits 1",
        "--n 16 --core unrolled --no-backpressure --id-bits 8",
        "--nr dci --a 20 --e 108 --parallel 2 --id-bits 5",
    ] {
        let report = succeeds(&mut polargen(Path::new("."), &format!("prove {options}")));
        assert!(
            report.contains("has the tag of its frame") && report.contains("cycle"),
            "{report}"
        );
    }
}

#[test]
fn tags_change_neither_the_rate_nor_the_latency_of_the_shortest_5g_frames() {
    let speed = |tags: &str| {
        let command = format!("sim --json --nr dci --parallel 32 --a 12 --e 36 --frames 50 {tags}");
        let report: Value = succeeds(&mut polargen(Path::new("."), &command))
            .parse()
            .unwrap();
        [
            "clocks_per_frame",
            "clocks_per_frame_alternating",
            "latency",
        ]
        .map(|key| report[key].as_f64().unwrap())
    };
    assert_eq!(speed("--id-bits 16"), speed(""));
}

#[test]
fn sim_prove_and_the_testbench_each_find_a_wrong_tag() {
    for (module, from, to) in [
        (
            "_restore_id",
            "ids[write_at] <= new_id",
            "ids[write_at] <= new_id & 4'h7",
        ),
        ("_restore_id", "{ids[read_at],", "{ids[write_at - 1'b1],"),
    ] {
        let bundle = edited(SMALL, module, from, to);
        let folder = bundle.path();
        for command in ["sim --rtl .", "prove --rtl ."] {
            let error = fails(&mut polargen(folder, command));
            assert!(
                error.contains("m_axis_tid is wrong") || error.contains("output change"),
                "{to}: {error}"
            );
        }
        succeeds(&mut tool(
            folder,
            "iverilog -g2005 -o tb.vvp -f polar_encoder.f tb/polar_encoder_tb.v",
        ));
        let log = String::from_utf8(output(&mut tool(folder, "vvp tb.vvp")).stdout).unwrap();
        assert!(log.contains("FAIL: m_axis_tid is wrong"), "{to}: {log}");
    }
}

#[test]
fn prove_finds_a_queue_of_tags_that_overflows() {
    // The buffers of an iCE40 hold more frames than the queue has tags.
    let options = format!("{SMALL} --target ice40");
    let bundle = edited(&options, "_restore_id", "used < {{", "1 < {{");
    let error = fails(&mut polargen(bundle.path(), "prove --rtl ."));
    assert!(error.contains("with a slow sink"), "{error}");
}

#[test]
fn a_tag_that_is_taken_from_the_last_beat_is_found() {
    let bundle = edited(
        SMALL,
        "_save_id",
        "id_is_new = in_valid && !is_saved",
        "id_is_new = ends_early",
    );
    crate::common::edit(
        bundle.path(),
        "_save_id",
        "  reg is_saved;",
        "  wire ends_early = in_valid && in_last && out_ready;\n  reg is_saved;",
    );
    assert!(fails(&mut polargen(bundle.path(), "sim --rtl .")).contains("m_axis_tid is wrong"));
    assert!(
        fails(&mut polargen(bundle.path(), "prove --rtl .")).contains("the tag of a later beat")
    );
}

#[test]
fn without_the_option_there_is_no_trace_of_tags_in_the_rtl_or_the_manifest() {
    for options in ["--n 32 --k 9,20 --bus-width 8", "--nr dci"] {
        for (file, text) in tree(generated(options).path()) {
            let text = String::from_utf8(text).unwrap();
            assert!(
                !["_tid", "_id ", "id_bits"]
                    .iter()
                    .any(|word| text.contains(word)),
                "{file}"
            );
        }
    }
}

#[test]
fn the_width_of_a_tag_is_checked_and_is_kept_in_the_manifest() {
    for options in [
        "--n 8 --id-bits 0",
        "--n 8 --id-bits 33",
        "--nr dci --id-bits 33",
    ] {
        let error = fails(&mut polargen(Path::new("."), &format!("prove {options}")));
        assert!(error.contains("a tag has from 1 to 32 bits"), "{error}");
    }
    for options in [SMALL, "--nr pbch --id-bits 9"] {
        let bundle = generated(options);
        let before = tree(bundle.path());
        succeeds(&mut polargen(bundle.path(), "gen --from . --out ."));
        assert!(tree(bundle.path()) == before, "{options}");
    }
}
