//! A polar code: its length, information set, frozen values and mode, with any CRC and shortening.

pub mod construct;
pub mod crc;

use construct::Construction;
use crc::Crc;

use crate::bits::reversed_index;
use crate::error::{Result, refuse};

/// A code length: a power of two from 2 to 2^20.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length(usize);

impl Length {
    pub const MAX: usize = 1 << 20;

    pub fn new(n: usize) -> Result<Self> {
        Self::given_as("N =", n)
    }

    /// Like [`Self::new`], with an error that calls the length `label`.
    pub fn given_as(label: &str, n: usize) -> Result<Self> {
        Self::of_mother_given_as(label, n)?;
        if !n.is_power_of_two() {
            let above = n.next_power_of_two();
            refuse!(
                "{label} {n} is not a power of two; the nearest lengths are {} and {above}",
                above / 2
            );
        }
        Ok(Self(n))
    }

    pub fn get(self) -> usize {
        self.0
    }

    /// The length of the mother code, which is the code that is shortened to `e` bits.
    pub fn of_mother(e: usize) -> Result<Self> {
        Self::of_mother_given_as("E =", e)
    }

    /// Like [`Self::of_mother`], with an error that calls `e` by `label`.
    pub fn of_mother_given_as(label: &str, e: usize) -> Result<Self> {
        if !(2..=Self::MAX).contains(&e) {
            refuse!(
                "{label} {e} is out of range; a length goes from 2 to {}",
                Self::MAX
            );
        }
        Ok(Self(e.next_power_of_two()))
    }
}

/// Where an information set came from. It is a record only: the set itself defines the code.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// The caller gave a list of indices.
    List,
    /// A construction chose the set. `design_snr` is absent for a construction that takes none.
    Construction {
        construction: Construction,
        design_snr: Option<f64>,
    },
    /// The caller took the set from elsewhere, and describes in its own words how and from where.
    Imported {
        how: String,
        from: String,
        /// Whether the caller took this description from a record that it could not check.
        is_unverified: bool,
    },
}

/// A polar code, with x = u·F^⊗n and no bit reversal.
///
/// Message bit j belongs to the j-th smallest index of the information set. A new code is
/// systematic, and its frozen values are zero. A CRC, if there is one, follows the message in the set.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    mask: Vec<bool>,
    k: usize,
    /// E, the number of bits of x that are sent.
    e: usize,
    crc: Option<Crc>,
    /// u at the frozen indices, ascending.
    frozen_values: Vec<bool>,
    systematic: bool,
    source: Source,
    is_bit_reversed: bool,
}

impl Code {
    /// Makes the code of length `n` with these 0-based information indices, in any order.
    pub fn from_info_set(n: usize, indices: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut mask = vec![false; Length::new(n)?.get()];
        let mut k = 0;
        for index in indices {
            match mask.get_mut(index) {
                None => refuse!("index {index} is out of range for N = {n}"),
                Some(true) => refuse!("index {index} is in the information set twice"),
                Some(member) => *member = true,
            }
            k += 1;
        }
        if k == 0 {
            refuse!("the information set is empty; a code needs at least one message bit");
        }
        Ok(Self {
            mask,
            k,
            e: n,
            crc: None,
            frozen_values: vec![false; n - k],
            systematic: true,
            source: Source::List,
            is_bit_reversed: false,
        })
    }

    /// Reverses the bits of each information index. Frozen values keep their ascending order.
    ///
    /// It undoes any shortening, as the new set may reach further. Shorten the code after this.
    #[must_use]
    pub fn bit_reversed(mut self) -> Self {
        self.e = self.n();
        self.mask = (0..self.n())
            .map(|index| self.mask[reversed_index(index, self.n())])
            .collect();
        self.is_bit_reversed ^= true;
        self
    }

    /// Puts the message in u, where a systematic code has it in x.
    #[must_use]
    pub fn non_systematic(mut self) -> Self {
        self.systematic = false;
        self
    }

    /// Sets u at the N−K frozen indices, in ascending order. A shortened code also takes just the E−K
    /// below E, as the others are zero.
    pub fn with_frozen_values(mut self, values: &[bool]) -> Result<Self> {
        let (all, below_e) = (self.n() - self.k, self.e - self.k);
        if values.len() != all && values.len() != below_e {
            refuse!(
                "{} frozen values were given, but the code has N - K = {all} frozen indices",
                values.len()
            );
        }
        self.frozen_values = values.to_vec();
        self.frozen_values.resize(all, false);
        let e = self.e;
        self.shortened(e)
    }

