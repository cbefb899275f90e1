//! Simulates a netlist on all messages at once. It is the kernel of `polargen prove`.
//!
//! A [`netlist::Netlist`] holds the gates, flip-flops and memories that Yosys wrote. A [`machine::Machine`] runs it
//! cycle by cycle. Where a usual simulator has a bit on each wire, this one has a [`form::Form`], which is a constant
//! XORed with a set of message bits. A polar encoder is linear, so one run covers every message.
//!
//! A [`definition::Claim`] holds the known bits of a frame, and checks the outputs against the definition of the code.
//! If an output is wrong, it gives a [`definition::Flaw`], and [`algebra::Algebra`] finds a message that is a
//! counterexample.
//!
//! This crate serves the `polargen` crate, and may change in any release.

pub mod algebra;
pub mod definition;
pub mod form;
pub mod machine;
pub mod netlist;
mod yosys_json;
