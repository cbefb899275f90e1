//! The patterns of stalls and of frames that a proof goes through, one in each round.

use super::frames::Manner::{self, Short, Stray, Unended, Whole};

pub(super) struct Traffic {
    pub(super) name: &'static str,
    /// The eighths of the clocks on which the source stalls, and the sink. A source that stalls also rests
    /// before some frames.
    pub(super) stalls: [u8; 2],
    /// Whether the sink waits for `m_axis_tvalid` before it is ready, as AXI4-Stream allows.
    pub(super) sink_waits: bool,
    /// Whether it takes nothing at first, and rests after each beat at the end. A buffer then fills to the brim, and
    /// stands at every level as it drains.
    pub(super) sink_is_late: bool,
    /// Those of its frames, in turn.
    pub(super) manners: &'static [Manner],
}

pub(super) const TRAFFIC: [Traffic; 4] = [
    Traffic {
        name: "at full rate",
        stalls: [0, 0],
        sink_waits: false,
        sink_is_late: false,
        manners: &[Whole],
    },
    Traffic {
        name: "with a slow sink",
        stalls: [0, 5],
        sink_waits: false,
        sink_is_late: true,
        manners: &[Whole],
    },
    Traffic {
        name: "with both sides slow",
        stalls: [5, 2],
        sink_waits: true,
        sink_is_late: false,
        manners: &[Whole],
    },
    Traffic {
        name: "with malformed frames",
        stalls: [2, 2],
        sink_waits: false,
        sink_is_late: false,
        manners: &[Short, Whole, Unended, Stray, Short],
    },
];
