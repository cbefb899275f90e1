//! The options that choose a frame of 5G NR, shared by `encode`, `info`, `sim` and `prove`.

use std::path::Path;

use anyhow::{Result, bail};
use polargen_codes::code::crc;
use polargen_codes::nr::sizes::Sizes;
use polargen_codes::nr::{Channel, Channels, Code};
use polargen_files::frames::{Format, Length, Run, Tell};

#[derive(clap::Args)]
#[command(next_help_heading = "Frame options, with --nr")]
pub(super) struct NrArgs {
    /// The frame's channel, if --nr or the manifest has several
    #[arg(long, value_enum, ignore_case = true)]
    channel: Option<Channel>,

    /// Bits of the payload [default: those of each line of text or row of an array, or 32 for pbch]
    #[arg(long, value_name = "A")]
    a: Option<usize>,

    /// Bits that are sent [default: 864 for pbch]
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

fn rnti(text: &str) -> Result<Rnti, String> {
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

impl NrArgs {
    /// Refuses these options without 5G NR, and the `number` of `--code` with it. It also warns of a doubtful RNTI.
    pub(super) fn check(&self, is_nr: bool, number: Option<usize>) -> Result<()> {
        let options = [
            ("--channel", self.channel.is_some()),
            ("--a", self.a.is_some()),
            ("--e", self.e.is_some()),
            ("--rnti", self.rnti.is_some()),
        ];
        match options.into_iter().find(|option| option.1) {
            Some((option, _)) if !is_nr => {
                bail!("{option} has no effect unless the encoder is for 5G NR; leave it out")
            }
            _ if is_nr && number.is_some() => {
                bail!(
                    "--code has no effect with 5G NR, where the channel, A and E choose the code; leave it out"
                )
            }
            _ => {}
        }
        if let Some(Rnti {
            value,
            is_padded: true,
        }) = self.rnti
        {
            eprintln!(
                "warning: --rnti is read in decimal, as {value}; logs print an RNTI in hexadecimal, \
                 so if it comes from one, give 0x{value:04}"
            );
        }
        Ok(())
    }

    /// The channels that `--channel` leaves, and the RNTI if one is given.
    pub(super) fn narrowed(&self, channels: &Channels) -> Result<(Channels, Option<u16>)> {
        let channels = match self.channel {
            Some(channel) if channels.contains(&channel) => Channels::new(&[channel])?,
            Some(channel) => {
                bail!("--channel {channel} is not among the encoder's, which are {channels}")
            }
            None => channels.clone(),
        };
        self.rnti(channels[0])?;
        Ok((channels, self.rnti.map(|rnti| rnti.value)))
    }

    fn channel(&self, channels: &Channels) -> Result<Channel> {
        match self.narrowed(channels)?.0[..] {
            [channel] => Ok(channel),
            _ => bail!(
                "a frame has one channel, but the options give {channels}; choose it with --channel"
            ),
        }
    }

    pub(super) fn rnti(&self, channel: Channel) -> Result<u16> {
        match self.rnti.map_or(0, |rnti| rnti.value) {
            rnti if rnti == 0 || channel == Channel::Dci => Ok(rnti),
            _ => bail!(
                "--rnti has no effect on {channel}, as only the CRC of a dci is masked; leave it out"
            ),
        }
    }

    /// A, if it is given or the channel has only one, and E.
    fn pair(&self, channel: Channel) -> Result<(Option<usize>, usize)> {
        let only = (channel == Channel::Pbch).then(|| channel.usual_pair());
        match self.e.or(only.map(|only| only.1)) {
            Some(e) => Ok((self.a.or(only.map(|only| only.0)), e)),
            None => bail!("{channel} needs --e, the number of bits that are sent"),
        }
    }

    pub(super) fn code(&self, channels: &Channels) -> Result<Code> {
        let channel = self.channel(channels)?;
        match self.pair(channel)? {
            (Some(a), e) => Ok(Code::new(channel, a, e)?),
            (None, _) => bail!("{channel} needs --a, the number of bits of the payload"),
        }
    }

    /// The same, for a command that chooses codes itself if neither A nor E is given.
    pub(super) fn given_code(&self, channels: &Channels) -> Result<Option<Code>> {
        self.a.or(self.e).map(|_| self.code(channels)).transpose()
    }

    /// How to read a file of payloads.
    pub(super) fn source(&self, channels: &Channels, format: Format) -> Result<Source> {
        let channel = self.channel(channels)?;
        let (a, e) = self.pair(channel)?;
        let code = a.map(|a| Code::new(channel, a, e)).transpose()?;
        Ok(Source {
            channel,
            e,
            code,
            rnti: self.rnti(channel)?,
            format,
        })
    }
}

pub(super) struct Source {
    channel: Channel,
    e: usize,
    /// That of `--a`, and later that of the latest payload.
    code: Option<Code>,
    rnti: u16,
    format: Format,
}

#[derive(Clone)]
pub(super) struct Payload {
    pub(super) code: Code,
    pub(super) rnti: u16,
    pub(super) bits: Vec<bool>,
}

impl Source {
    pub(super) fn read(
        mut self,
        path: Option<&Path>,
        tell: Tell,
    ) -> Result<impl Iterator<Item = crate::Result<Payload>> + use<>> {
        let (channel, e) = (self.channel, self.e);
        let length = match &self.code {
            Some(code) => Length::Fixed(code.a()),
            None => Length::Any(Box::new(move |a| Sizes::new(channel, a, e).map(drop))),
        };
        let runs = self.format.read(path, length, tell)?;
        Ok(Run::each_message(runs).map(move |bits| self.payload(bits?, tell)))
    }

    fn payload(&mut self, bits: Vec<bool>, tell: Tell) -> crate::Result<Payload> {
        if self.code.is_none() && bits.len() == 1 {
            tell(
                "warning: each line is a payload, and the first has 1 bit; for a column of bits, give the length with --a".to_owned()
            );
        }
        let code = match self.code.take() {
            Some(code) if code.a() == bits.len() => code,
            _ => Code::new(self.channel, bits.len(), self.e)?,
        };
        self.code = Some(code.clone());
        Ok(Payload {
            code,
            rnti: self.rnti,
            bits,
        })
    }
}
