//! The 5G channels that use polar codes, and lists of them.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::code::crc::Crc;
use crate::error::{Result, refuse};

pub const CRC6: Crc = Crc::plain(0x61);
pub const CRC11: Crc = Crc::plain(0xE21);
pub const CRC24C: Crc = Crc::plain(0x1B2_B117);

/// The kind of information that a payload carries. The numbers are those of the control word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Channel {
    /// Downlink control information, on the PDCCH
    #[cfg_attr(feature = "clap", value(alias = "pdcch"))]
    Dci = 0,
    /// The broadcast channel
    Pbch = 1,
    /// Uplink control information, on the PUCCH or the PUSCH
    #[cfg_attr(feature = "clap", value(aliases = ["pucch", "pusch"]))]
    Uci = 2,
    /// The broadcast channel, from the 24 bits of the BCCH-BCH message that holds the MIB
    Mib = 3,
    /// The sidelink's broadcast channel
    Psbch = 4,
    /// First-stage sidelink control information, on the PSCCH
    #[cfg_attr(feature = "clap", value(alias = "pscch"))]
    Sci1 = 5,
    /// Second-stage sidelink control information, on the PSSCH
    #[cfg_attr(feature = "clap", value(alias = "pssch"))]
    Sci2 = 6,
}

impl Channel {
    /// Every channel, in the order of their numbers.
    #[doc(hidden)]
    pub const ALL: [Self; 7] = [
        Self::Dci,
        Self::Pbch,
        Self::Uci,
        Self::Mib,
        Self::Psbch,
        Self::Sci1,
        Self::Sci2,
    ];

    /// The payload sizes A that the standard allows.
    #[doc(hidden)]
    pub fn payloads(self) -> RangeInclusive<usize> {
        match self {
            Self::Dci => 1..=140,
            Self::Pbch | Self::Psbch => 32..=32,
            Self::Uci => 12..=1706,
            Self::Mib => 24..=24,
            Self::Sci1 | Self::Sci2 => 12..=140,
        }
    }

    /// The only values of E that a broadcast channel has. It is empty for any other channel.
    #[doc(hidden)]
    pub fn fixed_lengths(self) -> &'static [usize] {
        match self {
            Self::Pbch | Self::Mib => &[864],
            // With the normal cyclic prefix, and with the extended one.
            Self::Psbch => &[1782, 1386],
            _ => &[],
        }
    }

    /// Whether its CRC starts as if 24 ones had come first (7.3.2, 8.3.2, 8.4.2).
    #[doc(hidden)]
    pub fn has_leading_ones(self) -> bool {
        matches!(self, Self::Dci | Self::Sci1 | Self::Sci2)
    }

    /// Whether it has the triangular channel interleaver (6.3.1.4.1, 8.4.4).
    #[doc(hidden)]
    pub fn has_triangle(self) -> bool {
        matches!(self, Self::Uci | Self::Sci2)
    }

    /// The sidelink is coded as the downlink is, so this is the only other case.
    #[doc(hidden)]
    pub fn is_uplink(self) -> bool {
        self == Self::Uci
    }

    /// The largest mother code length: n_max is 10 for the uplink (6.3.1.3.1) and 9 for the downlink (7.1.4, 7.3.3).
    #[doc(hidden)]
    pub fn longest(self) -> usize {
        if self.is_uplink() { 1024 } else { 512 }
    }

    /// The default A and E for which figures are stated. For a DCI, this E is aggregation level 4.
    #[doc(hidden)]
    pub fn usual_pair(self) -> (usize, usize) {
        match self {
            Self::Dci => (40, 432),
            Self::Pbch => (32, 864),
            Self::Uci => (100, 400),
            Self::Mib => (24, 864),
            Self::Psbch => (32, 1782),
            Self::Sci1 => (30, 540),
            Self::Sci2 => (35, 288),
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Dci => "dci",
            Self::Pbch => "pbch",
            Self::Uci => "uci",
            Self::Mib => "mib",
            Self::Psbch => "psbch",
            Self::Sci1 => "sci1",
            Self::Sci2 => "sci2",
        })
    }
}

/// A checked list of 5G channels, and whether an encoder of them scrambles. The list has at least one channel, has none
/// twice, and is sorted by their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channels {
    list: Vec<Channel>,
    is_scrambled: bool,
}

impl Channels {
    /// Sorts the channels. It refuses an empty list, and a channel that is given twice.
    pub fn new(channels: &[Channel]) -> Result<Self> {
        let mut channels = channels.to_vec();
        channels.sort();
        if channels.is_empty() {
            refuse!(
                "the list of channels is empty; give one or more of dci, pbch, uci, mib, psbch, sci1 and sci2"
            );
        }
        if let Some(pair) = channels.windows(2).find(|pair| pair[0] == pair[1]) {
            let names = match pair[0] {
                Channel::Dci => " (pdcch is another name for it)",
                Channel::Uci => " (pucch and pusch are other names for it)",
                Channel::Sci1 => " (pscch is another name for it)",
                Channel::Sci2 => " (pssch is another name for it)",
                _ => "",
            };
            refuse!(
                "the list of channels has {} twice{names}; give each once",
                pair[0]
            );
        }
        Ok(Self {
            list: channels,
            is_scrambled: false,
        })
    }

    /// Adds the scrambling of TS 38.211 to the encoder, as `--scramble` does.
    #[must_use]
    pub fn scrambled(self, is_scrambled: bool) -> Self {
        Self {
            is_scrambled,
            ..self
        }
    }

    /// Whether the encoder has that scrambling.
    pub fn is_scrambled(&self) -> bool {
        self.is_scrambled
    }

    /// The width of the encoder's control word: 128 bits with scrambling or the MIB, and otherwise 64.
    pub fn control_bits(&self) -> usize {
        if self.is_scrambled || self.contains(&Channel::Mib) {
            128
        } else {
            64
        }
    }

    /// The width of the channel's number in that word.
    #[doc(hidden)]
    pub fn channel_bits(&self) -> usize {
        2 + usize::from(self.iter().any(|&channel| channel > Channel::Uci))
    }
}

impl std::ops::Deref for Channels {
    type Target = [Channel];

    fn deref(&self) -> &[Channel] {
        &self.list
    }
}

/// The names, with commas between them.
impl fmt::Display for Channels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.iter().map(Channel::to_string).collect();
        formatter.write_str(&names.join(","))
    }
}
