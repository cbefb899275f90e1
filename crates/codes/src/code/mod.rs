//! A polar code: its length, information set, frozen values and mode, with any CRC, rate matching and pattern.

pub mod construct;
pub mod crc;
pub mod pattern;
pub mod rate_matching;
pub mod recovery;

use construct::Construction;
use crc::Crc;
use rate_matching::RateMatching;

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

    /// The length of the mother code, which is the code that is shortened or punctured to `e` bits.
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

/// A polar code, with x = u·F^⊗n. Its codeword is x, unless a [`RateMatching`] or a pattern says otherwise.
///
/// Message bit j belongs to the j-th smallest index of the information set. A new code is
/// systematic, and its frozen values are zero. A CRC, if there is one, follows the message in the set.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    mask: Vec<bool>,
    k: usize,
    rate_matching: RateMatching,
    /// The positions of the rate-matched codeword that are sent, in their order.
    pattern: Option<Vec<usize>>,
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
            rate_matching: RateMatching::shortened(n)?,
            pattern: None,
            crc: None,
            frozen_values: vec![false; n - k],
            systematic: true,
            source: Source::List,
            is_bit_reversed: false,
        })
    }

    /// Reverses the bits of each information index. Frozen values keep their ascending order.
    ///
    /// It undoes any shortening or puncturing, as the new set may have the dropped indices. Do those after this.
    #[must_use]
    pub fn bit_reversed(mut self) -> Self {
        self.rate_matching = self.rate_matching.undone();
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

    /// Sets u at the N−K frozen indices, in ascending order. A shortened or punctured code also takes just the E−K
    /// values of the indices that are not dropped, and the others are then zero.
    pub fn with_frozen_values(mut self, values: &[bool]) -> Result<Self> {
        let (all, rate_matching) = (self.n() - self.k, self.rate_matching);
        if values.len() != all && values.len() != rate_matching.e() - self.k {
            refuse!(
                "{} frozen values were given, but the code has N - K = {all} frozen indices",
                values.len()
            );
        }
        let mut given = values.iter();
        let is_given = |index: usize| values.len() == all || !rate_matching.drops(index);
        self.frozen_values = (self.frozen_set())
            .map(|index| is_given(index) && given.next() == Some(&true))
            .collect();
        self.rate_matched(rate_matching)
    }

    /// Sends only the first `e` bits of the codeword, of which N must be the least power of two ≥ `e`.
    ///
    /// In natural order, every index from `e` up must be frozen to 0, which makes the other bits of x zero.
    /// [`Code::construct_shortened`] chooses such a set.
    pub fn shortened(self, e: usize) -> Result<Self> {
        let order = self.rate_matching.codeword_order();
        self.rate_matched(RateMatching::shortened(e)?.order(order))
    }

    /// Takes the codeword from x as `rate_matching` says, whose mother length must be N.
    ///
    /// Every index that it drops must be frozen, and for shortening frozen to 0. [`Code::construct_rate_matched`]
    /// chooses such a set.
    pub fn rate_matched(mut self, rate_matching: RateMatching) -> Result<Self> {
        let (n, e, mother) = (self.n(), rate_matching.e(), rate_matching.n());
        if mother != n {
            refuse!("E = {e} has the mother length {mother}, but the code has N = {n}");
        }
        let dropped = rate_matching.dropped_in_words();
        if let Some(index) = (0..n).find(|&index| self.mask[index] && rate_matching.drops(index)) {
            let verb = match rate_matching.is_punctured() {
                true => "puncturing",
                false => "shortening",
            };
            refuse!(
                "the information set has index {index}, but {verb} to {e} bits freezes {dropped}"
            );
        }
        let is_lost = |(index, &value): (usize, &bool)| value && rate_matching.drops(index);
        let lost = (self.frozen_set().zip(&self.frozen_values)).find(|&entry| is_lost(entry));
        if let Some((index, _)) = lost.filter(|_| rate_matching.is_shortened()) {
            refuse!(
                "the frozen values have a 1 at index {index}, but shortening to {e} bits freezes {dropped} to 0; \
                 give only the E - K other values"
            );
        }
        pattern::check_positions(self.pattern().unwrap_or_default(), e)?;
        self.rate_matching = rate_matching;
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

    /// Takes the information set and its source from `other`, which has the same K and rate matching.
    #[doc(hidden)]
    pub fn with_set_of(self, other: Self) -> Self {
        assert_eq!((self.k, self.rate_matching), (other.k, other.rate_matching));
        Self {
            pattern: self.pattern,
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

    /// The length of the code, which is that of x.
    pub fn n(&self) -> usize {
        self.mask.len()
    }

    /// The size of the information set, which is the length of a message unless there is a CRC.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The number of bits that are sent: the length of the pattern if there is one, and otherwise E.
    pub fn codeword_bits(&self) -> usize {
        self.pattern().map_or(self.rate_matching.e(), <[_]>::len)
    }

    /// How the codeword is taken from x, before any pattern.
    pub fn rate_matching(&self) -> RateMatching {
        self.rate_matching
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
        self.rate_matching.is_shortened()
    }

    /// Whether the message appears in the codeword.
    pub fn is_systematic(&self) -> bool {
        self.systematic
    }

    /// The information indices, ascending.
    pub fn info_set(&self) -> Vec<usize> {
        (0..self.n()).filter(|&index| self.mask[index]).collect()
    }

    fn frozen_set(&self) -> impl Iterator<Item = usize> {
        (0..self.n()).filter(|&index| !self.mask[index])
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
