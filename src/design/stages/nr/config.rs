//! The sideband wires of the chain: the configuration of a frame, and the few signals that answer it.

use serde::Serialize;

use super::build::NrBuild;
use crate::design::port::{Port, Sideband};
use crate::design::stages::lengths::LengthWires;
use crate::design::verilog::{connection, lines_of, log2};

/// A wire that a build has if its width there is not 0.
pub(super) struct ConfigWire {
    name: &'static str,
    about: &'static str,
    width: fn(&NrBuild) -> usize,
}

/// The width of a payload's length.
const A_BITS: usize = 11;

const fn wire(name: &'static str, width: fn(&NrBuild) -> usize, about: &'static str) -> ConfigWire {
    ConfigWire { name, about, width }
}

/// A wire of one bit, which only a build with the uplink has.
const fn uplink(name: &'static str, about: &'static str) -> ConfigWire {
    wire(name, |build| build.nr.uplink.into(), about)
}

pub(super) const LAST_BEAT: ConfigWire = wire(
    "cfg_last_beat",
    |build| A_BITS - log2(build.port_width),
    "the last beat of the payload, counted from 0",
);
pub(super) const LAST_KEEP: ConfigWire = wire(
    "cfg_last_keep",
    |build| build.bytes,
    "the bytes of that beat",
);
pub(super) const LAST_PART: ConfigWire = wire(
    "cfg_last_part",
    |build| log2(build.port_width).saturating_sub(build.log_payload_width),
    "the last of the words that this beat is split into",
);
pub(super) const A_MINUS_1: ConfigWire = wire(
    "cfg_a_minus_1",
    |build| A_BITS * usize::from(build.is_wide),
    "A - 1",
);
pub(super) const K: ConfigWire = wire(
    "cfg_k",
    |build| build.k_bits,
    "K: the bits of a code block, with its CRC",
);
pub(super) const E: ConfigWire = wire(
    "cfg_e",
    |_| 14,
    "E_r: the rate-matched bits of a code block",
);
pub(super) const TOP: ConfigWire = wire("cfg_n_minus_1", |build| build.datapath.log_n, "N - 1");
pub(super) const PUNCTURES: ConfigWire = wire(
    "cfg_punctures",
    |_| 1,
    "bit selection punctures; if not, E < N shortens and E >= N repeats",
);
pub(super) const IS_DCI: ConfigWire = wire(
    "cfg_is_dci",
    |build| build.nr.leading_ones.into(),
    "the CRC starts with ones",
);
pub(super) const RNTI: ConfigWire = wire(
    "cfg_rnti",
    |build| 16 * usize::from(build.nr.dci),
    "the RNTI of a DCI, or 0",
);
pub(super) const UPLINK: ConfigWire = uplink("cfg_uplink", "the frame is a UCI");
pub(super) const HAS_PARITY: ConfigWire =
    uplink("cfg_has_parity", "there are three parity-check bits");
pub(super) const BY_WEIGHT: ConfigWire =
    uplink("cfg_by_weight", "one of them is placed by its row weight");
pub(super) const TWO_BLOCKS: ConfigWire = uplink(
    "cfg_two_blocks",
    "the payload is segmented into two code blocks",
);
pub(super) const PADS_PAYLOAD: ConfigWire = wire(
    "cfg_pads_payload",
    |build| (build.nr.uplink && !build.is_wide).into(),
    "it is segmented and A is odd, so a filler zero comes first",
);
pub(super) const PADS_CODEWORD: ConfigWire = uplink(
    "cfg_pads_codeword",
    "it is segmented and E is odd, so a zero comes last",
);

pub(super) const TRIANGLE: ConfigWire = wire(
    "cfg_triangle",
    |build| build.nr.sci2.into(),
    "the frame has the channel interleaver",
);

