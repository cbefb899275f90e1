//! The counter, the banks and t, with one propagation across them per cycle.

use polargen_codes::code::Length;
use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::{DFF, dff_setup};

use super::bank::{BankMemory, PHI_BITS};

/// The paper's encoder: Algorithm 1 for `P` = 1, and the 2-bit algorithm for `P` = 2.
///
/// It knows no particular code. It takes a frame as words of `P` rows, highest word first, and lane
/// j of a word is row φ + j. A word takes one cycle, or two if it mixes information and frozen rows.
/// Its result is on the outputs after the edge that consumes it. Frames may follow with no gap.
#[derive(LogicBlock)]
pub struct Core<const P: usize> {
    /// The clock. All registers use its rising edge.
    pub clk: Signal<In, Clock>,
    /// Synchronous reset, whatever `en` is. It must be high for a cycle before the first frame.
    pub rst: Signal<In, bool>,
    /// The clock enable of every register and bank.
    pub en: Signal<In, bool>,
    /// The input word is valid. Hold it until an edge at which `en` and `in_ready` are high.
    pub in_valid: Signal<In, bool>,
    /// The word ends a frame, whose length is a power of two from `P` to N.
    pub in_last: Signal<In, bool>,
    /// For each lane, the message bit or the frozen value.
    pub known: Signal<In, Bits<P>>,
    /// 1 marks an information lane. A non-systematic core ignores it.
    pub mask: Signal<In, Bits<P>>,
    /// Low only in the first propagation of a mixed pair. Combinational from `in_valid` and `mask`.
    pub in_ready: Signal<Out, bool>,
    /// `x` and `u` hold a word, until the next edge at which `en` is high.
    pub out_valid: Signal<Out, bool>,
    /// That word ends its frame.
    pub out_last: Signal<Out, bool>,
    /// A word of the codeword.
    pub x: Signal<Out, Bits<P>>,
    /// The same word of u.
    pub u: Signal<Out, Bits<P>>,

    phi: DFF<Bits<PHI_BITS>>,
    /// The banks of the layers from log2(P) up.
    bank: Vec<BankMemory<P>>,
    /// t, or (D_{0,0}, D_{1,0}) for P = 2. It holds x at the end of a word, so it also drives that port.
    t: DFF<Bits<P>>,
    /// High in the second propagation of a mixed pair.
    phase: DFF<bool>,
    u_word: DFF<Bits<P>>,
    valid: DFF<bool>,
    last: DFF<bool>,

    systematic: Constant<bool>,
    /// N − P, which is both the first φ of a frame and the mask of its bits.
    first_phi: Constant<Bits<PHI_BITS>>,
    one_row: Constant<Bits<PHI_BITS>>,
    /// log2(P): the layers below it lie inside a word.
    first_layer: Constant<Bits<32>>,
    top_lane: Constant<Bits<P>>,
    no_lanes: Constant<Bits<P>>,

    is_first_of_two: Signal<Local, bool>,
    advance: Signal<Local, bool>,
    next_phi: Signal<Local, Bits<PHI_BITS>>,
    /// The lanes that this propagation carries.
    lanes: Signal<Local, Bits<P>>,
    /// The XOR of what the banks with b = 0 hold.
    s: Signal<Local, Bits<P>>,
    /// The nodes of the word's rows, at the layer that the description has reached.
    node: Signal<Local, Bits<P>>,
    /// x of the word's rows, as far as the layers inside the word need it.
    x_side: Signal<Local, Bits<P>>,
}

impl<const P: usize> Core<P> {
    /// Makes the systematic encoder for frames of up to `n` bits.
    pub fn new(n: usize) -> crate::Result<Self> {
        const { assert!(P == 1 || P == 2, "the paper's machine has P = 1 or 2") };
        let layers = P.ilog2()..Length::new(n)?.get().ilog2();
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            en: Signal::default(),
            in_valid: Signal::default(),
            in_last: Signal::default(),
            known: Signal::default(),
            mask: Signal::default(),
            in_ready: Signal::default(),
            out_valid: Signal::default(),
            out_last: Signal::default(),
            x: Signal::default(),
            u: Signal::default(),
            phi: DFF::default(),
            bank: layers.map(BankMemory::new).collect(),
            t: DFF::default(),
            phase: DFF::default(),
            u_word: DFF::default(),
            valid: DFF::default(),
            last: DFF::default(),
            systematic: Constant::new(true),
            first_phi: Constant::new(bits((n - P) as u64)),
            one_row: Constant::new(bits(1)),
            first_layer: Constant::new(bits(P.ilog2().into())),
            top_lane: Constant::new(bits(1 << (P - 1))),
            no_lanes: Constant::new(bits(0)),
            is_first_of_two: Signal::default(),
            advance: Signal::default(),
            next_phi: Signal::default(),
            lanes: Signal::default(),
            s: Signal::default(),
            node: Signal::default(),
            x_side: Signal::default(),
        })
    }

    /// Takes every known bit as u, so that all propagations go from left to right.
    #[must_use]
    pub fn non_systematic(mut self) -> Self {
        self.systematic = Constant::new(false);
        self
    }

    /// Puts each bank that is in RAM in instances of the module that `name` gives for its layer.
    pub(super) fn use_ram_modules(&mut self, name: &dyn Fn(u32) -> String) {
        for bank in &mut self.bank {
            bank.use_ram_module(name);
        }
    }
}

