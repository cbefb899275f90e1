//! Sample codes for testing an encoder when the user names none.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::sizes::{MAX_BLOCK_E, Sizes};
use super::{Channel, Code};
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
    }
}

/// A code with another A and about the same sizes, for measuring the cost of changing codes between frames.
pub fn neighbour(code: &Code, channels: &[Channel]) -> Option<Code> {
    let channel = if code.channel() == Channel::Pbch {
        Channel::Dci
    } else {
        code.channel()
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
    // The PBCH has only one code, so it is chosen less often.
    let weight = |&channel: &Channel| {
        std::iter::repeat_n(channel, if channel == Channel::Pbch { 1 } else { 8 })
    };
    let weighted: Vec<Channel> = channels.iter().flat_map(weight).collect();
    let channel = weighted[rng.usize(..weighted.len())];
    if channel == Channel::Pbch {
        return Code::usual(channel);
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

/// A random number in `range`, with each octave equally likely.
fn log_uniform(range: RangeInclusive<usize>, rng: &mut Rng) -> usize {
    let (least, most) = range.into_inner();
    let octave = 1 << rng.u32(least.ilog2()..=most.ilog2());
    rng.usize(least.max(octave)..=most.min(2 * octave - 1))
}
