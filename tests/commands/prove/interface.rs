//! `prove` on RTL that encodes ordinary frames correctly, but violates another rule of the interface or the datasheet.

use std::fs;

use super::{json, prove_error, proves};
use crate::common::{edit, edited, generated, polargen, succeeds};

const BYTES: &str = "--n 64 --k 40 --parallel 8 --bus-width 16";
const WORDS: &str = "--n 64 --parallel 4";
const DCI: &str = "--nr dci --parallel 2";
const ONE_DCI: &str = "--a 12 --e 48";

#[test]
fn an_rnti_bit_that_is_tied_low_is_found_with_an_rnti_that_shows_it() {
    // 0x4601 has none of these bits.
    for bit in [1, 8, 15] {
        let tied = format!("rnti <= word[47:32] & ~(16'd1 << {bit});");
        let bundle = edited(DCI, "_control", "rnti <= word[47:32];", &tied);
        let report = json(&bundle, ONE_DCI);
        assert_eq!(report["result"], "wrong");
        assert_eq!(report["inputs"][0]["rnti"], 1 << bit);

        let narrowed = json(&bundle, &format!("{ONE_DCI} --rnti 0x4601"));
        assert_eq!(narrowed["result"], "proved");
        assert!(narrowed["not_proved"].to_string().contains("other RNTIs"));
    }
}

#[test]
fn an_encoder_that_stops_dropping_a_long_packet_too_early_is_found() {
    for limit in [8, 20, 255] {
        let counter = format!(
            "reg [7:0] dropped;
             always @(posedge clk) dropped <= dropping ? dropped + in_valid : 8'd0;
             wire gives_up = dropping && dropped == {limit};"
        );
        for (options, module, declaration, from, to, frame) in [
            (
                BYTES,
                "_packets",
                "reg dropping;",
                "(in_valid && in_last)",
                "((in_valid && in_last) || gives_up)",
                "",
            ),
            (
                DCI,
                "_control",
                "reg owed;",
                "if (block_starts)",
                "if (gives_up) state <= NO_PAYLOAD; if (block_starts)",
                ONE_DCI,
            ),
        ] {
            let bundle = edited(
                options,
                module,
                declaration,
                &format!("{declaration} {counter}"),
            );
            edit(bundle.path(), module, from, to);
            let stderr = prove_error(&bundle, frame);
            assert!(
                stderr.contains("with malformed frames"),
                "{limit}: {stderr}"
            );
        }
    }
}

#[test]
fn a_ready_that_rises_in_a_long_reset_is_found() {
    for edge in [1, 2, 4, 30] {
        let count = format!(
            "wire rst = !aresetn; wire ready; reg [5:0] edges;
             always @(posedge clk) edges <= rst ? edges + 1'b1 : 6'd0;
             assign s_axis_tready = ready || (rst && edges == {edge});"
        );
        let bundle = edited(WORDS, "", "wire rst = !aresetn;", &count);
        edit(bundle.path(), "", "(s_axis_tready)", "(ready)");
        let stderr = prove_error(&bundle, "");
        let right = format!("error: s_axis_tready is high after an edge in reset: edge {edge} of");
        assert!(stderr.starts_with(&right), "{stderr}");
    }
}

/// A bundle whose input takes a beat only on the cycles in which `is_open` is high.
fn throttled(options: &str, is_open: &str) -> tempfile::TempDir {
    let gate = format!(
        "wire rst = !aresetn; wire ready; reg [7:0] count;
         always @(posedge clk) count <= rst ? 8'd0 : count + 1'b1;
         wire is_open = {is_open};
         assign s_axis_tready = ready && is_open;"
    );
    let bundle = edited(options, "", "wire rst = !aresetn;", &gate);
    edit(bundle.path(), "", "(s_axis_tready)", "(ready)");
    edit(
        bundle.path(),
        "",
        "(s_axis_tvalid)",
        "(s_axis_tvalid && is_open)",
    );
    bundle
}

