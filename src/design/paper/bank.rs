//! The memory of one layer.
//!
//! RustHDL's own RAM has its depth fixed at compile time, and has neither a write enable for each
//! lane nor a read enable. So this is a custom primitive: a simulation model with its own Verilog.

use rust_hdl_core::prelude::*;

/// RustHDL fixes widths at compile time, so φ is declared wide enough for the longest code.
/// The bits that a shorter code does not need are constant, and synthesis removes them.
pub(super) const PHI_BITS: usize = 20;

/// From this layer up, at 128 bits, a bank is cheaper as block RAM than as flip-flops.
pub(in crate::design) const FIRST_RAM_LAYER: u32 = 7;

/// The 2^λ bits of layer λ as words of P, addressed by the bits of φ below λ.
#[derive(LogicBlock, Default)]
pub(super) struct BankMemory<const P: usize> {
    pub(super) clock: Signal<In, Clock>,
    pub(super) phi: Signal<In, Bits<PHI_BITS>>,
    /// What φ becomes at an edge with `advance`. Block RAM must read that address one cycle early.
    pub(super) next_phi: Signal<In, Bits<PHI_BITS>>,
    pub(super) advance: Signal<In, bool>,
    pub(super) write_lanes: Signal<In, Bits<P>>,
    pub(super) write_data: Signal<In, Bits<P>>,
    /// The word at φ's address, while b_λ = 0.
    pub(super) read_data: Signal<Out, Bits<P>>,
    // The derive leaves fields with a leading underscore out of the hardware.
    _layer: u32,
    _words: Vec<Bits<P>>,
    /// The module that holds each lane, if the bank is not an array.
    _ram_module: Option<String>,
}

impl<const P: usize> BankMemory<P> {
    pub(super) fn new(layer: u32) -> Self {
        Self {
            _layer: layer,
            _words: vec![Bits::default(); (1 << layer) / P],
            ..Self::default()
        }
    }

    /// If the bank is in RAM, puts each lane in an instance of the module that `name` gives for its layer.
    pub(super) fn use_ram_module(&mut self, name: &dyn Fn(u32) -> String) {
        self._ram_module = self.is_ram().then(|| name(self._layer));
    }

    fn is_ram(&self) -> bool {
        self._layer >= FIRST_RAM_LAYER
    }

    fn address(&self, phi: Bits<PHI_BITS>) -> usize {
        phi.index() / P % self._words.len()
    }

    /// In Verilog, the word that the port `phi` addresses.
    fn word(&self, phi: &str) -> String {
        if self._words.len() == 1 {
            "mem".to_owned()
        } else {
            format!("mem[{phi}{}]", self.address_range())
        }
    }

    fn address_range(&self) -> String {
        format!("[{}:{}]", self._layer - 1, P.ilog2())
    }

    /// The select of one lane of a port. RustHDL declares a port of one bit as a scalar, which takes no index.
    fn lane_select(lane: usize) -> String {
        match P {
            1 => String::new(),
            _ => format!("[{lane}]"),
        }
    }

    fn instances_of(&self, module: &str) -> String {
        let range = self.address_range();
        let instance = |lane| {
            let bit = Self::lane_select(lane);
            format!(
                "{module} lane_{lane} (\n    \
                 .clk(clock), .writes(write_lanes{bit}), .write_address(phi{range}), .write_data(write_data{bit}),\n    \
                 .reads(advance), .read_address(next_phi{range}), .read_data(word[{lane}])\n);\n"
            )
        };
        format!(
            "// The bank of layer {}.\n\
             wire [{}:0] word;\n\
             wire unused = &{{phi, next_phi}};\n\
             {}always @(*) read_data = word;",
            self._layer,
            P - 1,
            (0..P).map(instance).collect::<String>(),
        )
    }
}

impl<const P: usize> Logic for BankMemory<P> {
    fn update(&mut self) {
        let address = self.address(self.phi.val());
        if self.clock.pos_edge() {
            if self.is_ram() && self.advance.val() {
                self.read_data.next = self._words[self.address(self.next_phi.val())];
            }
            let (word, lanes) = (&mut self._words[address], self.write_lanes.val());
            *word = (self.write_data.val() & lanes) | (*word & !lanes);
        }
        if !self.is_ram() {
            self.read_data.next = self._words[address];
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        if let Some(module) = &self._ram_module {
            return Verilog::Custom(self.instances_of(module));
        }
        let (word, next_word) = (self.word("phi"), self.word("next_phi"));
        let depth = match self._words.len() {
            1 => String::new(),
            words => format!(" [0:{}]", words - 1),
        };
        let (attribute, read) = if self.is_ram() {
            // A word is never read in the cycle after it is written, so no bypass is needed.
            let read = format!("always @(posedge clock) if (advance) read_data <= {next_word};");
            ("(* no_rw_check *) ", read)
        } else {
            let read = format!("wire [{}:0] word = {word};\n", P - 1);
            ("", read + "always @(*) read_data = word;")
        };
        let write = |lane| {
            let bit = Self::lane_select(lane);
            format!("    if (write_lanes{bit}) {word}{bit} <= write_data{bit};\n")
        };
        Verilog::Custom(format!(
            "// The bank of layer {layer}.\n\
             {attribute}reg [{top_lane}:0] mem{depth};\n\
             wire unused = &{{phi, next_phi, advance}};\n\
             {read}\n\
             always @(posedge clock) begin\n{writes}end",
            layer = self._layer,
            top_lane = P - 1,
            writes = (0..P).map(write).collect::<String>(),
        ))
    }
}
