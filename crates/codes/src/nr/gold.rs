//! The Gold sequence of 3GPP TS 38.211, clause 5.2.1, which all scrambling in 5G NR uses.

/// The length of each of its two shift registers, and so the width of c_init.
pub const STATE_BITS: usize = 31;
/// N_c, the steps that both registers take before c(0).
pub const WARM_UP: usize = 1600;

/// One of the two registers. Bit i of a state is x(n + i).
#[derive(Clone, Copy)]
pub struct Register {
    /// The bits of the state whose XOR is x(n + 31).
    taps: u32,
}

/// The register x1, which starts at 1, and x2, which starts at c_init.
pub const X1: Register = Register { taps: 0b1001 };
pub const X2: Register = Register { taps: 0b1111 };

impl Register {
    fn states(self, first: u32) -> impl Iterator<Item = u32> {
        let step = move |state: &u32| {
            Some(state >> 1 | ((state & self.taps).count_ones() & 1) << (STATE_BITS - 1))
        };
        std::iter::successors(Some(first), step)
    }

    pub fn after(self, state: u32, steps: usize) -> u32 {
        self.states(state).nth(steps).unwrap_or(state)
    }
}

/// c(0), c(1) and so on.
pub fn sequence(c_init: u32) -> impl Iterator<Item = bool> {
    let states = X1.states(1).zip(X2.states(c_init)).skip(WARM_UP);
    states.map(|(x1, x2)| (x1 ^ x2) & 1 == 1)
}
