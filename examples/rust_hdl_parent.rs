//! Builds the paper's core into a RustHDL design, checks it against the model in RustHDL's
//! simulator, and prints the design's Verilog.
//!
//! Run it with `cargo run --example rust_hdl_parent > parent.v`.

use std::error::Error;
use std::io::{ErrorKind, Write, stdout};

use polargen::paper::Core;
use polargen::{Code, Construction};
use rust_hdl::prelude::*;

const N: usize = 16;
const K: usize = 9;

/// An encoder for one code. It keeps the code's mask, and marks the end of each frame for the core.
#[derive(LogicBlock)]
struct Parent {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, bool>,
    pub in_valid: Signal<In, bool>,
    pub in_ready: Signal<Out, bool>,
    /// Two rows, from the highest down: message bits where the mask is set, and zeros elsewhere.
    pub in_data: Signal<In, Bits<2>>,
    pub out_valid: Signal<Out, bool>,
    pub out_data: Signal<Out, Bits<2>>,
    core: Core<2>,
    mask: Constant<Bits<N>>,
    row: DFF<Bits<4>>,
}

impl Parent {
    fn new(code: &Code) -> polargen::Result<Self> {
        let mask = code.info_set().iter().map(|index| 1 << index).sum();
        Ok(Self {
            clock: Signal::default(),
            reset: Signal::default(),
            in_valid: Signal::default(),
            in_ready: Signal::default(),
            in_data: Signal::default(),
            out_valid: Signal::default(),
            out_data: Signal::default(),
            core: Core::new(code.n())?,
            mask: Constant::new(bits(mask)),
            row: DFF::default(),
        })
    }
}

impl Logic for Parent {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row);
        self.core.clk.next = self.clock.val();
        self.core.rst.next = self.reset.val();
        self.core.en.next = true;
        self.core.in_valid.next = self.in_valid.val();
        self.core.in_last.next = !self.row.q.val().any();
        self.core.known.next = self.in_data.val();
        self.core.mask.next = self.mask.val().get_bits::<2>(self.row.q.val().index());
        self.in_ready.next = self.core.in_ready.val();
        self.out_valid.next = self.core.out_valid.val();
        self.out_data.next = self.core.x.val();
        if self.reset.val() {
            self.row.d.next = 14.into();
        } else if self.in_valid.val() && self.core.in_ready.val() {
            self.row.d.next = self.row.q.val() - 2;
        }
    }
}

/// A frame's words in transmission order.
fn words(frame: &[bool]) -> Vec<Bits<2>> {
    let word = |pair: &[bool]| bits(u64::from(pair[0]) | u64::from(pair[1]) << 1);
    frame.chunks(2).rev().map(word).collect()
}

/// Sends every message of the code through the design, back to back.
fn check(code: &Code) -> Result<(), Box<dyn Error>> {
    let (mut inputs, mut codewords) = (Vec::new(), Vec::new());
    for number in 0..1 << K {
        let message: Vec<bool> = (0..K).map(|bit| number >> bit & 1 == 1).collect();
        let mut known = [false; N];
        for (index, &bit) in code.info_set().into_iter().zip(&message) {
            known[index] = bit;
        }
        inputs.extend(words(&known));
        codewords.extend(words(code.encode(&message)?.x()));
    }

    let mut simulation = Simulation::new();
    simulation.add_clock(5, |design: &mut Box<Parent>| {
        design.clock.next = !design.clock.val();
    });
    simulation.add_testbench(move |mut sim: Sim<Parent>| {
        let mut design = sim.init()?;
        design.reset.next = true;
        wait_clock_true!(sim, clock, design);
        design.reset.next = false;
        for (&input, &expected) in inputs.iter().zip(&codewords) {
            design.in_valid.next = true;
            design.in_data.next = input;
            let mut is_taken = false;
            while !is_taken {
                wait_clock_false!(sim, clock, design);
                is_taken = design.in_ready.val();
                wait_clock_true!(sim, clock, design);
                sim_assert_eq!(sim, design.out_valid.val(), is_taken, design);
            }
            sim_assert_eq!(sim, design.out_data.val(), expected, design);
        }
        sim.done(design)
    });
    let time_limit = (10 * (N as u64 + 1)) << K;
    let outcome = simulation.run(Box::new(Parent::new(code)?), time_limit);
    outcome.map_err(|fault| format!("the simulation failed: {fault:?}").into())
}

fn checked_verilog() -> Result<String, Box<dyn Error>> {
    let code = Code::construct(N, K, Construction::Ga, 2.0)?;
    check(&code)?;
    let mut parent = Parent::new(&code)?;
    parent.connect_all();
    Ok(generate_verilog(&parent))
}

fn main() -> Result<(), Box<dyn Error>> {
    let verilog = checked_verilog()?;
    eprintln!("all {} codewords equal the model's", 1 << K);
    match stdout().write_all(verilog.as_bytes()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

#[test]
fn the_parent_equals_the_model_and_its_verilog_compiles() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("parent.v"), checked_verilog().unwrap()).unwrap();
    let icarus = std::process::Command::new("iverilog")
        .args(["-g2005", "-s", "top", "parent.v"])
        .current_dir(&folder)
        .status();
    assert!(icarus.expect("iverilog must be installed").success());
}
