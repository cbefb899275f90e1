//! The rounds of a proof: for each, a pattern of stalls and the frames that are sent under it.

use fastrand::Rng;

use super::frames::Turn;
use super::manner::Manner;
use crate::design::Design;
use crate::encoder::frame::SharedCode;

/// There are many ways to be malformed, so that round has so many times the frames.
const MALFORMED_FACTOR: usize = 3;
/// The frames of the round in which the source waits, which are slow as they do not overlap.
const WAITING_FRAMES: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Stalls {
    /// The eighths of the cycles on which the source stalls. A source that stalls also rests before some frames.
    pub(super) source: u8,
    pub(super) sink: u8,
    /// Whether the sink waits for `m_axis_tvalid` before it is ready, as AXI4-Stream allows.
    pub(super) sink_waits: bool,
    /// Whether it takes nothing at first, and rests after each beat at the end. A buffer then fills to the brim, and
    /// stands at every level as it drains.
    pub(super) sink_is_late: bool,
    /// Whether each side pauses for hundreds of cycles inside a frame.
    pub(super) has_long_pauses: bool,
    pub(super) source_waits: Waits,
    /// Whether the first frame waits until the encoder has settled after its reset.
    pub(super) starts_idle: bool,
}

/// Where the source stops until the codewords of all earlier frames are out.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Waits {
    #[default]
    Nowhere,
    /// Before each frame, until the encoder is idle. By then `frame_error` must have flagged every earlier frame.
    BetweenFrames,
    InsideFrames,
}

pub(super) struct Traffic {
    pub(super) name: String,
    pub(super) stalls: Stalls,
    pub(super) turns: Vec<Turn>,
}

/// The rounds that check the bits and the framing. `checks_null_bytes` is as for [`Manner::all`].
pub(super) fn rounds(
    design: &Design,
    codes: &[SharedCode],
    frames: RoundSize,
    checks_null_bytes: bool,
    rng: &mut Rng,
) -> Vec<Traffic> {
    let mut next_order = codes.to_vec();
    let mut round = |name: &str, stalls, manners: &[Manner], count: usize| {
        // Every code has its turn if there is room, and then they come in any order. The first round keeps the
        // order of the codes, so that a fault that they all show is reported for the first.
        let mut order = next_order.clone();
        rng.shuffle(&mut next_order);
        order.resize_with(count, || codes[rng.usize(..codes.len())].clone());
        let turn = |(number, (code, &manner))| Turn {
            code,
            manner,
            is_varied: number > 0,
        };
        Traffic {
            name: name.to_owned(),
            stalls,
            turns: order
                .into_iter()
                .zip(manners.iter().cycle())
                .enumerate()
                .map(turn)
                .collect(),
        }
    };
    let stalls = |source, sink| Stalls {
        source,
        sink,
        ..Stalls::default()
    };
    let count = |factor: usize| {
        frames
            .given
            .unwrap_or(factor * frames.usual)
            .max(codes.len())
    };
    let (whole, malformed) = ([Manner::Whole], Manner::all(design, checks_null_bytes));
    let every_manner = [Manner::slow(design), malformed.clone()].concat();

    let slow_sink = Stalls {
        sink_is_late: true,
        ..stalls(0, 5)
    };
    let both_slow = Stalls {
        sink_waits: true,
        ..stalls(5, 2)
    };
    // Only the encoders that take a packet whole promise its codeword whatever the source does next.
    let pausing = Stalls {
        has_long_pauses: true,
        source_waits: if design.needs_last() {
            Waits::InsideFrames
        } else {
            Waits::BetweenFrames
        },
        ..stalls(0, 0)
    };
    let one_at_a_time = Stalls {
        source_waits: Waits::BetweenFrames,
        ..stalls(0, 0)
    };
    vec![
        round("at full rate", stalls(0, 0), &whole, count(1)),
        round("with a slow sink", slow_sink, &whole, count(1)),
        round("with both sides slow", both_slow, &whole, count(1)),
        round("with long pauses", pausing, &whole, WAITING_FRAMES),
        round(
            "with malformed frames",
            stalls(2, 2),
            &malformed,
            count(MALFORMED_FACTOR),
        ),
        round(
            "with malformed frames, one at a time",
            one_at_a_time,
            &every_manner,
            every_manner.len(),
        ),
    ]
}

/// How many frames a round has.
#[derive(Clone, Copy)]
pub(super) struct RoundSize {
    /// The user's choice.
    pub(super) given: Option<usize>,
    pub(super) usual: usize,
}

impl RoundSize {
    /// A round usually has about so many cycles of frames, which fills the buffers of a short code.
    const CYCLES: usize = 2048;

    pub(super) fn new(design: &Design, given: Option<usize>) -> Self {
        let usual = (Self::CYCLES / design.datapath.rows).clamp(5, 48);
        Self { given, usual }
    }
}
