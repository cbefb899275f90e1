//! The three channels, and the sets of them that an encoder is built for.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::code::crc::Crc;
use crate::error::{Result, refuse};

pub const CRC6: Crc = Crc::plain(0x61);
pub const CRC11: Crc = Crc::plain(0xE21);
pub const CRC24C: Crc = Crc::plain(0x1B2_B117);

/// What a payload is. The numbers are those of the control word.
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
    /// The lengths of a payload.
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

    /// The greatest N.
    #[doc(hidden)]
    pub fn longest(self) -> usize {
        if self.is_uplink() { 1024 } else { 512 }
    }

    /// The A and E that figures are for, unless the user names others. A DCI's is aggregation level 4.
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

/// One channel or more, each once, in the order of their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channels(Vec<Channel>);

impl Channels {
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

/// With commas between them.
impl fmt::Display for Channels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.iter().map(Channel::to_string).collect();
        formatter.write_str(&names.join(","))
    }
}
