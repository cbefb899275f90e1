//! Users' files, through the binary: sets, sequences, messages and exported codes.

mod exports;
mod harness;
mod messages;
mod options;
mod reference;
mod sequences;
mod sets;