    /// Sends only the first `e` bits of the codeword, of which N must be the least power of two ≥ `e`.
    ///
    /// Every index from `e` up must be frozen to 0, which makes the other bits of x zero.
    /// [`Code::construct_shortened`] chooses such a set.
    pub fn shortened(mut self, e: usize) -> Result<Self> {
        let (n, mother) = (self.n(), Length::of_mother(e)?.get());
        if mother != n {
            refuse!("E = {e} has the mother length {mother}, but the code has N = {n}");
        }
        if let Some(index) = (e..n).find(|&index| self.mask[index]) {
            refuse!(
                "the information set has index {index}, but shortening to {e} bits freezes every index from {e} up"
            );
        }
        if self.frozen_values[e - self.k..].contains(&true) {
            refuse!(
                "the frozen values have a 1 at an index from {e} up, which shortening to {e} bits freezes to 0; give only the E - K values below it"
            );
        }
        self.e = e;
        Ok(self)
    }

    /// Puts a CRC of L bits after each message, which then has K − L bits.
    pub fn with_crc(mut self, crc: Crc) -> Result<Self> {
        if crc.degree() >= self.k {
            refuse!(
                "the CRC {crc} takes {} bits, which leaves no message at K = {}, as K includes the CRC",
                crc.degree(),
                self.k
            );
        }
        self.crc = Some(crc);
        Ok(self)
    }

    /// Takes the information set and its source from `other`, which has the same K and E.
    #[doc(hidden)]
    pub fn with_set_of(self, other: Self) -> Self {
        assert_eq!((self.k, self.e), (other.k, other.e));
        Self {
            crc: self.crc,
            frozen_values: self.frozen_values,
            systematic: self.systematic,
            ..other
        }
    }

    #[doc(hidden)]
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Whether the bits of each index were reversed after the set was taken from its source.
    #[doc(hidden)]
    pub fn is_bit_reversed(&self) -> bool {
        self.is_bit_reversed
    }

    /// Records where the set came from. The set stays as it is.
    #[doc(hidden)]
    pub fn set_source(&mut self, source: Source, is_bit_reversed: bool) {
        (self.source, self.is_bit_reversed) = (source, is_bit_reversed);
    }

    /// The length of the code, which is that of a codeword unless the code is shortened.
    pub fn n(&self) -> usize {
        self.mask.len()
    }

    /// The size of the information set, which is the length of a message unless there is a CRC.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The length of a codeword: E if the code is shortened, and otherwise N.
    pub fn codeword_bits(&self) -> usize {
        self.e
    }

    /// The length of a message: K less any CRC.
    pub fn message_bits(&self) -> usize {
        self.k - self.crc.map_or(0, Crc::degree)
    }

    /// The CRC that follows each message.
    pub fn crc(&self) -> Option<Crc> {
        self.crc
    }

    #[doc(hidden)]
    pub fn is_shortened(&self) -> bool {
        self.e < self.n()
    }

    /// Whether the message appears in the codeword.
    pub fn is_systematic(&self) -> bool {
        self.systematic
    }

    /// The information indices, ascending.
    pub fn info_set(&self) -> Vec<usize> {
        (0..self.n()).filter(|&index| self.mask[index]).collect()
    }

    /// u at the frozen indices, ascending.
    pub fn frozen_values(&self) -> &[bool] {
        &self.frozen_values
    }

    /// For each index, whether it carries information.
    #[doc(hidden)]
    pub fn mask(&self) -> &[bool] {
        &self.mask
    }

    /// The N bits known before encoding: the message and its CRC on the information set, and the frozen
    /// values off it.
    #[doc(hidden)]
    pub fn known_bits(&self, message: &[bool]) -> Result<Vec<bool>> {
        if message.len() != self.message_bits() {
            let length = if self.crc.is_some() { "K - L" } else { "K" };
            refuse!(
                "the message has {} bits, but the code has {length} = {}",
                message.len(),
                self.message_bits()
            );
        }
        let check = self.crc.into_iter().flat_map(|crc| crc.of(message));
        Ok(self.placed(message.iter().copied().chain(check), |value| value))
    }

    /// Gives an item for each of the N indices: the next of `info` at an information index, and the converted frozen
    /// value at a frozen one.
    #[doc(hidden)]
    pub fn placed<T>(&self, mut info: impl Iterator<Item = T>, frozen: fn(bool) -> T) -> Vec<T> {
        let mut frozen = self.frozen_values.iter().copied().map(frozen);
        let next = |&is_info: &bool| if is_info { info.next() } else { frozen.next() };
        self.mask.iter().filter_map(next).collect()
    }
}
