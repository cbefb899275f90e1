//! The values of a frame of 5G NR beside its code, and the sets of them that one proof covers.

use polargen_codes::nr::frame::{L_VALUES, MAX_CELL, field};
use polargen_codes::nr::{Channel, Channels, Frame};

/// A simulation sends `frame`. A proof also covers each other value of the bits that are free.
#[derive(Clone, Copy)]
pub(super) struct Values {
    pub(super) frame: Frame,
    pub(super) is_rnti_free: bool,
    /// So many low bits of c_init are free. They are 0 in `frame`.
    pub(super) free_c_init_bits: usize,
}

impl From<Frame> for Values {
    fn from(frame: Frame) -> Self {
        Self {
            frame,
            is_rnti_free: false,
            free_c_init_bits: 0,
        }
    }
}

impl Values {
    /// Scrambled if the encoder scrambles, and otherwise with the defaults of a frame.
    pub(super) fn plain(channels: &Channels) -> Self {
        let mut frame = Frame::default();
        frame.is_scrambled = channels.is_scrambled();
        frame.into()
    }

    /// Sets that together have every c_init that this frame may have.
    ///
    /// The encoder must refuse a cell above 1007, and that test is not linear. So the cells come as ranges whose sizes
    /// are powers of two, in each of which the fixed bits decide the test.
    pub(super) fn for_every_c_init(self, channel: Channel) -> Vec<Self> {
        let end = match (self.frame.has_ssb(channel), self.frame.has_c_init(channel)) {
            (true, _) => MAX_CELL + 1,
            (false, true) => 1 << field::C_INIT.len(),
            (false, false) => return vec![self],
        };
        let range = |free_c_init_bits: usize| {
            let mut frame = self.frame;
            frame.c_init = (end >> free_c_init_bits ^ 1) << free_c_init_bits;
            Self {
                frame,
                free_c_init_bits,
                ..self
            }
        };
        (0..32)
            .rev()
            .filter(|bit| end >> bit & 1 == 1)
            .map(range)
            .collect()
    }

    /// The same with another SSB and timing for each `number`. The first six have every L and every part of the MIB's
    /// scrambling sequence, and set each bit.
    pub(super) fn with_timing(mut self, number: usize) -> Self {
        let frame = &mut self.frame;
        frame.l_max = L_VALUES[number % L_VALUES.len()];
        frame.ssb_index = [3, 6, 9, 18, 61, 0][number % 6];
        frame.sfn = [0, 11, 5, 14, 3, 12][number % 6];
        frame.half_frame = number % 2 == 1;
        frame.k_ssb_msb = number % 3 != 1;
        frame.pdcch_repetition = number % 4 < 2;
        self
    }

    /// The values that a frame of this channel uses, in words. Each starts with a comma.
    pub(super) fn in_words(&self, channel: Channel, channels: &Channels) -> String {
        let Frame {
            rnti,
            c_init,
            ssb_index,
            l_max,
            sfn,
            ..
        } = self.frame;
        let rnti = match self.is_rnti_free {
            true => ", every RNTI".to_owned(),
            false => format!(", RNTI = {rnti}"),
        };
        let c_init = match (self.frame.has_ssb(channel), self.free_c_init_bits) {
            (true, 0) => format!(", cell {c_init}"),
            (true, bits) => format!(", cells {c_init} to {}", c_init + (1 << bits) - 1),
            (false, 0) => format!(", c_init = {c_init}"),
            (false, _) => ", every c_init".to_owned(),
        };
        let parts = [
            (rnti, channel == Channel::Dci),
            (c_init, self.frame.has_c_init(channel)),
            (
                format!(", SSB {ssb_index} of {l_max}"),
                self.frame.has_ssb(channel),
            ),
            (format!(", SFN {sfn}"), channel == Channel::Mib),
            (
                ", unscrambled".to_owned(),
                channels.is_scrambled() && !self.frame.is_scrambled,
            ),
        ];
        parts
            .into_iter()
            .filter(|part| part.1)
            .map(|part| part.0)
            .collect()
    }
}
