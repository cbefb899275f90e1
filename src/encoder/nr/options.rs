//! The options that choose a frame of 5G NR, shared by `encode`, `info`, `sim` and `prove`.

use std::path::Path;

use polargen_codes::code::crc;
use polargen_codes::error::{Result, refuse};
use polargen_codes::nr::sizes::Sizes;
use polargen_codes::nr::{Channel, Channels, Code};
use polargen_files::frames::{Format, MessageLength, Run, Tell};

use crate::options::given_flags;

#[derive(clap::Args)]
#[command(next_help_heading = "Frame options, with --nr")]
pub(crate) struct NrFrameOptions {
    /// The frame's channel, if --nr or the manifest has several
    #[arg(long, value_enum, ignore_case = true)]
    channel: Option<Channel>,

    /// The number of payload bits [default: the length of each line of text or row of an array, or 32 for pbch]
    #[arg(long, value_name = "A")]
    a: Option<usize>,

    /// The number of rate-matched bits [default: 864 for pbch]
    #[arg(long, value_name = "E")]
    e: Option<usize>,

    /// The RNTI that masks the CRC of a dci, in decimal or as 0x4601 [default: 0]
    #[arg(long, value_name = "R", value_parser = rnti)]
    rnti: Option<Rnti>,
}

#[derive(Clone, Copy)]
struct Rnti {
    value: u16,
    /// Whether it is in decimal with a zero in front, as a log prints a hexadecimal one.
    is_padded: bool,
}

fn rnti(text: &str) -> std::result::Result<Rnti, String> {
    let in_hexadecimal = crc::hexadecimal(text).and_then(|number| u16::try_from(number).ok());
    let has_prefix = text.to_lowercase().starts_with("0x");
    let value = if has_prefix {
        in_hexadecimal
    } else {
        text.parse().ok()
    };
    match (value, in_hexadecimal) {
        (Some(value), other) => Ok(Rnti {
            value,
            is_padded: text.starts_with('0') && other.is_some_and(|other| other != value),
        }),
        (None, Some(_)) => Err(format!("write a hexadecimal RNTI as 0x{text}")),
        (None, None) => Err("an RNTI is a number from 0 to 65535, or from 0x0 to 0xFFFF".into()),
    }
}

impl NrFrameOptions {
    pub(crate) fn first_given(&self) -> Option<&'static str> {
        given_flags([
            ("--channel", self.channel.is_some()),
            ("--a", self.a.is_some()),
            ("--e", self.e.is_some()),
            ("--rnti", self.rnti.is_some()),
        ])
        .next()
    }

    /// A warning if the RNTI looks as if it were meant in hexadecimal.
    pub(crate) fn warning(&self) -> Option<String> {
        let value = self.rnti.filter(|rnti| rnti.is_padded)?.value;
        Some(format!(
            "warning: --rnti is read in decimal, as {value}; logs print an RNTI in hexadecimal, \
             so if it comes from one, give 0x{value:04}"
        ))
    }

    /// The channels that `--channel` leaves, and the RNTI if one is given.
    pub(crate) fn narrowed(&self, channels: &Channels) -> Result<(Channels, Option<u16>)> {
        let channels = match self.channel {
            Some(channel) if channels.contains(&channel) => Channels::new(&[channel])?,
            Some(channel) => {
                refuse!("--channel {channel} is not among the encoder's, which are {channels}")
            }
            None => channels.clone(),
        };
        self.rnti(channels[0])?;
        Ok((channels, self.rnti.map(|rnti| rnti.value)))
    }

    fn channel(&self, channels: &Channels) -> Result<Channel> {
        match self.narrowed(channels)?.0[..] {
            [channel] => Ok(channel),
            _ => refuse!(
                "a frame has one channel, but the options give {channels}; choose it with --channel"
            ),
        }
    }

    pub(crate) fn rnti(&self, channel: Channel) -> Result<u16> {
        match self.rnti.map_or(0, |rnti| rnti.value) {
            rnti if rnti == 0 || channel == Channel::Dci => Ok(rnti),
            _ => refuse!(
                "--rnti cannot be used with {channel}, as only the CRC of a dci is masked; remove it"
            ),
        }
    }

    /// A, if it is given or the channel has only one, and E.
    fn pair(&self, channel: Channel) -> Result<(Option<usize>, usize)> {
        let only = (channel == Channel::Pbch).then(|| channel.usual_pair());
        match self.e.or(only.map(|only| only.1)) {
            Some(e) => Ok((self.a.or(only.map(|only| only.0)), e)),
            None => refuse!("{channel} needs --e, the number of bits that are sent"),
        }
    }

    pub(crate) fn code(&self, channels: &Channels) -> Result<Code> {
        let channel = self.channel(channels)?;
        match self.pair(channel)? {
            (Some(a), e) => Code::new(channel, a, e),
            (None, _) => refuse!("{channel} needs --a, the number of bits of the payload"),
        }
    }

    /// The same, for a command that chooses codes itself if neither A nor E is given.
    pub(crate) fn given_code(&self, channels: &Channels) -> Result<Option<Code>> {
        self.a.or(self.e).map(|_| self.code(channels)).transpose()
    }

    /// Opens a file of payloads, or standard input if there is no path.
    pub(crate) fn read(
        &self,
        channels: &Channels,
        format: Format,
        path: Option<&Path>,
        tell: Tell,
    ) -> Result<impl Iterator<Item = Result<Payload>> + use<>> {
        let channel = self.channel(channels)?;
        let ((a, e), rnti) = (self.pair(channel)?, self.rnti(channel)?);
        // This is the code of `--a` at first, and then that of the latest payload.
        let mut latest = a.map(|a| Code::new(channel, a, e)).transpose()?;
        let length = match a {
            Some(a) => MessageLength::Fixed(a),
            None => MessageLength::Any(Box::new(move |a| Sizes::new(channel, a, e).map(drop))),
        };
        let payload = move |bits: Result<Vec<bool>>| {
            let bits = bits?;
            if latest.is_none() && bits.len() == 1 {
                tell("warning: each line is a payload, and the first has 1 bit; for a column of bits, give the length with --a".to_owned());
            }
            let code = match latest.take() {
                Some(code) if code.a() == bits.len() => code,
                _ => Code::new(channel, bits.len(), e)?,
            };
            latest = Some(code.clone());
            Ok(Payload { code, rnti, bits })
        };
        Ok(Run::each_message(format.read(path, length, tell)?).map(payload))
    }
}

pub(crate) struct Payload {
    pub(crate) code: Code,
    pub(crate) rnti: u16,
    pub(crate) bits: Vec<bool>,
}
