//! Proves that x = u·G and that the known bits are kept, for every mask and all data.

use crate::sby::{RtlEdit, SbyJob, SbyMode};

/// The number of consecutive frames in a bounded proof.
const FRAMES: usize = 3;

/// The cycles that a bounded proof adds for the reset and the latency. The proof fails if they are too few.
const EXTRA_CYCLES: usize = 24;

#[derive(Clone, Copy)]
enum Stimulus {
    /// Any stalls, resets and lengths, without bound.
    Any,
    /// Frames of N bits, back to back.
    BackToBack,
    /// Frames of any lengths, back to back.
    AnyLengths,
    /// Frames of N bits, with a beat every third cycle. At P = 2 the `paper` core's timing depends on
    /// the mask, and this keeps the solver from having to try every timing.
    Paced,
}

use Stimulus::{Any, AnyLengths, BackToBack, Paced};

impl Stimulus {
    fn pace(self) -> usize {
        if matches!(self, Paced) { 3 } else { 1 }
    }

    fn proof(self, harness: &'static str, n: usize, p: usize, options: &str) -> SbyJob {
        let (mode, depth) = match (self, FRAMES * self.pace() * n / p + EXTRA_CYCLES) {
            (Any, _) => (SbyMode::Unbounded, 0),
            (_, depth) => (SbyMode::Bounded(depth), depth),
        };
        SbyJob {
            harness,
            options: format!("--n {n} --parallel {p} --emit-u {options}"),
            parameters: vec![
                ("P", p),
                ("ROWS", n / p),
                ("DEPTH", depth),
                ("FRAMES", FRAMES),
            ],
            mode,
        }
    }
}

fn runtime(traffic: Stimulus, n: usize, p: usize, options: &str) -> SbyJob {
    let mut proof = traffic.proof("runtime_top", n, p, &format!("--runtime-code {options}"));
    proof.parameters.extend([
        ("TOP_DOWN", usize::from(!options.contains("paper"))),
        (
            "SYSTEMATIC",
            usize::from(!options.contains("non-systematic")),
        ),
        ("PACE", traffic.pace()),
        (
            "ANY_LENGTH",
            usize::from(matches!(traffic, Any | AnyLengths)),
        ),
    ]);
    proof
}

fn fixed(traffic: Stimulus, n: usize, p: usize, options: &str) -> SbyJob {
    traffic.proof("fixed_core", n, p, &format!("--input aligned {options}"))
}

fn definition(n: usize, p: usize, top_down: bool) -> SbyJob {
    SbyJob {
        harness: "definition",
        options: format!("--n {n}"),
        parameters: vec![("P", p), ("ROWS", n / p), ("TOP_DOWN", top_down.into())],
        mode: SbyMode::Bounded(n / p + 1),
    }
}

#[test]
fn the_checker_computes_the_definition_of_the_code() {
    definition(16, 2, true).assert_passes();
    definition(16, 2, false).assert_passes();
}

#[test]
fn the_lanes_core_with_a_runtime_code_encodes_consecutive_frames() {
    for (n, p) in [(32, 1), (32, 4), (32, 32)] {
        runtime(BackToBack, n, p, "").assert_passes();
    }
}

#[test]
fn the_core_of_a_fixed_code_encodes_consecutive_frames() {
    for (n, p) in [(32, 1), (32, 2), (64, 8)] {
        fixed(BackToBack, n, p, "").assert_passes();
    }
    fixed(BackToBack, 128, 4, "--target ecp5").assert_passes();
}

#[test]
#[cfg_attr(not(feature = "rust-hdl"), ignore = "needs the rust-hdl feature")]
fn the_paper_core_encodes_consecutive_frames() {
    runtime(BackToBack, 32, 1, "--core paper").assert_passes();
    runtime(Paced, 32, 2, "--core paper").assert_passes();
}

