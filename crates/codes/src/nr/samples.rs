//! Sample codes for testing an encoder when the user names none.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::frame::{L_VALUES, MAX_C_INIT, MAX_CELL, MAX_SFN};
use super::sizes::{MAX_BLOCK_E, Sizes};
use super::{Channel, Channels, Code, Frame};
use crate::error::Result;

/// The RNTI of the samples. Neither of its bytes is a palindrome, so a wrong bit order shows.
pub const RNTI: u16 = 0x4601;

/// Short codes of `channels` that between them use every rule of the chain.
pub fn of_each_rule(channels: &[Channel]) -> Result<Vec<Code>> {
    let pairs = |channel: Channel| match channel {
        // Padded and punctured, shortened, and repeated.
        Channel::Dci => &[(7, 108), (140, 216), (40, 140)][..],
        Channel::Pbch => &[(32, 864)],
        // Parity-check bits with and without one placed by row weight, heavy puncturing, and two code blocks with an
        // odd A and an odd E.
        Channel::Uci => &[(12, 208), (19, 32), (23, 81), (361, 1089)],
        Channel::Mib => &[(24, 864)],
        Channel::Psbch => &[(32, 1386)],
        Channel::Sci1 => &[(21, 360)],
        // The channel interleaver after shortening and after puncturing.
        Channel::Sci2 => &[(35, 118), (48, 210)],
    };
    let codes = |&channel: &Channel| {
        pairs(channel)
            .iter()
            .map(move |&(a, e)| Code::new(channel, a, e))
    };
    channels.iter().flat_map(codes).collect()
}

/// The values of A and E for which throughput is stated: each aggregation level of a PDCCH, and UCI up to the largest.
pub fn timed_pairs(channel: Channel) -> &'static [(usize, usize)] {
    match channel {
        Channel::Dci => &[(40, 108), (40, 216), (40, 432), (40, 864), (40, 1728)],
        Channel::Pbch => &[(32, 864)],
        Channel::Uci => &[
            (12, 32),
            (19, 256),
            (100, 400),
            (500, 1024),
            (1706, 2048),
            (1706, 16384),
        ],
        Channel::Mib => &[(24, 864)],
        Channel::Psbch => &[(32, 1386), (32, 1782)],
        Channel::Sci1 => &[(30, 360), (30, 540), (30, 1350)],
        Channel::Sci2 => &[(35, 120), (35, 288), (48, 1024)],
    }
}

/// A code with another A and about the same sizes, for measuring the cost of changing codes between frames.
pub fn neighbour(code: &Code, channels: &[Channel]) -> Option<Code> {
    let channel = match code.channel().fixed_lengths() {
        [] => code.channel(),
        _ => Channel::Dci,
    };
    let (a, e) = (code.a(), code.e());
    let others = [(a - 1, e - 1), (a + 1, e + 1), (a - 1, e), (a + 1, e)].into_iter();
    let others = others
        .filter(|_| channels.contains(&channel))
        .filter_map(|(a, e)| Code::new(channel, a, e).ok());
    others.min_by_key(|other| {
        (other.n(), other.blocks(), other.parity_set().len())
            != (code.n(), code.blocks(), code.parity_set().len())
    })
}

/// A random code of one of `channels`. Any allowed A and E can occur, but short ones are more likely, as in a real
/// cell.
pub fn random(channels: &[Channel], rng: &mut Rng) -> Result<Code> {
    // A broadcast channel has only one or two codes, so it is chosen less often.
    let weight = |&channel: &Channel| {
        std::iter::repeat_n(
            channel,
            if channel.fixed_lengths().is_empty() {
                8
            } else {
                1
            },
        )
    };
    let weighted: Vec<Channel> = channels.iter().flat_map(weight).collect();
    let channel = weighted[rng.usize(..weighted.len())];
    match channel.fixed_lengths() {
        [] => {}
        [_] => return Code::usual(channel),
        lengths => {
            return Code::new(
                channel,
                channel.usual_pair().0,
                lengths[rng.usize(..lengths.len())],
            );
        }
    }
    loop {
        let a = match rng.bool() {
            true => rng.usize(channel.payloads()),
            false => log_uniform(channel.payloads(), rng),
        };
        let most = if rng.u8(..4) == 0 {
            2 * MAX_BLOCK_E + 1
        } else {
            2 * channel.longest()
        };
        let e = log_uniform(a..=most, rng);
        if Sizes::new(channel, a, e).is_ok() {
            return Code::new(channel, a, e);
        }
    }
}

/// A legal frame of `channel` whose RNTI is 0, for an encoder of `channels`. `below(limit)` gives its other values, and
/// is not called if the encoder has no use for any.
pub fn frame(
    channel: Channel,
    channels: &Channels,
    mut below: impl FnMut(usize) -> usize,
) -> Frame {
    let plain = Frame::default();
    if channels.control_bits() == 64 {
        return plain;
    }
    let l_max = L_VALUES[below(L_VALUES.len())];
    let is_broadcast = matches!(channel, Channel::Pbch | Channel::Mib);
    Frame {
        is_scrambled: channels.is_scrambled() && below(8) > 0,
        c_init: below(if is_broadcast { MAX_CELL } else { MAX_C_INIT } as usize + 1) as u32,
        ssb_index: below(l_max.into()) as u8,
        l_max,
        sfn: below(usize::from(MAX_SFN) + 1) as u16,
        half_frame: below(2) == 1,
        k_ssb_msb: below(2) == 1,
        pdcch_repetition: below(2) == 1,
        ..plain
    }
}

/// A random number in `range`, with each octave equally likely.
fn log_uniform(range: RangeInclusive<usize>, rng: &mut Rng) -> usize {
    let (least, most) = range.into_inner();
    let octave = 1 << rng.u32(least.ilog2()..=most.ilog2());
    rng.usize(least.max(octave)..=most.min(2 * octave - 1))
}
