//! The hardware options, as the user gives them.

use clap::ValueEnum;
use polargen_files::frames::BitOrder;
use serde::{Deserialize, Serialize};

/// The machine that does the encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Core {
    /// Any width, N/P clocks a frame
    #[default]
    Lanes,
    /// The paper's machine as published, for 1 or 2 bits a clock
    Paper,
    /// The benchmark's baseline: transform, mask, transform
    #[doc(hidden)]
    #[value(hide = true)]
    TwoPass,
    /// A frame a clock, for one fixed code with N up to 8192
    Unrolled,
}

/// What an input frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Input {
    /// The K message bits
    Packed,
    /// N bits: message bits and frozen values, each in its position
    Aligned,
}

/// The order of the words of a frame, on both streams.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    /// The highest word first, with no buffer
    #[default]
    Descending,
    /// Word 0 first, with a buffer on each side
    Ascending,
}

/// The FPGA family that memories and constraints are chosen for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Target {
    /// Any tool: the mapping of memories is left to it
    #[default]
    Generic,
    /// Lattice iCE40
    Ice40,
    /// Lattice ECP5
    Ecp5,
    /// AMD (Xilinx) 7 series and later
    Xilinx,
    /// Altera (Intel) families with ALMs
    Intel,
}

/// The word that selects `value` on the command line.
pub(crate) fn option_word(value: impl ValueEnum) -> String {
    let word = value.to_possible_value();
    word.map(|word| word.get_name().to_owned())
        .unwrap_or_default()
}

/// A setting whose default depends on other options. Two are equal if their values are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chosen<T> {
    pub(crate) value: T,
    pub(crate) is_by_user: bool,
}

impl<T> Chosen<T> {
    pub(crate) fn by_user(value: T) -> Self {
        Self {
            value,
            is_by_user: true,
        }
    }
}

impl<T: PartialEq> PartialEq for Chosen<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

/// The hardware options. Each method is the command-line option of the same name, and the
/// defaults are the same. [`Bundle::generate`](crate::Bundle::generate) checks them.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Hardware {
    /// Unless it is chosen, the `unrolled` core makes it N.
    pub(crate) parallel: Chosen<usize>,
    pub(crate) core: Core,
    /// `None` until chosen, because `runtime_code` changes the default.
    pub(crate) input: Option<Input>,
    pub(crate) order: Chosen<Order>,
    pub(crate) bus_width: Option<usize>,
    pub(crate) bit_order: BitOrder,
    pub(crate) emit_u: bool,
    pub(crate) runtime_code: bool,
    pub(crate) no_backpressure: bool,
    pub(crate) target: Target,
    pub(crate) clock_mhz: f64,
    pub(crate) name: String,
}

impl Default for Hardware {
    fn default() -> Self {
        Self {
            parallel: Chosen {
                value: 1,
                is_by_user: false,
            },
            core: Core::default(),
            input: None,
            order: Chosen::default(),
            bus_width: None,
            bit_order: BitOrder::default(),
            emit_u: false,
            runtime_code: false,
            no_backpressure: false,
            target: Target::default(),
            clock_mhz: 100.0,
            name: "polar_encoder".to_owned(),
        }
    }
}

impl Hardware {
    /// Sets the bits a clock: a power of two from 1 to min(N, 1024). [`Core::Unrolled`] has N.
    pub fn parallel(self, parallel: usize) -> Self {
        let parallel = Chosen::by_user(parallel);
        Self { parallel, ..self }
    }

    /// Chooses the core.
    pub fn core(self, core: Core) -> Self {
        Self { core, ..self }
    }

    /// Chooses what an input frame holds.
    pub fn input(self, input: Input) -> Self {
        let input = Some(input);
        Self { input, ..self }
    }

    /// Chooses the order of the words. With a CRC or byte streams, it is ascending.
    pub fn order(self, order: Order) -> Self {
        let order = Chosen::by_user(order);
        Self { order, ..self }
    }

    /// Makes both ports byte streams of so many bits: a power of two from 8 to 512.
    pub fn bus_width(self, bus_width: usize) -> Self {
        let bus_width = Some(bus_width);
        Self { bus_width, ..self }
    }

    /// Chooses the order of the bits in each byte of those streams.
    pub fn bit_order(self, bit_order: BitOrder) -> Self {
        Self { bit_order, ..self }
    }

    /// Puts the word of u on `m_axis_tuser`.
    pub fn emit_u(self, emit_u: bool) -> Self {
        Self { emit_u, ..self }
    }

    /// Takes each frame's mask and length from the stream.
    pub fn runtime_code(self, runtime_code: bool) -> Self {
        Self {
            runtime_code,
            ..self
        }
    }

    /// Leaves `tready` out of both streams of [`Core::Unrolled`], for a sink that takes every beat.
    pub fn no_backpressure(self, no_backpressure: bool) -> Self {
        Self {
            no_backpressure,
            ..self
        }
    }

    /// Chooses the FPGA family.
    pub fn target(self, target: Target) -> Self {
        Self { target, ..self }
    }

    /// Sets the clock in the constraints.
    pub fn clock_mhz(self, clock_mhz: f64) -> Self {
        Self { clock_mhz, ..self }
    }

    /// Names the top module, which is also the prefix of all others.
    pub fn name(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { name, ..self }
    }

    /// The input form, with the default applied.
    pub(crate) fn input_form(&self) -> Input {
        self.input.unwrap_or(if self.runtime_code {
            Input::Aligned
        } else {
            Input::Packed
        })
    }
}
