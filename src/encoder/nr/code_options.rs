//! The options that choose a code of 5G NR: its channel, A and E.

use polargen_codes::error::{Result, refuse};
use polargen_codes::nr::{Channel, Channels, Code};

use crate::options::given_flags;

#[derive(clap::Args)]
#[command(next_help_heading = "Frame options, with --nr")]
pub(crate) struct NrCodeOptions {
    /// The frame's channel, if --nr or the manifest has several
    #[arg(long, value_enum, ignore_case = true)]
    channel: Option<Channel>,

    /// The number of payload bits [default: the length of each line of text or row of an array, or that of a broadcast channel]
    #[arg(long, value_name = "A")]
    a: Option<usize>,

    /// The number of rate-matched bits [default: 864 for pbch and mib, and 1782 for psbch]
    #[arg(long, value_name = "E")]
    e: Option<usize>,
}

impl NrCodeOptions {
    pub(crate) fn first_given(&self) -> Option<&'static str> {
        given_flags([
            ("--channel", self.channel.is_some()),
            ("--a", self.a.is_some()),
            ("--e", self.e.is_some()),
        ])
        .next()
    }

    /// The channels that `--channel` leaves.
    pub(super) fn narrowed(&self, channels: &Channels) -> Result<Channels> {
        match self.channel {
            Some(channel) if channels.contains(&channel) => {
                Ok(Channels::new(&[channel])?.scrambled(channels.is_scrambled()))
            }
            Some(channel) => {
                refuse!("--channel {channel} is not among the encoder's, which are {channels}")
            }
            None => Ok(channels.clone()),
        }
    }

    pub(super) fn channel(&self, channels: &Channels) -> Result<Channel> {
        match self.narrowed(channels)?[..] {
            [channel] => Ok(channel),
            _ => refuse!(
                "a frame has one channel, but the options give {channels}; choose it with --channel"
            ),
        }
    }

    /// A, if it is given or the channel has only one, and E.
    pub(super) fn pair(&self, channel: Channel) -> Result<(Option<usize>, usize)> {
        let only = (!channel.fixed_lengths().is_empty()).then(|| channel.usual_pair());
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
}
