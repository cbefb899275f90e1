//! Measures the area and the clock frequency of an encoder, on an [`fpga`] or in the standard cells of an [`asic`].

pub(crate) mod asic;
mod family;
pub(crate) mod fpga;
mod log;
mod netlist;
mod route;

use std::collections::BTreeMap;

pub(crate) use family::{DeviceSize, Family};
use serde::Serialize;

use crate::encoder::Encoder;

/// The figures of one design. On an FPGA they include the wrapper. These are the keys of `synth --json`.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Figures {
    pub(crate) device: String,
    /// Logic cells after packing, LUTs of all uses where there is no place and route, or standard cells.
    pub(crate) cells: usize,
    pub(crate) luts: usize,
    pub(crate) flip_flops: usize,
    pub(crate) shift_luts: usize,
    pub(crate) lut_rams: usize,
    pub(crate) block_rams: usize,
    pub(crate) block_ram_unit: Option<&'static str>,
    /// On iCE40: cells, plus 240 for each block RAM. In standard cells: their area, in the library's unit.
    pub(crate) area: Option<usize>,
    /// That area of standard cells, divided by the area of a two-input NAND.
    pub(crate) gate_equivalents: Option<usize>,
    pub(crate) clocks_per_frame: usize,
    /// On an FPGA, the median of `seed_mhz`.
    pub(crate) mhz: Option<f64>,
    pub(crate) seed_mhz: Vec<f64>,
    /// Why the real clock frequency may be lower than `mhz`.
    pub(crate) clock_caveat: Option<&'static str>,
    /// The clock that the user asks for, and whether `mhz` reaches it.
    pub(crate) clock_mhz: f64,
    pub(crate) meets_clock: Option<bool>,
    pub(crate) coded_mbps: Option<f64>,
    pub(crate) message_mbps: Option<f64>,
    pub(crate) critical_path: Option<CriticalPath>,
    /// Yosys's cells, by type.
    pub(crate) primitives: BTreeMap<String, usize>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CriticalPath {
    pub(crate) from: String,
    pub(crate) to: String,
}

impl Figures {
    /// The figures that follow from a clock frequency, with no area yet.
    fn new(encoder: &dyn Encoder, mhz: Option<f64>) -> Self {
        let (design, code) = (encoder.design(), &encoder.codes()[0]);
        let (clocks_per_frame, clock_mhz) = (design.cycles_per_frame(0), design.settings.clock_mhz);
        let rate = |bits: usize| mhz.map(|mhz| mhz * bits as f64 / clocks_per_frame as f64);
        Self {
            clocks_per_frame,
            mhz,
            clock_mhz,
            meets_clock: mhz.map(|mhz| mhz >= clock_mhz),
            coded_mbps: rate(code.codeword_bits()),
            message_mbps: rate(code.message_bits()),
            ..Self::default()
        }
    }
}
