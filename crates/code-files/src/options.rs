//! The options that say how to read a code file. The crate `polargen` re-exports the first three types.

use polargen_codes::RateMatching;
use polargen_codes::bits::reversed_index;
use polargen_codes::error::counted;

/// The number that a file gives to the first index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum IndexBase {
    /// The indices go from 0 to N − 1.
    #[value(name = "0", help = None)]
    Zero = 0,
    /// The indices go from 1 to N, as in MATLAB.
    #[value(name = "1", help = None)]
    One = 1,
}

/// The radix of the numbers that have no prefix such as `0x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Radix {
    /// Radix 2.
    #[value(name = "2", help = None)]
    Binary = 2,
    /// Radix 10.
    #[value(name = "10", help = None)]
    Decimal = 10,
    /// Radix 16.
    #[value(name = "16", help = None)]
    Hexadecimal = 16,
}

/// The direction of a reliability sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ReliabilityOrder {
    /// The least reliable index comes first, as in 3GPP TS 38.212.
    #[value(help = None)]
    LeastFirst,
    /// The most reliable index comes first, as in AFF3CT.
    #[value(help = None)]
    MostFirst,
}

impl ReliabilityOrder {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::LeastFirst => "least reliable first",
            Self::MostFirst => "most reliable first",
        }
    }
}

/// Which of a code's two sets a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetRole {
    Information,
    Frozen,
}

impl SetRole {
    pub fn option(self) -> &'static str {
        match self {
            Self::Information => "--info-set",
            Self::Frozen => "--frozen-set",
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Information => Self::Frozen,
            Self::Frozen => Self::Information,
        }
    }

    pub(super) fn members(self, count: usize) -> String {
        let adjective = match self {
            Self::Information => "information",
            Self::Frozen => "frozen",
        };
        counted(count, &format!("{adjective} index"))
    }
}

/// The option that gives a codeword its length, with its value, such as `--shorten-to 100`.
pub fn length_option(rate_matching: RateMatching) -> String {
    let verb = if rate_matching.is_punctured() {
        "puncture"
    } else {
        "shorten"
    };
    format!("--{verb}-to {}", rate_matching.e())
}

/// Everything that the user's options say about a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'a> {
    pub n: usize,
    /// It says which indices shortening or puncturing freezes. Without it, none are.
    pub rate_matching: Option<RateMatching>,
    pub k: Option<usize>,
    pub base: Option<IndexBase>,
    /// Whether `base` is given for a pattern as well, so that this file need not have any use for it.
    pub is_base_shared: bool,
    /// The index base that the file itself states. `base` overrides it.
    pub stated_base: Option<IndexBase>,
    pub order: Option<ReliabilityOrder>,
    pub radix: Option<Radix>,
    pub word_bits: Option<usize>,
    /// The names of the lists to choose from. If it is empty, every list is a candidate.
    pub names: &'a [String],
    /// Whether `--bit-reversed` is given, in which case the bit order of the indices draws no warning.
    pub is_bit_reversed: bool,
}

impl ReadOptions<'_> {
    /// The number of indices that are not dropped.
    pub(super) fn e(&self) -> usize {
        self.rate_matching.map_or(self.n, RateMatching::e)
    }

    /// The entries that a mask or a sequence needs at least.
    pub(super) fn least_entries(&self) -> usize {
        self.rate_matching.map_or(self.n, RateMatching::u_bits)
    }

    /// Whether shortening or puncturing freezes the index that the file calls `index`.
    pub(super) fn drops(&self, index: usize) -> bool {
        let index = match self.is_bit_reversed {
            true => reversed_index(index, self.n),
            false => index,
        };
        self.rate_matching
            .is_some_and(|rate_matching| rate_matching.drops(index))
    }
}
