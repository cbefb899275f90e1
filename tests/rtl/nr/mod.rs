//! The RTL of the 5G NR chain. The model is the judge, but for the known answers of other programs.

mod build;
mod frames;
mod sets;
mod timing;
pub mod victim;
