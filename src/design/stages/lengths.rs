//! The lengths that a stage needs for each frame. They are constants of the frame's code, unless another stage works
//! them out at run time and sends them on sideband wires.

use serde::Serialize;

use super::by_code::ByCode;
use crate::design::port::Sideband;
use crate::design::stream::Stream;

/// The wires that bring the lengths of the current frame. The default is to have none.
#[derive(Clone, Copy, Default)]
pub(crate) struct LengthWires {
    /// The number of the frame's last beat, counted from 0.
    pub(super) last_beat: Option<Sideband>,
    /// The bytes of that beat.
    pub(super) last_keep: Option<Sideband>,
    /// The last of the narrower beats that it is split into, counted from 0.
    pub(super) last_part: Option<Sideband>,
}

/// What a stage must declare for its lengths.
#[derive(Default, Serialize)]
pub(super) struct Lengths {
    by_code: Vec<ByCode>,
    #[serde(skip)]
    pub(super) sidebands: Vec<Sideband>,
}

impl Lengths {
    /// Takes `wire` if there is one, and otherwise `constant` for the code whose number is in the signal `number`.
    /// Gives the value in Verilog.
    pub(super) fn add(&mut self, wire: Option<Sideband>, constant: ByCode, number: &str) -> String {
        if let Some(wire) = wire {
            self.sidebands.push(wire);
            return wire.name.to_owned();
        }
        let value = constant.of(number);
        self.by_code.push(constant);
        value
    }
}

/// For each code, the bytes of the last beat of a frame on this stream.
pub(super) fn last_keep(stream: &Stream) -> ByCode {
    let patterns = stream.bits.iter().map(|&bits| stream.last_keep(bits));
    ByCode::bits("LAST_KEEP", "the bytes of a frame's last beat", patterns)
}
