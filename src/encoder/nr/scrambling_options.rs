//! The options that give a frame of 5G NR its scrambling, and the timing of its synchronization signal block (SSB).

use clap::builder::TypedValueParser;
use polargen_codes::code::crc;
use polargen_codes::error::{Result, refuse};
use polargen_codes::nr::frame::{L_VALUES, MAX_C_INIT, MAX_CELL, MAX_SFN};
use polargen_codes::nr::{Channel, Channels, Frame};

use crate::options::given_flags;

#[derive(clap::Args)]
#[command(next_help_heading = "Frame options, with --scramble or the channel mib")]
pub(super) struct ScramblingOptions {
    /// The cell, or the sidelink identity; it gives the channel's usual c_init [default: 0]
    #[arg(long, value_name = "ID", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_CELL)))]
    cell_id: Option<u32>,

    /// The start of the scrambling sequence, in decimal or as 0x230081F5; a uci or an sci2 needs it
    #[arg(long, value_name = "V", value_parser = c_init)]
    c_init: Option<u32>,

    /// Leave out the scrambling of this frame, as for a uci that is multiplexed first
    #[arg(long)]
    unscrambled: bool,

    /// The index of the SSB, for a mib or a scrambled pbch [default: 0]
    #[arg(long, value_name = "INDEX")]
    ssb_index: Option<u8>,

    /// The number of candidate SSBs in a half frame: 4, 8, 10, 20 or 64 [default: 4]
    #[arg(long, value_name = "L", value_parser = l_max)]
    l_max: Option<u8>,

    /// The system frame number of a mib, of which the four low bits are used [default: 0]
    #[arg(long, value_name = "SFN", value_parser = clap::value_parser!(u16).range(..=i64::from(MAX_SFN)))]
    sfn: Option<u16>,

    /// 1 if a mib is sent in the second half of its frame [default: 0]
    #[arg(long, value_name = "0|1", value_parser = bit())]
    half_frame: Option<bool>,

    /// The bit of k_SSB that has weight 16, for a mib unless L is 64 [default: 0]
    #[arg(long, value_name = "0|1", value_parser = bit())]
    k_ssb_msb: Option<bool>,

    /// The flag of Release 19 for PDCCH repetition, for a mib if L is 4 or 8 [default: 0]
    #[arg(long, value_name = "0|1", value_parser = bit())]
    pdcch_repetition: Option<bool>,
}

fn bit() -> impl TypedValueParser<Value = bool> {
    clap::value_parser!(u8).range(..=1).map(|bit| bit == 1)
}

fn c_init(text: &str) -> std::result::Result<u32, &'static str> {
    let value = match text.to_lowercase().starts_with("0x") {
        true => crc::hexadecimal(text).and_then(|number| u32::try_from(number).ok()),
        false => text.parse().ok(),
    };
    let value = value.filter(|&value| value <= MAX_C_INIT);
    value.ok_or("c_init is a number from 0 to 2147483647, or from 0x0 to 0x7FFFFFFF")
}

fn l_max(text: &str) -> std::result::Result<u8, &'static str> {
    let value = text.parse().ok().filter(|value| L_VALUES.contains(value));
    value.ok_or("L is 4, 8, 10, 20 or 64")
}

