//! The cyclic redundancy check that follows a message.

mod notation;

pub use notation::hexadecimal;

use crate::error::{Result, refuse};

/// A CRC with no reflection: message bit 0 enters first, and the highest coefficient leaves first.
///
/// It also parses from a polynomial in hexadecimal, or a name such as `crc24c`.
///
/// ```
/// let crc = polargen_codes::Crc::new(0x11021)?.init(0xFFFF)?;
/// assert_eq!(crc.degree(), 16);
/// assert_eq!(crc, "crc16".parse::<polargen_codes::Crc>()?.init(0xFFFF)?);
/// # Ok::<(), polargen_codes::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crc {
    pub(crate) polynomial: u64,
    pub(crate) init: u64,
    pub(crate) xor: u64,
}

impl Crc {
    /// The CRC of this polynomial, with its leading term, of degree 3 to 32. It starts at 0.
    pub fn new(polynomial: u64) -> Result<Self> {
        Self::given_as(notation::LABEL, polynomial)
    }

    /// Like [`Crc::new`], for a polynomial that is known to be in range.
    #[doc(hidden)]
    pub const fn plain(polynomial: u64) -> Self {
        Self {
            polynomial,
            init: 0,
            xor: 0,
        }
    }

    /// This CRC, as it is when L ones come before the message, where L is the number of check bits.
    #[doc(hidden)]
    pub fn after_ones(self) -> Self {
        let init = self.advance(self.init, vec![true; self.degree()]);
        Self { init, ..self }
    }

    /// Sets the register's start value, with the highest coefficient at the top.
    pub fn init(self, init: u64) -> Result<Self> {
        self.check_fits("the start value", init)?;
        Ok(Self { init, ..self })
    }

    /// Sets the value that is XORed onto the result.
    pub fn xor(self, xor: u64) -> Result<Self> {
        self.check_fits("the final XOR", xor)?;
        Ok(Self { xor, ..self })
    }

    /// The number of check bits.
    pub fn degree(self) -> usize {
        self.polynomial.ilog2() as usize
    }

    /// Refuses a value that has more bits than the register.
    #[doc(hidden)]
    pub fn check_fits(self, label: &str, value: u64) -> Result<()> {
        if value >> self.degree() != 0 {
            refuse!(
                "{label} {value:#X} does not fit the {} bits of the CRC {self}",
                self.degree()
            );
        }
        Ok(())
    }

    /// The polynomial, the start value and the final XOR.
    #[doc(hidden)]
    pub fn values(self) -> [u64; 3] {
        [self.polynomial, self.init, self.xor]
    }

    /// The register after `bits` have entered it, from `start`.
    #[doc(hidden)]
    pub fn advance(self, start: u64, bits: impl IntoIterator<Item = bool>) -> u64 {
        bits.into_iter().fold(start, |register, bit| {
            let shifted = (register << 1) ^ (u64::from(bit) << self.degree());
            shifted ^ ((shifted >> self.degree()) * self.polynomial)
        })
    }

    /// The check bits of a message, in the order in which they follow it.
    #[doc(hidden)]
    pub fn of(self, message: &[bool]) -> impl Iterator<Item = bool> + use<> {
        let result = self.advance(self.init, message.iter().copied()) ^ self.xor;
        (0..self.degree())
            .rev()
            .map(move |power| result >> power & 1 == 1)
    }

    /// The check bits of a message of `bits` zeros. A CRC is affine, so this is all that the start value and the
    /// final XOR add.
    #[doc(hidden)]
    pub fn of_zeros(self, bits: usize) -> impl Iterator<Item = bool> + use<> {
        self.of(&vec![false; bits])
    }
}

/// The polynomial, in hexadecimal.
impl std::fmt::Display for Crc {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:#X}", self.polynomial)
    }
}
