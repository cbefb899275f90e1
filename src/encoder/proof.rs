//! What an encoder asks `prove` to cover.

use super::frame::SharedCode;
use crate::design::Design;

/// After this many frames, or passes through all the codes, the buffers are as full as they will get.
pub(super) const SETTLING_FRAMES: usize = 3;

#[derive(Default)]
pub(crate) struct ProofScope {
    /// The codes of the frames that are proved.
    pub(crate) codes: Vec<SharedCode>,
    pub(crate) speed_trials: Vec<SpeedTrial>,
    /// Those codes in words, if the options do not name them.
    pub(crate) listed: Vec<String>,
    /// The inputs for which each frame is proved, such as "every payload".
    pub(crate) inputs: String,
    /// The frames that are left out, such as "other masks", and anything else that the proof takes on trust.
    pub(crate) other_frames: Vec<&'static str>,
    pub(crate) assumptions: Vec<&'static str>,
}

/// A run of frames with no stalls, and the figures of the datasheet that can be read from it.
pub(crate) struct SpeedTrial {
    pub(crate) name: String,
    pub(crate) codes: Vec<SharedCode>,
    /// Whether each frame waits until the encoder is idle.
    pub(crate) one_at_a_time: bool,
    /// What each figure is, its cycles, and how it is measured.
    pub(crate) figures: Vec<(String, usize, Measure)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Measure {
    /// From the first transfer of the first frame to its first output beat.
    Latency,
    /// From each frame's first output beat to that of the next.
    EachFrame,
    /// The same over this many frames at the end. The figure is an upper bound, as a buffer may let a frame catch up.
    LastFrames(usize),
    /// As `Latency`, but of this frame, and the figure is an upper bound.
    LatencyAtMost(usize),
}

impl SpeedTrial {
    /// Times each code on its own, and then all of them in turn. Together the former have about `frames` frames.
    pub(super) fn of_codes(design: &Design, codes: &[SharedCode], frames: usize) -> Vec<Self> {
        let alone = |code: &SharedCode| {
            let number = code.number();
            let of = match design.code_count() {
                1 => String::new(),
                _ => format!(" of code {number}"),
            };
            let mut figures = vec![(
                format!("a frame{of}"),
                design.cycles_per_frame(number),
                Measure::EachFrame,
            )];
            // The datasheet gives the latency of code 0 only.
            if number == 0 {
                figures.push((
                    format!("the latency{of}"),
                    design.latency(),
                    Measure::Latency,
                ));
            }
            Self {
                name: format!("timed{of}"),
                codes: vec![code.clone(); (frames / codes.len()).max(SETTLING_FRAMES)],
                one_at_a_time: false,
                figures,
            }
        };
        let mut trials: Vec<Self> = codes.iter().map(alone).collect();
        if codes.len() > 1 {
            let cycles = codes
                .iter()
                .map(|code| design.cycles_per_frame(code.number()))
                .sum();
            trials.push(Self {
                name: "timed with changing codes".to_owned(),
                codes: [codes; SETTLING_FRAMES + 1].concat(),
                one_at_a_time: false,
                figures: vec![(
                    "a frame of each code in turn".to_owned(),
                    cycles,
                    Measure::LastFrames(codes.len()),
                )],
            });
        }
        trials
    }
}
