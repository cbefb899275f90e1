//! Upper bounds on the cycles that a 5G NR chain takes with no stalls.
//!
//! The datasheet states these formulas, and `tests/rtl/nr/bounds.rs` holds simulation to them.

use polargen_codes::nr::interleavers::triangle_side;
use polargen_codes::nr::mib::MESSAGE_BITS;
use polargen_codes::nr::{Channel, Code};
use serde::Serialize;

use super::{NrBuild, mib};

/// More cycles than any frame takes, or any wait for one. A UCI of two code blocks has up to 16385 bits.
pub(super) const MOST_CYCLES: usize = 17_000;

/// The most that the frames of one code take.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct NrSpeed {
    /// The cycles per frame if each frame has the channel, A and E of the one before, and if none has.
    pub(crate) repeated: usize,
    pub(crate) changed: usize,
    /// The cycles from the control word to the first output beat of an idle encoder, in those two cases.
    pub(crate) repeated_latency: usize,
    pub(crate) changed_latency: usize,
}

pub(crate) fn speed(build: &NrBuild, code: &Code) -> NrSpeed {
    let (p, width) = (build.datapath.p, build.port_width);
    let bounds = |is_changed| {
        let (cycles, latency) = match build.is_wide {
            true => of_wide_block(code, p),
            false => of_narrow_block(code, p, is_changed),
        };
        let cycles = code.blocks() * cycles;
        if width < p {
            let payload_beats = code.a().div_ceil(width);
            let of_ports = (payload_beats + 28 * code.blocks()).max(code.e().div_ceil(width));
            (cycles.max(of_ports), latency + payload_beats)
        } else {
            (cycles, latency + if width > p { width / p } else { 0 })
        }
    };
    let ((repeated, repeated_latency), (changed, changed_latency)) = (bounds(false), bounds(true));
    NrSpeed {
        repeated,
        changed,
        repeated_latency,
        changed_latency,
    }
}

/// The cycles per code block and the latency of a wide chain.
fn of_wide_block(code: &Code, p: usize) -> (usize, usize) {
    let (n, e, side) = (code.n(), code.sizes().block_e(), side(code));
    let parity_pass = if has_parity(code) { n / p } else { 0 };
    let to_triangle = match side {
        0 => 0,
        _ => 16 + (code.a() + e + side).div_ceil(p) + side,
    };
    (
        (5 * n.max(e) + 2 * p * side) / (4 * p) + 24 + parity_pass,
        3 * n / p + 96 + to_triangle,
    )
}

/// The same for a narrow chain, whose first step takes the code block bit by bit. For a changed code, that step also
/// computes the information set and, on the downlink, the pattern of the input interleaver.
fn of_narrow_block(code: &Code, p: usize, is_changed: bool) -> (usize, usize) {
    let (n, e, k) = (code.n(), code.sizes().block_e(), code.k());
    let first_step = match (is_changed, code.channel().is_uplink()) {
        (false, _) if code.channel() == Channel::Mib => k + MESSAGE_BITS + mib::LATENCY,
        (false, _) => k,
        (true, true) => n,
        (true, false) => n.max(k + 168),
    };
    let uplink = side(code) + if has_parity(code) { n / 2 } else { 0 };
    (
        first_step.max(n.max(e).div_ceil(p)) + 24 + uplink,
        first_step + n / p + 48 + uplink,
    )
}

/// The side of the channel interleaver's triangle, or 0 if there is none.
fn side(code: &Code) -> usize {
    match code.channel().has_triangle() {
        true => triangle_side(code.sizes().block_e()),
        false => 0,
    }
}

fn has_parity(code: &Code) -> bool {
    !code.parity_set().is_empty()
}
