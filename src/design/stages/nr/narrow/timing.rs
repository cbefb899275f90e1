//! The cycles of the worked frame in a narrow chain.

use polargen_codes::nr::interleavers::{INPUT, triangle_side};

use crate::design::cores::lanes;
use crate::design::stages::nr::build::NrBuild;
use crate::design::stages::nr::control::RULES;
use crate::design::stages::nr::mib;
use crate::design::stages::nr::timeline::{FrameTimeline, bits_per_read, packed};

/// The latencies that the headers of `interleave`, `set`, `place` and `match` state.
pub(super) const INTERLEAVE: usize = 2;
const SET: usize = 7;
const PLACE: usize = 7;
const MATCH: usize = 7;

pub(in crate::design::stages::nr) fn lone_frame(build: &NrBuild) -> FrameTimeline {
    let (code, p, width) = (&build.code, build.datapath.p, build.port_width);
    let numbering = if code.channel().is_uplink() {
        0
    } else {
        INPUT.len() + 3
    };
    let (side, flush) = match code.channel().has_triangle() {
        true => (triangle_side(code.e()), 1),
        false => (0, 4),
    };
    let configured = RULES + 1;
    let first_bit = configured + numbering + 2;
    let is_stored = first_bit + code.k() + 1 + if build.nr.downlink { INTERLEAVE } else { 0 };
    let starts = is_stored.max(configured + code.n() + SET) + 1;
    let u = starts + PLACE;
    let has_d = u + code.n() / p + lanes::transform(&build.datapath, "core").latency;
    let first_read = has_d.max(starts + 1 + side) + MATCH;

    // A beat of several bits is taken as the last bit of the previous one moves on.
    let beat_taken = |beat: usize| match (width, beat) {
        (1, _) => first_bit + beat,
        (_, 0) => configured,
        _ => first_bit + beat * width - 1,
    };
    FrameTimeline {
        payload: match build.has_mib_first() {
            true => mib::cycles(build, configured).0,
            false => (0..code.a().div_ceil(width)).map(beat_taken).collect(),
        },
        block: first_bit + 1,
        u,
        output: packed(&bits_per_read(code, p), p, first_read + 1, flush),
    }
}
