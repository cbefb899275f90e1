//! The rounds of a proof: for each, a pattern of stalls and the frames that are sent under it.

use fastrand::Rng;

use super::frames::Stimulus;
use super::framing::Framing;
use crate::design::Design;
use crate::encoder::frame::SharedCode;

/// There are many ways to be malformed, so that round has this many times as many frames.
const MALFORMED_FACTOR: usize = 3;
/// If frames are short, the round whose sink stops and goes has this many times as many.
const STOP_FACTOR: usize = 5;
/// The number of frames in the round with long pauses. They do not overlap, so each takes a long time.
const WAITING_FRAMES: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Stalls {
    /// The probability that the source stalls in a cycle, in eighths, and the same for the sink.
    pub(super) source: u8,
    pub(super) sink: u8,
    /// Whether the source pauses before some frames, at times until the encoder has drained.
    pub(super) pauses_before_frames: bool,
    /// Whether the sink waits for `m_axis_tvalid` before it is ready, as AXI4-Stream allows.
    pub(super) sink_waits: bool,
    /// Whether the sink accepts nothing at first, and pauses after each beat at the end. A buffer then fills
    /// completely, and stays at each fill level for a while as it drains.
    pub(super) sink_is_late: bool,
    /// Whether the sink alternates between short runs at full rate and stops of random length.
    pub(super) sink_stops: bool,
    /// Whether each side pauses for hundreds of cycles inside a frame.
    pub(super) has_long_pauses: bool,
    pub(super) source_waits: SourceWait,
    /// Whether the first frame waits until the encoder has settled after its reset.
    pub(super) starts_idle: bool,
}

/// Where the source stops until the codewords of all earlier frames are out.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum SourceWait {
    #[default]
    Nowhere,
    /// Before each frame, until the encoder is idle. By then `frame_error` must have flagged every earlier frame.
    BetweenFrames,
    InsideFrames,
}

pub(super) struct Traffic {
    pub(super) name: String,
    pub(super) stalls: Stalls,
    pub(super) stimuli: Vec<Stimulus>,
}

/// The rounds that check the bits and the framing. `checks_null_bytes` is as for [`Framing::all`].
pub(super) fn rounds(
    design: &Design,
    codes: &[SharedCode],
    frames: RoundSize,
    checks_null_bytes: bool,
    rng: &mut Rng,
) -> Vec<Traffic> {
    let mut next_order = codes.to_vec();
    let mut round = |name: &str, stalls, framings: &[Framing], count: usize| {
        // Every code is sent once if there is room, and the rest are random. The first round keeps the codes in order,
        // so that a fault that affects them all is reported for the first code.
        let mut order = next_order.clone();
        rng.shuffle(&mut next_order);
        order.resize_with(count, || codes[rng.usize(..codes.len())].clone());
        let stimulus = |(number, (code, &framing))| Stimulus {
            code,
            framing,
            is_varied: number > 0,
        };
        Traffic {
            name: name.to_owned(),
            stalls,
            stimuli: order
                .into_iter()
                .zip(framings.iter().cycle())
                .enumerate()
                .map(stimulus)
                .collect(),
        }
    };
    let stalls = |source, sink| Stalls {
        source,
        sink,
        pauses_before_frames: source > 0,
        ..Stalls::default()
    };
    let count = |factor: usize| {
        frames
            .given
            .unwrap_or(factor * frames.default)
            .max(codes.len())
    };
    let (whole, malformed) = (
        [Framing::WellFormed],
        Framing::all(design, checks_null_bytes),
    );
    let every_framing = [Framing::slow(design), malformed.clone()].concat();

    let slow_sink = Stalls {
        sink_is_late: true,
        ..stalls(0, 5)
    };
    let both_slow = Stalls {
        sink_waits: true,
        ..stalls(5, 2)
    };
    // A steady sink lets the backpressure reach a stage at the same beat of every frame. One that stops abruptly, while
    // the source stalls now and then, freezes the chain in many more states.
    let stop_and_go = Stalls {
        pauses_before_frames: false,
        sink_stops: true,
        ..stalls(4, 0)
    };
    // Only an encoder that takes whole packets guarantees to finish a codeword while the source pauses in the next
    // frame.
    let pausing = Stalls {
        has_long_pauses: true,
        source_waits: if design.needs_last() {
            SourceWait::InsideFrames
        } else {
            SourceWait::BetweenFrames
        },
        ..stalls(0, 0)
    };
    let one_at_a_time = Stalls {
        source_waits: SourceWait::BetweenFrames,
        ..stalls(0, 0)
    };
    let mut rounds = vec![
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
            &every_framing,
            every_framing.len(),
        ),
    ];
    // Each stop is one sample of the states, and short frames are cheap. So this round has more of them.
    let repeats = match frames.given {
        None if design.datapath.rows * STOP_FACTOR * frames.default <= RoundSize::CYCLES => {
            STOP_FACTOR
        }
        _ => 1,
    };
    rounds.push(Traffic {
        name: "with a sink that stops and goes".to_owned(),
        stalls: stop_and_go,
        stimuli: vec![rounds[0].stimuli.clone(); repeats].concat(),
    });
    rounds
}

/// How many frames a round has.
#[derive(Clone, Copy)]
pub(super) struct RoundSize {
    /// The user's choice.
    pub(super) given: Option<usize>,
    pub(super) default: usize,
}

impl RoundSize {
    /// By default a round has about this many cycles of frames, which is enough to fill the buffers of a short code.
    const CYCLES: usize = 2048;

    pub(super) fn new(design: &Design, given: Option<usize>) -> Self {
        let default = (Self::CYCLES / design.datapath.rows).clamp(5, 48);
        Self { given, default }
    }
}
