//! The configuration of one encoder under test, and a reference model of its interface.

use fastrand::Rng;
use polargen::{BitOrder, Bundle, Code, Construction, Core, Hardware, Input, Order, Target};

use crate::link::LinkConfig;

#[derive(Clone)]
pub struct TestCase {
    pub mask: Vec<bool>,
    /// The frozen values by index, with zeros on the information set.
    pub frozen: Vec<bool>,
    pub systematic: bool,
    pub p: usize,
    pub core: Core,
    pub packed: bool,
    pub ascending: bool,
    pub emit_u: bool,
    pub runtime: bool,
    pub has_ready: bool,
    pub id_bits: Option<usize>,
    pub target: Target,
    /// If this is set, its codes replace `mask`, which then belongs to the longest of them.
    pub link: Option<LinkConfig>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AxisBeat {
    pub data: Vec<bool>,
    pub user: Vec<bool>,
    pub keep: Vec<bool>,
    pub dest: usize,
    pub id: u32,
    pub last: bool,
}

pub fn random_bits(count: usize, rng: &mut Rng) -> Vec<bool> {
    (0..count).map(|_| rng.bool()).collect()
}

/// A mask with `k` information indices at random places.
pub fn random_mask(n: usize, k: usize, rng: &mut Rng) -> Vec<bool> {
    let mut mask: Vec<bool> = (0..n).map(|index| index < k).collect();
    rng.shuffle(&mut mask);
    mask
}

pub fn mask_of(code: &Code) -> Vec<bool> {
    let mut mask = vec![false; code.n()];
    code.info_set().iter().for_each(|&index| mask[index] = true);
    mask
}

pub fn constructed_mask(n: usize, k: usize) -> Vec<bool> {
    mask_of(&Code::construct(n, k, Construction::Ga, 2.0).unwrap())
}

/// Computes x and u by the recursion that defines the code, independently of the crate's model: x = (x' ⊕ x'', x''),
/// where x' and x'' are the transforms of the halves of u.
pub fn solve(x_is_known: &[bool], known: &[bool]) -> (Vec<bool>, Vec<bool>) {
    let half = known.len() / 2;
    if half == 0 {
        return (known.to_vec(), known.to_vec());
    }
    let (x_high, u_high) = solve(&x_is_known[half..], &known[half..]);
    let low: Vec<bool> = (0..half)
        .map(|i| known[i] ^ (x_is_known[i] & x_high[i]))
        .collect();
    let (x_low, u_low) = solve(&x_is_known[..half], &low);
    let x_low = (0..half).map(|i| x_low[i] ^ x_high[i]).collect();
    ([x_low, x_high].concat(), [u_low, u_high].concat())
}

impl TestCase {
    /// An encoder with the default options of the command line.
    pub fn new(mask: Vec<bool>, p: usize) -> Self {
        Self {
            frozen: vec![false; mask.len()],
            mask,
            systematic: true,
            p,
            core: Core::Lanes,
            packed: true,
            ascending: false,
            emit_u: false,
            runtime: false,
            has_ready: true,
            id_bits: None,
            target: Target::Generic,
            link: None,
        }
    }

    pub fn n(&self) -> usize {
        self.mask.len()
    }

    pub fn k(&self) -> usize {
        self.mask.iter().filter(|&&info| info).count()
    }

    /// The width of tdata in bits.
    pub fn width(&self) -> usize {
        self.link
            .as_ref()
            .and_then(|link| link.bus)
            .unwrap_or(self.p)
    }

    /// The macros that tell a testbench which ports the encoder has.
    pub fn defines(&self) -> String {
        let link = self.link.clone().unwrap_or_default();
        let defines = [
            (self.runtime, "-DS_TUSER".to_owned()),
            (self.emit_u, "-DM_TUSER".to_owned()),
            (!self.has_ready, "-DNO_TREADY".to_owned()),
            (
                self.id_bits.is_some(),
                format!("-DTID={}", self.id_bits.unwrap_or(0)),
            ),
            (link.bus.is_some(), "-DTKEEP".to_owned()),
            (
                link.codes.len() > 1,
                format!("-DTDEST={}", link.dest_bits()),
            ),
        ];
        defines
            .into_iter()
            .filter(|define| define.0)
            .map(|define| define.1 + " ")
            .collect()
    }

    pub fn rows(&self) -> usize {
        self.n() / self.p
    }

    pub fn beats(&self) -> usize {
        if self.packed {
            self.k().div_ceil(self.p)
        } else {
            self.rows()
        }
    }

    pub fn randomize_frozen_values(&mut self, rng: &mut Rng) {
        self.frozen = self.mask.iter().map(|&info| !info && rng.bool()).collect();
    }

