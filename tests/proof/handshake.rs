//! Unbounded proofs of the AXI4-Stream protocol on the output.

use crate::sby::{RtlEdit, SbyJob, SbyMode};

/// Counting the beats of a longer frame takes the solver too long.
const MAX_COUNTED_ROWS: usize = 16;

fn handshake(n: usize, p: usize, options: &str) -> SbyJob {
    let counted = if n / p > MAX_COUNTED_ROWS { 0 } else { n / p };
    SbyJob {
        harness: "handshake",
        options: format!("--n {n} --parallel {p} {options}"),
        parameters: vec![("P", p), ("ROWS", counted)],
        mode: SbyMode::Unbounded,
    }
}

#[test]
fn the_lanes_core_obeys_the_output_protocol_for_any_stalls_and_resets() {
    handshake(32, 4, "--k 13").assert_passes();
    handshake(16, 4, "--order ascending --emit-u").assert_passes();
    handshake(32, 4, "--runtime-code --emit-u").assert_passes();
    handshake(1024, 2, "--target ice40").assert_passes();
}

/// `beats` is the length of a codeword in beats of `width` bits, or 0 if the codes differ in length.
fn link(width: usize, beats: usize, options: &str) -> SbyJob {
    SbyJob {
        harness: "handshake",
        options: options.to_owned(),
        parameters: vec![("P", width), ("ROWS", beats)],
        mode: SbyMode::Unbounded,
    }
}

#[test]
fn the_stages_of_a_link_obey_the_output_protocol() {
    link(2, 3, "--shorten-to 5 --parallel 2 --input aligned").assert_passes();
    link(2, 4, "--n 8 --k 6 --crc 0xB --parallel 2").assert_passes();
    link(16, 2, "--shorten-to 20 --k 9 --parallel 8 --bus-width 16").assert_passes();
    link(
        8,
        0,
        "--shorten-to 7,30,16 --k 5 --crc 0xB --parallel 16 --bus-width 8",
    )
    .assert_passes();
    link(2, 1, "--n 2 --core unrolled").assert_passes();
    link(1, 8, "--n 8 --order ascending --target ice40").assert_passes();
    link(1, 8, "--n 8 --k 6,8 --crc 0xB --target ice40").assert_passes();
}

fn packets(width: usize, k: usize) -> SbyJob {
    SbyJob {
        harness: "packets",
        options: format!("--n 256 --k {k} --bus-width {width}"),
        parameters: vec![("P", width), ("BEATS", k.div_ceil(width))],
        mode: SbyMode::Unbounded,
    }
}

#[test]
fn no_packet_of_any_length_hangs_a_byte_stream_or_shifts_a_frame() {
    for (width, k) in [(8, 3), (16, 32), (32, 201)] {
        packets(width, k).assert_passes();
    }
}

#[test]
fn a_byte_stream_that_does_not_drop_the_rest_of_a_long_packet_fails() {
    let fault = RtlEdit {
        files: "polar_encoder_packets",
        from: "(moves && out_last && !filling)",
        to: "1'b0",
    };
    packets(16, 32).assert_fails_with(&fault, "long_packet");
}

#[test]
#[cfg_attr(not(feature = "rust-hdl"), ignore = "needs the rust-hdl feature")]
fn the_paper_core_obeys_the_output_protocol_for_any_stalls_and_resets() {
    handshake(8, 2, "--core paper --bit-reversed").assert_passes();
    handshake(8, 2, "--core paper --order ascending").assert_passes();
    handshake(8, 2, "--core paper --runtime-code --emit-u").assert_passes();
}

#[test]
#[ignore = "scripts/prove runs it"]
fn every_kind_of_encoder_obeys_the_output_protocol() {
    for (core, n, p) in [("lanes", 64, 8), ("paper", 8, 1)] {
        for form in [
            "--input packed",
            "--input aligned",
            "--input packed --order ascending",
            "--input aligned --order ascending",
            "--runtime-code",
        ] {
            for code in ["--emit-u", "--non-systematic"] {
                handshake(n, p, &format!("--core {core} {form} {code}")).assert_passes();
            }
        }
    }
    handshake(16, 16, "").assert_passes();
    handshake(1024, 32, "--target ice40").assert_passes();
    handshake(1024, 32, "--target ice40 --input aligned --order ascending").assert_passes();
    handshake(1024, 2, "--core paper").assert_passes();
}

#[test]
fn stalls_resets_and_short_frames_are_all_reachable() {
    let mode = SbyMode::Cover(30);
    let proof = handshake(8, 2, "--runtime-code");
    SbyJob { mode, ..proof }.assert_passes();
}

#[test]
fn an_encoder_that_ignores_tready_fails() {
    let fault = RtlEdit {
        files: "polar_encoder.v",
        from: "(m_axis_tready)",
        to: "(1'b1)",
    };
    handshake(64, 2, "").assert_fails_with(&fault, "_holds");
}