#[test]
fn an_encoder_that_is_slower_than_its_datasheet_is_wrong() {
    let aligned = "--n 64 --parallel 4 --input aligned";
    for (options, is_open, words) in [
        (
            aligned,
            "count[0]",
            "a frame is 32 cycles, but the datasheet says 16",
        ),
        (
            aligned,
            "count != 200",
            "a frame is 17 cycles, but the datasheet says 16",
        ),
        ("--n 64 --k 8,64 --parallel 4", "count[1:0] != 0", "of code"),
        (DCI, "count[3:0] == 0", "(dci, A = 40, E = 432)"),
    ] {
        let frame = if options == DCI { ONE_DCI } else { "" };
        let stderr = prove_error(&throttled(options, is_open), frame);
        assert!(stderr.contains(words), "{is_open}: {stderr}");
    }

    let registers = "wire rst = !aresetn; reg [3:0] data; reg valid;
        always @(posedge clk) {data, valid} <= {s_axis_tdata, s_axis_tvalid && !rst};";
    let later = edited(
        "--n 4 --k 4 --core unrolled --no-backpressure",
        "",
        "wire rst = !aresetn;",
        registers,
    );
    edit(later.path(), "", "(s_axis_tdata)", "(data)");
    edit(later.path(), "", "(s_axis_tvalid)", "(valid)");
    let datasheet = fs::read_to_string(later.path().join("README.md")).unwrap();
    let (_, row) = datasheet.split_once("| Latency in cycles | ").unwrap();
    let stated: usize = row.split(',').next().unwrap().parse().unwrap();
    let words = format!(
        "the latency is {} cycles, but the datasheet says {stated}",
        stated + 1
    );
    assert!(prove_error(&later, "").contains(&words));
}

#[test]
fn a_speed_that_is_not_checked_is_named_as_not_proved() {
    let slow = throttled("--n 64 --parallel 4 --input aligned", "count[0]");
    let untimed = |options: &str, reason: &str| {
        let report = json(&slow, options);
        assert_eq!(report["result"], "proved", "{report}");
        assert_eq!(report["speed"], serde_json::json!([]));
        assert!(
            report["not_proved"].to_string().contains(reason),
            "{report}"
        );
    };
    untimed("--ignore-speed", "as --ignore-speed is given");
    untimed("--target ice40", "another target or core");

    let manifest = slow.path().join("polar_encoder.json");
    let text = fs::read_to_string(&manifest).unwrap();
    fs::write(&manifest, text.replace(env!("CARGO_PKG_VERSION"), "0.1.0")).unwrap();
    untimed("", "polargen 0.1.0 wrote the bundle");

    // With no manifest, the header of the RTL says which version wrote it.
    fs::remove_file(manifest).unwrap();
    assert!(
        prove_error(&slow, "--n 64 --parallel 4 --input aligned").contains("the datasheet says 16")
    );
}

#[test]
fn the_proved_speed_is_n_over_p_cycles_per_frame() {
    let report = proves("--n 256 --k 100,256 --parallel 8");
    for line in [
        "32 cycles for a frame of code 0",
        "32 cycles for a frame of code 1",
        "64 cycles for a frame of each code in turn",
    ] {
        assert!(report.contains(line), "{report}");
    }
}

/// The error from `prove` for a bundle with these edits to one module.
fn prove_error_after_edits(options: &str, module: &str, edits: &[(&str, &str)]) -> String {
    let bundle = generated(options);
    for (from, to) in edits {
        edit(bundle.path(), module, from, to);
    }
    prove_error(&bundle, "")
}

#[test]
fn frame_error_must_pulse_once_for_a_null_byte_and_not_for_an_empty_last_beat() {
    for (from, to, words) in [
        (
            "in_last || !(&in_keep)",
            "in_last",
            "frame_error does not pulse",
        ),
        ("in_keep != 0", "1'b1", "frame_error pulses more often"),
        (
            "was_wrong && !flagged",
            "was_wrong",
            "frame_error pulses more often",
        ),
        (
            "was_last  <= takes && in_last",
            "was_last  <= takes && (in_last || out_last)",
            "frame_error pulses more often",
        ),
    ] {
        let stderr = prove_error_after_edits(BYTES, "_packets", &[(from, to)]);
        assert!(stderr.contains(words), "{from}: {stderr}");
    }
}

/// Only a stall at the first word of a frame shows this fault. Such a stall is rare, so not every seed has one.
#[test]
fn a_word_that_is_lost_in_a_rare_stall_is_found_with_most_seeds() {
    let reset = "    if (rst) {out_valid";
    let options = "--shorten-to 14 --k 10 --parallel 4 --bus-width 8";
    let bundle = edited(
        options,
        "_split_in",
        reset,
        &format!("    if (!advance) data[4] <= 1'b0;\n{reset}"),
    );
    let is_found = |seed: &u64| json(&bundle, &format!("--seed {seed}"))["result"] == "wrong";
    assert!((1..=9).filter(is_found).count() >= 5);
}

