//! The side wires of the chain: the plan of a frame, and the few that answer it.

use super::Nr;
use crate::design::stage::Side;
use crate::design::verilog::{connection, lines_of};
use crate::design::{Design, log2};

/// A wire that a design has if its width there is not 0.
pub(in crate::design) struct Wire {
    name: &'static str,
    about: &'static str,
    width: fn(&Nr, usize) -> usize,
}

/// The bits of a payload's length.
const A_BITS: usize = 11;

/// `width` gets the channels, and the width of the ports.
const fn wire(name: &'static str, width: fn(&Nr, usize) -> usize, about: &'static str) -> Wire {
    Wire { name, about, width }
}

/// A wire of one bit, which only a design with the uplink has.
const fn uplink(name: &'static str, about: &'static str) -> Wire {
    wire(name, |nr, _| nr.uplink.into(), about)
}

pub(in crate::design) const LAST_BEAT: Wire = wire(
    "plan_last_beat",
    |_, width| A_BITS - log2(width),
    "of the payload, counted from 0",
);
pub(in crate::design) const LAST_KEEP: Wire = wire(
    "plan_last_keep",
    |_, width| width / 8,
    "the bytes of that beat",
);
pub(in crate::design) const LAST_PART: Wire =
    wire("plan_last_part", |_, width| log2(width), "its last bit");
pub(super) const K: Wire = wire("plan_k", |nr, _| nr.k_bits(), "of a block, with its CRC");
pub(super) const E: Wire = wire("plan_e", |_, _| 14, "of a block");
pub(super) const TOP: Wire = wire("plan_top", |nr, _| nr.log_n(), "N - 1");
pub(super) const PUNCTURES: Wire = wire(
    "plan_punctures",
    |_, _| 1,
    "if not, E < N shortens and E >= N repeats",
);
pub(super) const IS_DCI: Wire = wire(
    "plan_is_dci",
    |nr, _| nr.dci.into(),
    "the CRC starts with ones",
);
pub(super) const RNTI: Wire = wire(
    "plan_rnti",
    |nr, _| 16 * usize::from(nr.dci),
    "0 for other channels",
);
pub(super) const UPLINK: Wire = uplink("plan_uplink", "it is a UCI");
pub(super) const HAS_PARITY: Wire = uplink("plan_has_parity", "there are three parity-check bits");
pub(super) const BY_WEIGHT: Wire = uplink(
    "plan_by_weight",
    "if so, one is placed by its index's weight",
);
pub(super) const TWO_BLOCKS: Wire = uplink("plan_two_blocks", "the payload is split");
pub(super) const PADS_PAYLOAD: Wire = uplink(
    "plan_pads_payload",
    "it is split and A is odd: a zero comes first",
);
pub(super) const PADS_CODEWORD: Wire = uplink(
    "plan_pads_codeword",
    "it is split and E is odd: a zero comes last",
);

pub(super) const STARTS: Wire = wire(
    "plan_starts",
    |_, _| 1,
    "high on the first clock of a frame's plan",
);
pub(super) const IS_NEW: Wire = wire(
    "plan_is_new",
    |_, _| 1,
    "the channel, A or E differs from the word before",
);
pub(super) const ENDS_FRAME: Wire = uplink(
    "plan_ends_frame",
    "the next block to start is the frame's last",
);

pub(super) const BLOCK_STARTS: Wire = wire(
    "block_starts",
    |_, _| 1,
    "a block sets out for the core, and needs the plan no more",
);
pub(in crate::design) const CODED_LAST_KEEP: Wire = wire(
    "coded_last_keep",
    |_, width| width / 8,
    "the bytes of a codeword's last beat",
);

impl Wire {
    /// The wire as an input of a stage, if the design has it.
    pub(in crate::design) fn input(&self, design: &Design) -> Option<Side> {
        let width = (self.width)(design.nr.as_ref()?, design.input.data_width());
        (width > 0).then_some(Side {
            name: self.name,
            about: self.about,
            width,
            is_input: true,
        })
    }

    /// Those of `wires` that the design has.
    pub(super) fn inputs(design: &Design, wires: &[&Self]) -> Vec<Side> {
        wires.iter().filter_map(|wire| wire.input(design)).collect()
    }

    pub(super) fn outputs(design: &Design, wires: &[&Self]) -> Vec<Side> {
        let inputs = Self::inputs(design, wires).into_iter();
        inputs
            .map(|side| Side {
                is_input: false,
                ..side
            })
            .collect()
    }
}

/// The lines that hand these wires on to a module inside a stage.
pub(super) fn handed_on(sides: &[Side]) -> Vec<String> {
    lines_of(sides.iter().map(|side| connection(side.name, side.name)))
}
