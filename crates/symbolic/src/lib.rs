//! Simulates a netlist on all messages at once. It is the kernel of `polargen prove`.
//!
//! A [`netlist::Netlist`] is gates, flip-flops and memories, as Yosys wrote them. A [`machine::Machine`] runs it cycle by
//! cycle, with a [`form::Form`] on each wire: a constant plus a set of message bits. A [`definition::Claim`] checks such
//! outputs against the definition of the code, and [`algebra::Algebra`] finds a message that shows a flaw.
//!
//! This crate serves the `polargen` crate, and may change in any release.

pub mod algebra;
pub mod definition;
pub mod form;
pub mod machine;
pub mod netlist;
mod yosys_json;