#[test]
fn short_codes_pass_an_unbounded_proof_with_any_stalls_and_resets() {
    runtime(Any, 4, 2, "").assert_passes();
    runtime(Any, 4, 2, "--core paper").assert_passes();
    fixed(Any, 8, 2, "").assert_passes();
}

#[test]
#[ignore = "scripts/prove runs it"]
fn every_width_and_longer_codes_are_right_over_consecutive_frames() {
    for p in [1, 2, 4, 8, 16, 32] {
        runtime(BackToBack, 64, p, "").assert_passes();
        fixed(BackToBack, 64, p, "").assert_passes();
    }
    runtime(BackToBack, 32, 4, "--non-systematic").assert_passes();
    runtime(BackToBack, 32, 2, "--core paper --non-systematic").assert_passes();
    runtime(BackToBack, 256, 1, "--core paper").assert_passes();
    runtime(BackToBack, 256, 8, "--target ecp5").assert_passes();
    for target in ["generic", "ice40"] {
        fixed(BackToBack, 1024, 8, &format!("--target {target}")).assert_passes();
    }
}

#[test]
#[ignore = "scripts/prove runs it"]
fn the_length_may_change_with_every_frame() {
    runtime(AnyLengths, 32, 8, "").assert_passes();
    runtime(AnyLengths, 32, 4, "").assert_passes();
}

#[test]
#[ignore = "scripts/prove runs it"]
fn longer_codes_pass_an_unbounded_proof_with_any_stalls_and_resets() {
    for p in [1, 2, 4] {
        runtime(Any, 8, p, "").assert_passes();
    }
    for p in [1, 2] {
        runtime(Any, 16, p, "--core paper").assert_passes();
    }
}

#[test]
#[ignore = "scripts/prove runs it"]
fn the_core_of_a_fixed_code_passes_an_unbounded_proof_with_any_stalls_and_resets() {
    for p in [1, 2, 4] {
        fixed(Any, 16, p, "").assert_passes();
    }
}

#[test]
fn the_assumptions_do_not_make_the_proofs_vacuous() {
    let mode = SbyMode::Cover(30);
    for proof in [runtime(Any, 4, 2, ""), fixed(Any, 4, 2, "")] {
        SbyJob { mode, ..proof }.assert_passes();
    }
}

#[test]
fn a_core_with_or_instead_of_xor_fails() {
    let or_for_xor = |files| RtlEdit {
        files,
        from: " ^ ",
        to: " | ",
    };
    let banks = or_for_xor("polar_encoder_banks");
    runtime(BackToBack, 32, 4, "").assert_fails_with(&banks, "x_is_u_times_g");
    fixed(Any, 16, 2, "").assert_fails_with(&banks, "x_is_u_times_g");
    runtime(Paced, 32, 2, "--core paper")
        .assert_fails_with(&or_for_xor("polar_encoder_machine.v"), "x_is_u_times_g");
}

/// Its output is still a codeword, so only the known bits can show the fault.
#[test]
fn an_encoder_that_ignores_the_mask_fails() {
    let fault = RtlEdit {
        files: "polar_encoder.v",
        from: "(s_axis_tuser)",
        to: "(2'b00)",
    };
    runtime(Any, 4, 2, "").assert_fails_with(&fault, "known_bits_are_kept");
}

#[test]
fn an_encoder_that_is_stuck_in_reset_fails() {
    let fault = RtlEdit {
        files: "polar_encoder.v",
        from: "!aresetn",
        to: "1'b1",
    };
    runtime(BackToBack, 8, 2, "").assert_fails_with(&fault, "depth_covers_all_frames");
}

/// This proof resets only once, so it would pass if RustHDL's initial values were in force.
#[test]
#[cfg_attr(not(feature = "rust-hdl"), ignore = "needs the rust-hdl feature")]
fn a_core_that_relies_on_initial_values_fails() {
    let fault = RtlEdit {
        files: "polar_encoder_machine.v",
        from: "if (rst)",
        to: "if (1'b0)",
    };
    runtime(BackToBack, 8, 1, "--core paper").assert_fails_with(&fault, "");
}
