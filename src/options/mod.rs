//! The hardware options.
//!
//! Each option is declared once, in the table below. From that come its flag on the command line, its key in the
//! manifest and its place in the "Options" line of the generated files. [`Given`] holds the options that a user or a
//! manifest has chosen, and [`Settings`] holds the value of every option once the defaults are applied.

mod name;
mod values;

pub(crate) use name::ModuleName;
use polargen_files::frames::BitOrder;
use serde::Deserialize;
use serde_json::{Value, json};
pub(crate) use values::option_word;
pub use values::{Core, Input, Order, Target};

/// An entry is `name(type on the command line) -> type of the setting = default`, below its help text.
macro_rules! options {
    ($($(#[$attribute:meta])+ $name:ident($given:ty) -> $setting:ty = $default:expr;)+) => {
        #[derive(Clone, Debug, Default, clap::Args, Deserialize)]
        #[command(next_help_heading = "Hardware options")]
        pub(crate) struct Given {
            $($(#[$attribute])+ #[arg(long)] pub(crate) $name: Option<$given>,)+
        }

        #[derive(Clone, Debug, PartialEq)]
        pub(crate) struct Settings {
            $(pub(crate) $name: $setting,)+
        }

        impl Given {
            /// These options, with the default for each one that is not given.
            pub(crate) fn or_defaults(&self) -> Settings {
                Settings { $($name: self.$name.clone().map_or($default, Into::into),)+ }
            }

            /// These options, with the value from `base` for each one that is not given.
            pub(crate) fn or(&self, base: Self) -> Self {
                Self { $($name: self.$name.clone().or(base.$name),)+ }
            }

            /// Clears the option that has this key in the manifest.
            pub(crate) fn unset(&mut self, key: &str) {
                $(self.$name.take_if(|_| key == stringify!($name));)+
            }
        }

        impl From<Settings> for Given {
            fn from(settings: Settings) -> Self {
                Self { $($name: settings.$name.into(),)+ }
            }
        }

        impl Settings {
            /// Each option's key in the manifest and its value, in the order of the table.
            pub(crate) fn entries(&self) -> Vec<(&'static str, Value)> {
                vec![$((stringify!($name), json!(self.$name)),)+]
            }
        }
    };
}

options! {
    /// Bits per cycle: a power of two from 1 to min(N, 1024), or to 32 with --nr [default: 1, or N with --core unrolled]
    #[arg(value_name = "P")]
    parallel(usize) -> usize = 1;

    /// The architecture of the encoder core [default: lanes]
    #[arg(value_enum)]
    core(Core) -> Core = Core::Lanes;

    /// What an input frame holds [default: packed]
    #[arg(value_enum, value_name = "FORM")]
    input(Input) -> Input = Input::Packed;

    /// The order of the words on both streams [default: descending, or ascending with --crc, --bus-width or --nr]
    #[arg(value_enum)]
    order(Order) -> Order = Order::Descending;

    /// Make both ports byte streams of W bits, with tkeep: a power of two from 8 to 512
    #[arg(value_name = "W")]
    bus_width(usize) -> Option<usize> = None;

    /// The order of the bits within each byte [default: lsb-first]
    #[arg(value_enum, value_name = "ORDER")]
    bit_order(BitOrder) -> BitOrder = BitOrder::LsbFirst;

    /// Carry a tag of W bits with each frame, from s_axis_tid to m_axis_tid: from 1 to 32
    #[arg(value_name = "W")]
    id_bits(usize) -> Option<usize> = None;

    /// Also output u, the input of the polar transform, on m_axis_tuser
    #[arg(num_args = 0, default_missing_value = "true")]
    emit_u(bool) -> bool = false;

    /// Take each frame's mask from s_axis_tuser and its length from s_axis_tlast
    #[arg(num_args = 0, default_missing_value = "true")]
    runtime_code(bool) -> bool = false;

    /// Leave tready out of both streams of --core unrolled, for a sink that takes every beat
    #[arg(num_args = 0, default_missing_value = "true")]
    no_backpressure(bool) -> bool = false;

    /// The FPGA family, or ASIC, that memories and constraints are chosen for [default: generic]
    #[arg(value_enum)]
    target(Target) -> Target = Target::Generic;

    /// The clock frequency in the constraints, in MHz [default: 100]
    #[arg(value_name = "F", allow_negative_numbers = true)]
    clock_mhz(f64) -> f64 = 100.0;

    /// The name of the top module, which is also the prefix of all other modules [default: polar_encoder]
    name(String) -> String = "polar_encoder".to_owned();
}

impl Default for Settings {
    fn default() -> Self {
        Given::default().or_defaults()
    }
}

impl Settings {
    /// The greatest `--parallel` of the `lanes` core for a code of length `n`.
    pub(crate) fn widest(n: usize) -> usize {
        n.min(1024)
    }

    /// The entries whose values are not the defaults.
    pub(crate) fn changes(&self) -> Vec<(&'static str, Value)> {
        let (mut entries, defaults) = (self.entries(), Self::default().entries());
        entries.retain(|entry| !defaults.contains(entry));
        entries
    }

    /// The options that shape the logic, as they would be typed. `implied` has the keys of those to leave out.
    pub(crate) fn command_line(&self, implied: &[&str]) -> String {
        let changes = self.changes();
        let is_shown = |entry: &(&str, Value)| match entry.0 {
            "parallel" => true,
            "bit_order" => self.bus_width.is_some(),
            "clock_mhz" | "name" => false,
            key => changes.contains(entry) && !implied.contains(&key),
        };
        let typed = |(key, value): (&str, Value)| match value {
            Value::Bool(_) => flag(key),
            Value::String(word) => format!("{} {word}", flag(key)),
            number => format!("{} {number}", flag(key)),
        };
        Vec::from_iter(self.entries().into_iter().filter(is_shown).map(typed)).join(" ")
    }
}

/// The flag of the option that has this key in the manifest.
pub(crate) fn flag(key: &str) -> String {
    format!("--{}", key.replace('_', "-"))
}

/// Takes pairs of a flag and whether the user gave it, and returns the flags that were given.
pub(crate) fn given_flags<const COUNT: usize>(
    flags: [(&'static str, bool); COUNT],
) -> impl Iterator<Item = &'static str> {
    flags
        .into_iter()
        .filter_map(|(flag, is_given)| is_given.then_some(flag))
}

/// The hardware options. Each method is the command-line option of the same name, and the
/// defaults are the same. [`Bundle::generate`](crate::Bundle::generate) checks them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Hardware(pub(crate) Given);

impl PartialEq for Hardware {
    fn eq(&self, other: &Self) -> bool {
        self.0.or_defaults() == other.0.or_defaults()
    }
}

impl Hardware {
    /// Sets the bits per cycle: a power of two from 1 to min(N, 1024). For [`Core::Unrolled`] it is N.
    pub fn parallel(self, parallel: usize) -> Self {
        self.with(|given| given.parallel = Some(parallel))
    }

    /// Chooses the architecture of the core.
    pub fn core(self, core: Core) -> Self {
        self.with(|given| given.core = Some(core))
    }

    /// Chooses what an input frame holds.
    pub fn input(self, input: Input) -> Self {
        self.with(|given| given.input = Some(input))
    }

    /// Chooses the order of the words. With a CRC or byte streams, it is ascending.
    pub fn order(self, order: Order) -> Self {
        self.with(|given| given.order = Some(order))
    }

    /// Makes both ports byte streams of this many bits: a power of two from 8 to 512.
    pub fn bus_width(self, bus_width: usize) -> Self {
        self.with(|given| given.bus_width = Some(bus_width))
    }

    /// Chooses the order of the bits in each byte of the byte streams.
    pub fn bit_order(self, bit_order: BitOrder) -> Self {
        self.with(|given| given.bit_order = Some(bit_order))
    }

    /// Carries a tag of this many bits with each frame, from `s_axis_tid` to `m_axis_tid`: from 1 to 32.
    pub fn id_bits(self, id_bits: usize) -> Self {
        self.with(|given| given.id_bits = Some(id_bits))
    }

    /// Also outputs u, the input of the polar transform, on `m_axis_tuser`.
    pub fn emit_u(self, emit_u: bool) -> Self {
        self.with(|given| given.emit_u = Some(emit_u))
    }

    /// Takes each frame's mask and length from the input stream.
    pub fn runtime_code(self, runtime_code: bool) -> Self {
        self.with(|given| given.runtime_code = Some(runtime_code))
    }

    /// Leaves `tready` out of both streams of [`Core::Unrolled`], for a sink that takes every beat.
    pub fn no_backpressure(self, no_backpressure: bool) -> Self {
        self.with(|given| given.no_backpressure = Some(no_backpressure))
    }

    /// Chooses the FPGA family, or an ASIC.
    pub fn target(self, target: Target) -> Self {
        self.with(|given| given.target = Some(target))
    }

    /// Sets the clock frequency in the constraints.
    pub fn clock_mhz(self, clock_mhz: f64) -> Self {
        self.with(|given| given.clock_mhz = Some(clock_mhz))
    }

    /// Sets the name of the top module, which is also the prefix of all other modules.
    pub fn name(self, name: impl Into<String>) -> Self {
        self.with(|given| given.name = Some(name.into()))
    }

    fn with(mut self, change: impl FnOnce(&mut Given)) -> Self {
        change(&mut self.0);
        self
    }
}
