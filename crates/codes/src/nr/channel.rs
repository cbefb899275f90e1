//! The three 5G channels that use polar codes, and lists of them.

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
}

impl Channel {
    /// The payload sizes A that the standard allows.
    #[doc(hidden)]
    pub fn payloads(self) -> RangeInclusive<usize> {
        match self {
            Self::Dci => 1..=140,
            Self::Pbch => 32..=32,
            Self::Uci => 12..=1706,
        }
    }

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
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Dci => "dci",
            Self::Pbch => "pbch",
            Self::Uci => "uci",
        })
    }
}

/// A checked list of 5G channels. It has at least one, has none twice, and is sorted as DCI, PBCH, UCI.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channels(Vec<Channel>);

impl Channels {
    /// Sorts the channels. It refuses an empty list, and a channel that is given twice.
    pub fn new(channels: &[Channel]) -> Result<Self> {
        let mut channels = channels.to_vec();
        channels.sort();
        if channels.is_empty() {
            refuse!("the list of channels is empty; give one or more of dci, pbch and uci");
        }
        if let Some(pair) = channels.windows(2).find(|pair| pair[0] == pair[1]) {
            let names = match pair[0] {
                Channel::Dci => " (pdcch is another name for it)",
                Channel::Pbch => "",
                Channel::Uci => " (pucch and pusch are other names for it)",
            };
            refuse!(
                "the list of channels has {} twice{names}; give each once",
                pair[0]
            );
        }
        Ok(Self(channels))
    }
}

impl std::ops::Deref for Channels {
    type Target = [Channel];

    fn deref(&self) -> &[Channel] {
        &self.0
    }
}

/// The names, with commas between them.
impl fmt::Display for Channels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.iter().map(Channel::to_string).collect();
        formatter.write_str(&names.join(","))
    }
}
