//! The generated RTL under Icarus, Verilator and Yosys.

#[path = "../common/mod.rs"]
mod common;

mod case;
mod dut;
mod front_ends;
mod link;
mod link_sweep;
mod link_traffic;
mod mutation;
mod netlist;
mod nr;
mod prover;
mod reference;
mod sending_sweep;
mod sweep;
mod synthesis;
mod tag_sweep;
mod testbench;
mod traffic;
mod unrolled_sweep;