pub(super) const IS_MIB: ConfigWire = wire(
    "cfg_is_mib",
    |build| build.nr.mib.into(),
    "the frame is a MIB",
);
pub(super) const SSB_BITS: ConfigWire = wire(
    "cfg_ssb_bits",
    |build| 2 * usize::from(build.nr.mib),
    "how many bits of the SSB index its payload has",
);
pub(super) const TIMING: ConfigWire = wire(
    "cfg_timing",
    |build| 8 * usize::from(build.nr.mib),
    "the bits that are added to its message: SFN mod 16, three extra bits, the half frame",
);
pub(super) const C_INIT: ConfigWire = wire(
    "cfg_c_init",
    |build| {
        if build.nr.scramble {
            31
        } else {
            10 * usize::from(build.nr.mib)
        }
    },
    "c_init, which is the cell for a PBCH or a MIB",
);
pub(super) const SCRAMBLES: ConfigWire = wire(
    "cfg_scrambles",
    |build| build.nr.scramble.into(),
    "the frame is scrambled",
);
pub(super) const SKIPS: ConfigWire = wire(
    "cfg_skips",
    |build| 3 * usize::from(build.nr.scramble && build.nr.ssb),
    "v: its scrambling starts at bit 864 * v of the sequence",
);
pub(super) const LAST_LANE: ConfigWire = wire(
    "cfg_last_lane",
    |build| build.datapath.log_p * usize::from(build.nr.scramble),
    "the lane of its last output bit",
);
pub(super) const SCRAMBLER_HAS_ROOM: ConfigWire = wire(
    "scrambler_has_room",
    |build| build.nr.scramble.into(),
    "the scrambler can take the state of a further frame",
);

pub(super) const STARTS: ConfigWire = wire(
    "cfg_starts",
    |_| 1,
    "high in the first cycle of a frame's configuration",
);
pub(super) const IS_NEW: ConfigWire = wire(
    "cfg_is_new",
    |build| (!build.is_wide).into(),
    "the channel, A or E differs from the previous control word",
);
pub(super) const ENDS_FRAME: ConfigWire = uplink(
    "cfg_ends_frame",
    "the next code block to start is the frame's last",
);

pub(super) const BLOCK_STARTS: ConfigWire =
    wire("block_starts", |_| 1, "a code block starts for the core");
pub(super) const BLOCK_BEGINS: ConfigWire = wire(
    "block_begins",
    |_| 1,
    "a code block begins, and each stage copies its configuration",
);
pub(super) const BLOCK_DONE: ConfigWire = wire(
    "block_done",
    |_| 1,
    "it has its CRC, and no longer needs the configuration",
);
pub(super) const CODED_LAST_PART: ConfigWire = wire(
    "coded_last_part",
    |build| build.datapath.log_p.saturating_sub(log2(build.port_width)),
    "the last of the beats that a codeword's last word is split into",
);
pub(super) const CODED_LAST_KEEP: ConfigWire = wire(
    "coded_last_keep",
    |build| build.bytes,
    "the bytes of a codeword's last beat",
);

impl ConfigWire {
    fn sideband(&self, build: &NrBuild, is_input: bool) -> Option<Sideband> {
        let Self { name, about, .. } = *self;
        let width = (self.width)(build);
        (width > 0).then_some(Sideband {
            name,
            about,
            width,
            is_input,
        })
    }
}

/// The wire that tells rate matching whether a code block has the channel interleaver.
pub(super) fn triangle(build: &NrBuild) -> ConfigWire {
    if build.nr.sci2 { TRIANGLE } else { UPLINK }
}

/// Those of `wires` that the build has, as inputs of a stage.
pub(super) fn inputs(build: &NrBuild, wires: &[ConfigWire]) -> Vec<Sideband> {
    wires
        .iter()
        .filter_map(|wire| wire.sideband(build, true))
        .collect()
}

pub(super) fn outputs(build: &NrBuild, wires: &[ConfigWire]) -> Vec<Sideband> {
    wires
        .iter()
        .filter_map(|wire| wire.sideband(build, false))
        .collect()
}

/// The wires that bring the length of each payload to the stages before the CRC.
pub(super) fn input_lengths(build: &NrBuild) -> LengthWires {
    LengthWires {
        last_beat: LAST_BEAT.sideband(build, true),
        last_keep: LAST_KEEP.sideband(build, true),
        last_part: LAST_PART.sideband(build, true),
    }
}

/// The wires that bring the length of each codeword to the stages after rate matching.
pub(super) fn output_lengths(build: &NrBuild) -> LengthWires {
    LengthWires {
        last_keep: CODED_LAST_KEEP.sideband(build, true),
        last_part: CODED_LAST_PART.sideband(build, true),
        ..LengthWires::default()
    }
}

/// Wires that a stage passes on to a module inside it: that module's ports, and the lines that connect them.
#[derive(Serialize)]
pub(super) struct InnerWires {
    inner_ports: Vec<Port>,
    inner_connections: Vec<String>,
}

impl InnerWires {
    pub(super) fn of(wires: &[Sideband]) -> Self {
        Self {
            inner_ports: wires.iter().map(Sideband::port).collect(),
            inner_connections: lines_of(wires.iter().map(|wire| connection(wire.name, wire.name))),
        }
    }
}