impl ScramblingOptions {
    fn first_of_c_init(&self) -> Option<&'static str> {
        given_flags([
            ("--cell-id", self.cell_id.is_some()),
            ("--c-init", self.c_init.is_some()),
        ])
        .next()
    }

    fn first_of_ssb(&self) -> Option<&'static str> {
        given_flags([
            ("--ssb-index", self.ssb_index.is_some()),
            ("--l-max", self.l_max.is_some()),
        ])
        .next()
    }

    fn first_of_mib(&self) -> Option<&'static str> {
        given_flags([
            ("--sfn", self.sfn.is_some()),
            ("--half-frame", self.half_frame.is_some()),
            ("--k-ssb-msb", self.k_ssb_msb.is_some()),
            ("--pdcch-repetition", self.pdcch_repetition.is_some()),
        ])
        .next()
    }

    pub(super) fn first_given(&self) -> Option<&'static str> {
        let unscrambled = self.unscrambled.then_some("--unscrambled");
        (self.first_of_c_init().or(unscrambled))
            .or(self.first_of_ssb())
            .or(self.first_of_mib())
    }

    pub(super) fn gives_c_init(&self) -> bool {
        self.first_of_c_init().is_some()
    }

    /// The frame that the options and their defaults give, for an encoder of `channels`. Its RNTI is 0.
    pub(super) fn frame(&self, channel: Channel, channels: &Channels) -> Result<Frame> {
        let mut frame = Frame::default();
        frame.is_scrambled = channels.is_scrambled() && !self.unscrambled;
        self.refuse_unused(&frame, channel, channels)?;
        if frame.has_c_init(channel) {
            frame.c_init = self.c_init(channel, frame.has_ssb(channel))?;
        }
        frame.l_max = self.l_max.unwrap_or(frame.l_max);
        frame.ssb_index = self.ssb_index.unwrap_or(0);
        if frame.ssb_index >= frame.l_max {
            let (index, l_max) = (frame.ssb_index, frame.l_max);
            refuse!(
                "--ssb-index {index} is out of range; with --l-max {l_max} it goes from 0 to {}",
                l_max - 1
            );
        }
        frame.sfn = self.sfn.unwrap_or(0);
        frame.half_frame = self.half_frame.unwrap_or(false);
        frame.k_ssb_msb = self.k_ssb_msb.unwrap_or(false);
        frame.pdcch_repetition = self.pdcch_repetition.unwrap_or(false);
        Ok(frame)
    }

    fn refuse_unused(&self, frame: &Frame, channel: Channel, channels: &Channels) -> Result<()> {
        if self.unscrambled && !channels.is_scrambled() {
            refuse!(
                "--unscrambled is for an encoder with --scramble, and this one never scrambles; remove it"
            );
        }
        if let Some(option) = self.first_of_mib().filter(|_| channel != Channel::Mib) {
            refuse!(
                "{option} cannot be used with {channel}, as only the channel mib adds it to the payload; remove it"
            );
        }
        let of_ssb = self.first_of_ssb().filter(|_| !frame.has_ssb(channel));
        if let Some(option) = of_ssb.filter(|_| channel != Channel::Pbch) {
            refuse!(
                "{option} cannot be used with {channel}, which is not sent in an SSB; remove it"
            );
        }
        let of_c_init = self
            .first_of_c_init()
            .filter(|_| !frame.has_c_init(channel));
        match of_c_init.or(of_ssb) {
            Some(option) if self.unscrambled => refuse!(
                "{option} has no effect on {channel} with --unscrambled; remove one of them"
            ),
            Some(option) => refuse!(
                "{option} has no effect on {channel} without scrambling; remove it, or add --scramble to --nr"
            ),
            None => Ok(()),
        }
    }

    fn c_init(&self, channel: Channel, is_cell: bool) -> Result<u32> {
        match (self.c_init, self.cell_id) {
            (Some(c_init), _) if is_cell && c_init > MAX_CELL => {
                refuse!(
                    "--c-init {c_init} is out of range; for {channel} it is the cell, which goes from 0 to {MAX_CELL}"
                )
            }
            (Some(c_init), Some(cell)) if is_cell && c_init != cell => {
                refuse!(
                    "--c-init {c_init} contradicts --cell-id {cell}, because the c_init of {channel} is the cell; give only one"
                )
            }
            (Some(c_init), _) => Ok(c_init),
            (None, cell) => channel
                .usual_c_init(cell.unwrap_or(0))
                .or_else(|error| match channel.usual_c_init(0) {
                    Ok(_) => refuse!("--cell-id: {error}"),
                    Err(_) => refuse!("{error}; give it with --c-init"),
                }),
        }
    }

    /// Warnings about bits that were given as 1, but that this L has no room for.
    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let l_max = self.l_max.unwrap_or(L_VALUES[0]);
        let lost = given_flags([
            ("--k-ssb-msb", self.k_ssb_msb == Some(true) && l_max == 64),
            (
                "--pdcch-repetition",
                self.pdcch_repetition == Some(true) && l_max > 8,
            ),
        ]);
        lost.map(move |option| format!("warning: {option} is not sent with --l-max {l_max}, where a bit of the SSB index takes its place"))
    }

    /// A note if the bits of this frame depend on a cell that nobody has given.
    pub(super) fn default_cell_note(&self, frame: &Frame, channel: Channel) -> Option<String> {
        let is_used = frame.has_c_init(channel) && channel != Channel::Sci1;
        (is_used && !self.gives_c_init())
            .then(|| "note: the cell is taken as 0; give another with --cell-id".to_owned())
    }
}

/// A warning if the frame number has high bits, and they are not those in bits 1 to 6 of this BCCH-BCH message.
pub(super) fn sfn_warning(frame: &Frame, message: &[bool]) -> Option<String> {
    let high = (message.iter().skip(1).take(6)).fold(0, |high, &bit| high << 1 | u16::from(bit));
    let (sfn, sent) = (frame.sfn, 16 * high + frame.sfn % 16);
    (sfn > 15 && sfn != sent).then(|| {
        format!("warning: --sfn {sfn} contradicts the message, which holds the six high bits of the frame number; the SFN that is sent is {sent}")
    })
}
