//! The options that choose a frame of 5G NR, shared by `encode`, `info`, `sim` and `prove`.

use std::path::Path;

use anyhow::{Result, bail};

use super::output;
use crate::code::crc;
use crate::files::frames::{self, Format, Run};
use crate::nr::sizes::Sizes;
use crate::nr::{Channel, Channels, Code};

#[derive(clap::Args)]
#[command(next_help_heading = "Frame options, with --nr")]
pub(super) struct NrArgs {
    /// The frame's channel, if --nr or the manifest has several
    #[arg(long, value_enum, ignore_case = true)]
    channel: Option<Channel>,

    /// Bits of the payload [default: those of each line of text, or 32 for pbch]
    #[arg(long, value_name = "A")]
    a: Option<usize>,

    /// Bits that are sent [default: 864 for pbch]
    #[arg(long, value_name = "E")]
    e: Option<usize>,

    /// The RNTI that masks the CRC of a dci, in decimal or as 0x4601 [default: 0]
    #[arg(long, value_name = "R", value_parser = rnti)]
    rnti: Option<u16>,
}

fn rnti(text: &str) -> Result<u16, &'static str> {
    let is_hexadecimal = text.to_lowercase().starts_with("0x");
    let number = if is_hexadecimal {
        crc::hexadecimal(text)
    } else {
        text.parse().ok()
    };
    let rnti = number.and_then(|number| number.try_into().ok());
    rnti.ok_or("an RNTI is a number from 0 to 65535, or from 0x0 to 0xFFFF")
}

impl NrArgs {
    /// Refuses these options without 5G NR, and the `number` of `--code` with it.
    pub(super) fn check(&self, is_nr: bool, number: Option<usize>) -> Result<()> {
        let options = [
            ("--channel", self.channel.is_some()),
            ("--a", self.a.is_some()),
            ("--e", self.e.is_some()),
            ("--rnti", self.rnti.is_some()),
        ];
        match options.into_iter().find(|option| option.1) {
            Some((option, _)) if !is_nr => {
                bail!("{option} has no effect without --nr; leave it out")
            }
            _ if is_nr && number.is_some() => {
                bail!("--code has no effect with --nr; give --a and --e")
            }
            _ => Ok(()),
        }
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
        Ok((channels, self.rnti))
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
        match self.rnti.unwrap_or(0) {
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
        if a.is_none() && format != Format::Text {
            bail!("bytes do not show where a payload ends; give its bits with --a");
        }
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
    ) -> Result<impl Iterator<Item = crate::Result<Payload>> + use<>> {
        let (channel, e) = (self.channel, self.e);
        let runs = match &self.code {
            Some(code) => self.format.read(path, code.a(), output::tell)?,
            None => frames::read_any_length(
                path,
                Box::new(move |a| Sizes::new(channel, a, e).map(drop)),
                output::tell,
            )?,
        };
        Ok(Run::each_message(runs).map(move |bits| self.payload(bits?)))
    }

    fn payload(&mut self, bits: Vec<bool>) -> crate::Result<Payload> {
        if self.code.is_none() && bits.len() == 1 {
            eprintln!(
                "warning: each line is a payload, and the first has 1 bit; write a column of bits as one line"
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