    pub fn bundle(&self) -> Bundle {
        let indices = || 0..self.n();
        let values: Vec<bool> = indices()
            .filter(|&i| !self.mask[i])
            .map(|i| self.frozen[i])
            .collect();
        let code = Code::from_info_set(self.n(), indices().filter(|&i| self.mask[i])).unwrap();
        let code = code.with_frozen_values(&values).unwrap();
        let code = if self.systematic {
            code
        } else {
            code.non_systematic()
        };
        let mut hardware = Hardware::default()
            .parallel(self.p)
            .core(self.core)
            .input(if self.packed {
                Input::Packed
            } else {
                Input::Aligned
            })
            .order(if self.ascending {
                Order::Ascending
            } else {
                Order::Descending
            })
            .emit_u(self.emit_u)
            .runtime_code(self.runtime)
            .no_backpressure(!self.has_ready)
            .target(self.target);
        if let Some(width) = self.id_bits {
            hardware = hardware.id_bits(width);
        }
        let codes = self
            .link
            .as_ref()
            .map_or(vec![code], |link| link.library_codes(self.systematic));
        if let Some(LinkConfig {
            bus: Some(width),
            msb_first,
            ..
        }) = self.link
        {
            let order = if msb_first {
                BitOrder::MsbFirst
            } else {
                BitOrder::LsbFirst
            };
            hardware = hardware.bus_width(width).bit_order(order);
        }
        Bundle::generate_several(&codes, &hardware)
            .unwrap_or_else(|error| panic!("{self}: {error}"))
    }

    /// Splits a frame into words, in transmission order.
    pub fn words(&self, frame: &[bool]) -> Vec<Vec<bool>> {
        let mut words: Vec<_> = frame.chunks(self.width()).map(<[bool]>::to_vec).collect();
        if !self.ascending {
            words.reverse();
        }
        words
    }

    /// The inverse of `words`.
    pub fn frame<'a>(&self, words: impl Iterator<Item = &'a Vec<bool>>) -> Vec<bool> {
        let words: Vec<bool> = words.flatten().copied().collect();
        self.words(&words).concat()
    }

    /// The expected output beats for these input beats, and the number of frames that end early. An unfinished last
    /// frame gives no output.
    pub fn expected_output(&self, mut input: &[AxisBeat]) -> (Vec<AxisBeat>, usize) {
        if let Some(link) = &self.link {
            return link.expected_output(self, input);
        }
        let (mut output, mut short) = (Vec::new(), 0);
        let full = self.beats();
        while let Some(end) = (0..input.len()).find(|&i| input[i].last || i + 1 == full) {
            let mut frame = input[..=end].to_vec();
            input = &input[end + 1..];
            let length = if self.runtime {
                frame.len().next_power_of_two()
            } else {
                full
            };
            short += usize::from(frame.len() < length);
            frame.resize(length, self.zero_beat());
            output.extend(self.encode(&frame));
        }
        (output, short)
    }

    pub fn zero_beat(&self) -> AxisBeat {
        AxisBeat {
            data: vec![false; self.width()],
            user: vec![false; self.width()],
            ..AxisBeat::default()
        }
    }

    fn encode(&self, frame: &[AxisBeat]) -> Vec<AxisBeat> {
        let mut known = self.frame(frame.iter().map(|beat| &beat.data));
        if self.packed {
            let mut message = known.into_iter();
            let bit = |i: usize| {
                if self.mask[i] {
                    message.next().unwrap()
                } else {
                    self.frozen[i]
                }
            };
            known = (0..self.n()).map(bit).collect();
        }
        let mask = match self.runtime {
            true => self.frame(frame.iter().map(|beat| &beat.user)),
            false => self.mask.clone(),
        };
        let x_is_known: Vec<bool> = mask.iter().map(|&info| info && self.systematic).collect();
        let (x, mut u) = solve(&x_is_known, &known);
        if !self.emit_u {
            u.fill(false);
        }
        let rows = x.len() / self.p;
        let words = self.words(&x).into_iter().zip(self.words(&u)).enumerate();
        let beat = |(row, (data, user))| AxisBeat {
            data,
            user,
            id: frame[0].id,
            last: row + 1 == rows,
            ..AxisBeat::default()
        };
        words.map(beat).collect()
    }
}

impl std::fmt::Display for TestCase {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "N={} K={} P={} {:?} {:?}",
            self.n(),
            self.k(),
            self.p,
            self.core,
            self.target
        )?;
        if let Some(link) = &self.link {
            write!(f, " {link}")?;
        }
        let flags = [
            (!self.systematic, "non-systematic"),
            (!self.packed, "aligned"),
            (self.ascending, "ascending"),
            (self.emit_u, "emit-u"),
            (self.runtime, "runtime-code"),
            (self.id_bits.is_some(), "tags"),
            (!self.has_ready, "no-backpressure"),
            (self.frozen.contains(&true), "frozen-values"),
        ];
        flags
            .iter()
            .filter(|flag| flag.0)
            .try_for_each(|flag| write!(f, " {}", flag.1))
    }
}