#[test]
fn an_encoder_that_gives_up_in_a_long_pause_is_found() {
    let counter = "reg [8:0] paused;
        always @(posedge clk) paused <= in_valid || first ? 9'd0 : paused + 1'b1;
        wire moves";
    let edits = [
        ("wire moves", counter),
        (
            "if (rst) {first",
            "if (rst || (!first && paused == 256)) {first",
        ),
    ];
    let stderr = prove_error_after_edits(BYTES, "_packets", &edits);
    assert!(stderr.contains("with long pauses"), "{stderr}");
}

#[test]
fn a_codeword_that_waits_for_the_end_of_the_next_packet_is_found() {
    // Once tvalid is high it stays high, so that the handshake remains legal.
    let gate = "wire rst = !aresetn; reg is_inside, is_offered; wire valid;
        wire is_open = !is_inside || is_offered || !s_axis_tready;
        assign m_axis_tvalid = valid && is_open;
        always @(posedge clk) begin
          is_inside <= !rst && (s_axis_tvalid && s_axis_tready ? !s_axis_tlast : is_inside);
          is_offered <= m_axis_tvalid && !m_axis_tready;
        end";
    let edits = [
        ("(m_axis_tvalid)", "(valid)"),
        ("(m_axis_tready)", "(m_axis_tready && is_open)"),
        ("wire rst = !aresetn;", gate),
    ];
    let stderr = prove_error_after_edits(BYTES, "", &edits);
    assert!(
        stderr.contains("with long pauses") && stderr.contains("hangs"),
        "{stderr}"
    );
}

#[test]
fn a_combinational_path_and_a_port_of_the_wrong_direction_are_found() {
    let gate = "wire rst = !aresetn; wire ready; assign s_axis_tready = ready && s_axis_tvalid;";
    let edits = [
        ("(s_axis_tready)", "(ready)"),
        ("wire rst = !aresetn;", gate),
    ];
    let stderr = prove_error_after_edits(WORDS, "", &edits);
    assert!(
        stderr.contains("a combinational path runs from s_axis_tvalid to s_axis_tready"),
        "{stderr}"
    );

    let stderr = prove_error_after_edits(
        WORDS,
        "",
        &[(
            "input  wire       m_axis_tready",
            "inout wire m_axis_tready",
        )],
    );
    assert!(
        stderr.contains("m_axis_tready has the wrong direction"),
        "{stderr}"
    );
}

#[test]
fn an_encoder_that_is_wrong_only_after_a_change_of_code_is_found() {
    let stale = "cfg_is_new <= !has_word || 1'b0 &&";
    let bundle = edited(DCI, "_control", "cfg_is_new <= !has_word ||", stale);
    let stderr = prove_error(&bundle, &format!("{ONE_DCI} --ignore-speed"));
    assert!(stderr.contains("at full rate, frame 1"), "{stderr}");
}

#[test]
fn a_channel_that_the_build_lacks_must_be_refused() {
    let bundle = edited(
        DCI,
        "_control",
        "{word[49:48], word[31:0]};\n      rnti",
        "{word[49], 1'b0, word[31:0]};\n      rnti",
    );
    assert!(
        prove_error(&bundle, &format!("{ONE_DCI} --frames 200")).contains("with malformed frames")
    );
}

#[test]
fn a_byte_stream_of_the_first_release_is_proved_without_the_rules_that_came_later() {
    let bundle = generated(BYTES);
    edit(
        bundle.path(),
        "_packets",
        "in_last || !(&in_keep)",
        "in_last",
    );
    edit(bundle.path(), "_packets", "in_keep != 0", "1'b1");
    let manifest = bundle.path().join("polar_encoder.json");
    let text = fs::read_to_string(&manifest).unwrap();
    fs::write(&manifest, text.replace(env!("CARGO_PKG_VERSION"), "0.1.0")).unwrap();
    let report = succeeds(&mut polargen(bundle.path(), "prove --rtl ."));
    assert!(report.contains("null bytes and empty beats"), "{report}");
}
