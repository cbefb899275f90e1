//! The streams between the stages, and those at the ports: their fields, their handshake and their frames.

use std::fmt;

use serde::Serialize;

use super::verilog::{bits_to_count, concatenation};
use crate::options::Settings;

/// The signals of a stream. At the top module each is the port `s_axis_t<name>` or `m_axis_t<name>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Signal {
    Data,
    /// A bit for each byte of `data`.
    Keep,
    /// A bit for each bit of `data`: the mask at the input, and u at the output.
    User,
    /// The number of the frame's code.
    Dest,
    /// The user's tag for the frame.
    Id,
    /// The position of a bit in its block, where bits travel out of order. No port has it.
    Place,
    Last,
    Valid,
    Ready,
}

impl Signal {
    pub(crate) fn of(self, width: usize) -> Field {
        Field {
            signal: self,
            width,
        }
    }

    /// Whether it has a bit for each bit of the frame, and so changes its width with the stream.
    pub(crate) fn is_word(self) -> bool {
        matches!(self, Self::Data | Self::User)
    }

    /// Whether it has one value for a whole frame, which the stages only pass on.
    fn is_tag(self) -> bool {
        self == Self::Dest
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Field {
    pub(crate) signal: Signal,
    pub(crate) width: usize,
}

/// The rule by which the beats of a stream move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Handshake {
    /// That of AXI4-Stream: a beat moves in each cycle in which `valid` and `ready` are both high.
    AxiStream,
    /// There is no `ready`, and every valid beat moves.
    ValidOnly,
    /// As `AxiStream`, but only whole frames are offered, and a beat's fields come one cycle after its transfer,
    /// straight from the sender's memory.
    DelayedData,
    /// Every valid beat moves, and `ready` only says that a further frame may start.
    FrameCredit,
}

#[derive(Clone, Debug)]
pub(crate) struct Stream {
    /// The payload of a beat, with `data` first.
    pub(crate) fields: Vec<Field>,
    pub(crate) handshake: Handshake,
    /// For each code, the bits of a frame, without the padding of its highest word.
    pub(crate) bits: Vec<usize>,
    /// For a frame of code 0 that is sent to the idle encoder with no stalls, the first cycle in which each beat can
    /// be here.
    pub(crate) cycles: Vec<usize>,
}

impl Stream {
    /// The stream `s_axis`, for codes whose input frames have these lengths.
    pub(crate) fn input(settings: &Settings, bits: Vec<usize>) -> Self {
        let width = settings.bus_width.unwrap_or(settings.parallel);
        let fields = [
            Some(Signal::Data.of(width)),
            settings.bus_width.map(|width| Signal::Keep.of(width / 8)),
            (bits.len() > 1).then(|| Signal::Dest.of(bits_to_count(bits.len()))),
            settings.id_bits.map(|width| Signal::Id.of(width)),
        ];
        Self {
            fields: fields.into_iter().flatten().collect(),
            handshake: match settings.no_backpressure {
                true => Handshake::ValidOnly,
                false => Handshake::AxiStream,
            },
            cycles: (0..bits[0].div_ceil(width)).collect(),
            bits,
        }
    }

    /// The beats of a frame of code 0.
    pub(crate) fn beats(&self) -> usize {
        self.bits[0].div_ceil(self.data_width())
    }

    pub(crate) fn beats_by_code(&self) -> impl Iterator<Item = usize> {
        self.bits
            .iter()
            .map(|bits| bits.div_ceil(self.data_width()))
    }

    pub(crate) fn most_beats(&self) -> usize {
        self.beats_by_code().max().unwrap_or(1)
    }

    pub(crate) fn least_beats(&self) -> usize {
        self.beats_by_code().min().unwrap_or(1)
    }

    pub(crate) fn data_width(&self) -> usize {
        self.fields[0].width
    }

    /// The bits of all fields together.
    pub(crate) fn width(&self) -> usize {
        self.fields.iter().map(|field| field.width).sum()
    }

    pub(crate) fn has(&self, signal: Signal) -> bool {
        self.field(signal).is_some()
    }

    pub(crate) fn field(&self, signal: Signal) -> Option<Field> {
        self.fields
            .iter()
            .copied()
            .find(|field| field.signal == signal)
    }

    pub(crate) fn has_ready(&self) -> bool {
        self.handshake != Handshake::ValidOnly
    }

    /// The fields that have a bit for each bit of the frame.
    pub(crate) fn words(&self) -> Vec<Signal> {
        let signals = self.fields.iter().map(|field| field.signal);
        signals.filter(|signal| signal.is_word()).collect()
    }

    /// The fields that have one value for a whole frame.
    pub(crate) fn tags(&self) -> impl Iterator<Item = Field> {
        self.fields
            .iter()
            .copied()
            .filter(|field| field.signal.is_tag())
    }

    /// The same stream with only its other fields.
    pub(crate) fn without_tags(&self) -> Self {
        let mut stream = self.clone();
        stream.fields.retain(|field| !field.signal.is_tag());
        stream
    }

    /// For each byte of the last beat of a frame of `bits` bits, whether it holds a bit of the frame.
    pub(crate) fn last_keep(&self, bits: usize) -> Vec<bool> {
        let highest = (bits - 1) % self.data_width();
        (0..self.data_width() / 8)
            .map(|byte| 8 * byte <= highest)
            .collect()
    }

    /// All fields as one Verilog value, on the side `in` or `out` of a stage.
    pub(crate) fn payload(&self, side: &str) -> String {
        let name = |field: &Field| format!("{side}_{}", field.signal);
        concatenation(self.fields.iter().map(name).collect())
    }

    /// The fields, followed by `last`, `valid` and any `ready`.
    pub(crate) fn signals(&self) -> impl Iterator<Item = Field> {
        self.fields_and([Signal::Last, Signal::Valid, Signal::Ready])
    }

    /// The same, with the three one-bit signals in the given order.
    pub(crate) fn fields_and(&self, flags: [Signal; 3]) -> impl Iterator<Item = Field> {
        let flags = flags
            .into_iter()
            .filter(|&flag| self.has_ready() || flag != Signal::Ready);
        self.fields
            .iter()
            .copied()
            .chain(flags.map(|flag| flag.of(1)))
    }
}
