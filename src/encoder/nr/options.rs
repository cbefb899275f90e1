//! The options that choose a frame of 5G NR, shared by `encode`, `info`, `sim` and `prove`.

use std::path::Path;

use polargen_codes::code::crc;
use polargen_codes::error::{Result, refuse};
use polargen_codes::nr::sizes::Sizes;
use polargen_codes::nr::{Channel, Channels, Code, Frame};
use polargen_files::frames::{Format, MessageLength, Run, Tell};

use super::code_options::NrCodeOptions;
use super::scrambling_options::{ScramblingOptions, sfn_warning};
use super::values::Values;

#[derive(clap::Args)]
#[command(next_help_heading = "Frame options, with --nr")]
pub(crate) struct NrFrameOptions {
    #[command(flatten)]
    pub(crate) sizes: NrCodeOptions,

    /// The RNTI that masks the CRC of a dci, in decimal or as 0x4601 [default: 0]
    #[arg(long, value_name = "R", value_parser = rnti)]
    rnti: Option<Rnti>,

    #[command(flatten)]
    scrambling: ScramblingOptions,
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
        let rnti = self.rnti.map(|_| "--rnti");
        (self.sizes.first_given().or(rnti)).or(self.scrambling.first_given())
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.rnti_warning()
            .into_iter()
            .chain(self.scrambling.warnings())
    }

    /// A warning if the RNTI looks as if it were meant in hexadecimal.
    fn rnti_warning(&self) -> Option<String> {
        let value = self.rnti.filter(|rnti| rnti.is_padded)?.value;
        Some(format!(
            "warning: --rnti is read in decimal, as {value}; logs print an RNTI in hexadecimal, \
             so if it comes from one, give 0x{value:04}"
        ))
    }

    /// The channels that `--channel` leaves, and the RNTI if one is given.
    pub(crate) fn narrowed(&self, channels: &Channels) -> Result<(Channels, Option<u16>)> {
        let channels = self.sizes.narrowed(channels)?;
        self.rnti(channels[0])?;
        Ok((channels, self.rnti.map(|rnti| rnti.value)))
    }

    fn rnti(&self, channel: Channel) -> Result<u16> {
        match self.rnti.map_or(0, |rnti| rnti.value) {
            rnti if rnti == 0 || channel == Channel::Dci => Ok(rnti),
            _ => refuse!(
                "--rnti cannot be used with {channel}, as only the CRC of a dci is masked; remove it"
            ),
        }
    }

    /// The values of the frame, with the default of each that is not given.
    pub(crate) fn frame(&self, channels: &Channels) -> Result<Frame> {
        let channel = self.sizes.channel(channels)?;
        let mut frame = self.scrambling.frame(channel, channels)?;
        frame.rnti = self.rnti(channel)?;
        Ok(frame)
    }

    /// The same, for a command that chooses the scrambling and the SSB itself if no option gives any part of them.
    pub(super) fn given_frame(&self, channels: &Channels) -> Result<Option<Frame>> {
        self.scrambling
            .first_given()
            .map(|_| self.frame(channels))
            .transpose()
    }

    /// The sets of values that a proof covers for a code of `channel`. What the options leave open is free or varied.
    pub(super) fn proved_values(
        &self,
        channel: Channel,
        channels: &Channels,
    ) -> Result<Vec<Values>> {
        // A proof may mix in frames of another channel, to which the options do not apply.
        let is_chosen = self.sizes.narrowed(channels)?.contains(&channel);
        let given = self.given_frame(channels)?.filter(|_| is_chosen);
        let mut values = given.map_or(Values::plain(channels), Values::from);
        values.frame.rnti = self.rnti.map_or(0, |rnti| rnti.value);
        values.is_rnti_free = self.rnti.is_none();
        if is_chosen && self.scrambling.gives_c_init() {
            return Ok(vec![values]);
        }
        let sets = values.for_every_c_init(channel).into_iter().enumerate();
        let varied = |(number, set): (usize, Values)| {
            if given.is_some() {
                set
            } else {
                set.with_timing(number)
            }
        };
        Ok(sets.map(varied).collect())
    }

    /// Opens a file of payloads, or standard input if there is no path.
    pub(crate) fn read(
        &self,
        channels: &Channels,
        format: Format,
        path: Option<&Path>,
        tell: Tell,
    ) -> Result<impl Iterator<Item = Result<Payload>> + use<>> {
        let channel = self.sizes.channel(channels)?;
        let ((a, e), frame) = (self.sizes.pair(channel)?, self.frame(channels)?);
        self.scrambling
            .default_cell_note(&frame, channel)
            .into_iter()
            .for_each(tell);
        let mut has_warned = false;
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
            if let Some(warning) = sfn_warning(&frame, &bits).filter(|_| !has_warned) {
                has_warned = true;
                tell(warning);
            }
            Ok(Payload { code, frame, bits })
        };
        Ok(Run::each_message(format.read(path, length, tell)?).map(payload))
    }
}

pub(crate) struct Payload {
    pub(crate) code: Code,
    pub(crate) frame: Frame,
    pub(crate) bits: Vec<bool>,
}