impl<const P: usize> Logic for Core<P> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, phi, t, phase, u_word, valid, last);

        // A mixed pair, case (c) or (d), runs row φ + 1 and then row φ.
        self.is_first_of_two.next = self.systematic.val()
            && self.in_valid.val()
            && !self.phase.q.val()
            && self.mask.val().any()
            && (!self.mask.val()).any();
        if self.is_first_of_two.val() {
            self.lanes.next = self.top_lane.val();
        } else if self.phase.q.val() {
            self.lanes.next = !self.top_lane.val();
        } else {
            self.lanes.next = !self.no_lanes.val();
        }
        self.advance.next = self.en.val() && self.in_valid.val() && !self.is_first_of_two.val();
        if self.in_last.val() {
            self.next_phi.next = self.first_phi.val();
        } else {
            self.next_phi.next = (self.phi.q.val()
                - (self.one_row.val() << self.first_layer.val()))
                & self.first_phi.val();
        }

        // A propagation XORs in the same banks whichever way it goes.
        self.s.next = self.no_lanes.val();
        for i in 0..self.bank.len() {
            if !self.phi.q.val().get_bit(i + self.first_layer.val().index()) {
                self.s.next = self.s.val() ^ self.bank[i].read_data.val();
            }
        }

        // For P = 2, layer 0 lies inside the word: row φ takes in x of row φ + 1, which D_{1,0}
        // keeps between the two propagations of a mixed pair. For P = 1 the shifts give zero.
        if self.systematic.val() && (self.mask.val() & self.lanes.val()).any() {
            self.x_side.next = self.known.val();
            if self.phase.q.val() {
                self.node.next = self.known.val() ^ (self.t.q.val() >> 1);
            } else {
                self.node.next = self.known.val() ^ (self.known.val() >> 1);
            }
        } else {
            self.node.next = self.known.val() ^ self.s.val();
            if self.phase.q.val() {
                self.x_side.next = self.node.val() ^ (self.t.q.val() >> 1);
            } else {
                self.x_side.next = self.node.val() ^ (self.node.val() >> 1);
            }
        }

        // Each layer copies the node into its bank where b = 1, and XORs its bank in where b = 0.
        for i in 0..self.bank.len() {
            self.bank[i].clock.next = self.clk.val();
            self.bank[i].phi.next = self.phi.q.val();
            self.bank[i].next_phi.next = self.next_phi.val();
            self.bank[i].advance.next = self.advance.val();
            self.bank[i].write_data.next = self.node.val();
            self.bank[i].write_lanes.next = self.no_lanes.val();
            if !self.phi.q.val().get_bit(i + self.first_layer.val().index()) {
                self.node.next = self.node.val() ^ self.bank[i].read_data.val();
            } else if self.en.val() && self.in_valid.val() {
                self.bank[i].write_lanes.next = self.lanes.val();
            }
        }

        if self.advance.val() {
            self.phi.d.next = self.next_phi.val();
        }
        if self.en.val() {
            self.t.d.next =
                (self.x_side.val() & self.lanes.val()) | (self.t.q.val() & !self.lanes.val());
            self.u_word.d.next =
                (self.node.val() & self.lanes.val()) | (self.u_word.q.val() & !self.lanes.val());
            self.phase.d.next = self.is_first_of_two.val();
            self.valid.d.next = self.advance.val();
            self.last.d.next = self.advance.val() && self.in_last.val();
        }
        if self.rst.val() {
            self.phi.d.next = self.first_phi.val();
            self.phase.d.next = false;
            self.valid.d.next = false;
        }

        self.in_ready.next = !self.is_first_of_two.val();
        self.out_valid.next = self.valid.q.val();
        self.out_last.next = self.last.q.val();
        self.x.next = self.t.q.val();
        self.u.next = self.u_word.q.val();
    }
}
