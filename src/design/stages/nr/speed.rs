//! The speed of a 5G NR chain with no stalls.

use serde::Serialize;

/// More cycles than any frame takes, or any wait for one. A UCI of two code blocks has up to 16385 bits.
pub(super) const MOST_CYCLES: usize = 17_000;

/// What the frames of one code take. For a narrow chain these are exact, and for a wide one they are upper bounds.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct NrSpeed {
    /// The cycles per frame if each frame has the channel, A and E of the one before, and if none has.
    pub(crate) repeated: usize,
    pub(crate) changed: usize,
    /// The cycles from the control word to the first output beat of an idle encoder, in those two cases.
    pub(crate) repeated_latency: usize,
    pub(crate) changed_latency: usize,
}

/// The cycles of one frame, counted from its control word.
#[derive(Default)]
pub(super) struct FrameTimeline {
    /// Those in which the beats of the payload are taken.
    pub(super) payload: Vec<usize>,
    /// Those in which the first code block starts to leave `crc`, and in which the first word of u leaves `place`.
    pub(super) block: usize,
    pub(super) u: usize,
    /// Those of the words that leave `match`.
    pub(super) output: Vec<usize>,
}
