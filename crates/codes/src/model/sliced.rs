//! A bit-sliced encoder, which encodes 64 frames at once. Bit f of every word belongs to frame f.

use multiversion::multiversion;

use crate::Code;

pub const FRAMES: usize = u64::BITS as usize;

/// A word that has this bit in every frame.
fn in_all(bit: bool) -> u64 {
    0u64.wrapping_sub(bit.into())
}

pub struct SlicedEncoder<'a> {
    code: &'a Code,
    info_set: Vec<usize>,
    /// The frozen values at their indices.
    frozen: Vec<u64>,
    /// For each index, all ones if x is known there, and zero if u is.
    x_is_known: Vec<u64>,
    /// The places after the leading term at which the CRC's polynomial has a 1.
    taps: Vec<usize>,
    /// What the CRC's start value and final XOR add, which is the CRC of zeros.
    constants: Vec<u64>,
    /// The indices of x that are sent, unless they are simply the first ones.
    rearrangement: Option<Vec<usize>>,
    x: Vec<u64>,
    u: Vec<u64>,
    sent: Vec<u64>,
}

impl<'a> SlicedEncoder<'a> {
    pub fn new(code: &'a Code) -> Self {
        let (mut taps, mut constants) = (Vec::new(), Vec::new());
        if let Some(crc) = code.crc() {
            taps.extend(
                (1..=crc.degree())
                    .filter(|place| crc.polynomial >> (crc.degree() - place) & 1 == 1),
            );
            constants.extend(crc.of_zeros(code.message_bits()).map(in_all));
        }
        let is_known = |&info: &bool| in_all(info && code.is_systematic());
        Self {
            code,
            info_set: code.info_set(),
            frozen: code.placed(std::iter::repeat(0), in_all),
            x_is_known: code.mask().iter().map(is_known).collect(),
            taps,
            constants,
            rearrangement: code.rearrangement(),
            x: vec![0; code.n()],
            u: Vec::new(),
            sent: Vec::new(),
        }
    }

    /// Gives x and u, as [`Code::encode`] does. `message` has one word per message bit.
    pub fn encode(&mut self, message: &[u64]) -> (&[u64], &[u64]) {
        let check = self.check_bits(message);
        self.u.clone_from(&self.frozen);
        let (message_set, check_set) = self.info_set.split_at(message.len());
        for (indices, words) in [(message_set, message), (check_set, &check)] {
            for (&index, &word) in indices.iter().zip(words) {
                self.u[index] = word;
            }
        }
        solve(&self.x_is_known, &mut self.u, &mut self.x);
        let u = &self.u[..self.code.rate_matching().u_bits()];
        let Some(indices) = &self.rearrangement else {
            return (&self.x[..u.len()], u);
        };
        self.sent.clear();
        self.sent.extend(indices.iter().map(|&index| self.x[index]));
        (&self.sent, u)
    }

    /// The CRC, by long division.
    fn check_bits(&self, message: &[u64]) -> Vec<u64> {
        if self.constants.is_empty() {
            return Vec::new();
        }
        let mut rest = [message, &self.constants].concat();
        for lead in 0..message.len() {
            let word = rest[lead];
            self.taps.iter().for_each(|tap| rest[lead + tap] ^= word);
        }
        rest.split_off(message.len())
    }
}

/// Computes x of a block, and replaces its known bits with u.
///
/// x = (x' ⊕ x'', x''), where x' and x'' are the transforms of the halves of u.
#[multiversion(targets("x86_64+avx2"))]
fn solve(x_is_known: &[u64], known: &mut [u64], x: &mut [u64]) {
    /// A block of this length is solved in straight-line code, as a call would cost more than its XORs.
    const SHORT: usize = 16;
    match known.len() {
        1 => x[0] = known[0],
        SHORT => halves(&x_is_known[..SHORT], known, &mut x[..SHORT], solve_8),
        _ => halves(x_is_known, known, x, solve),
    }
}

#[inline(always)]
fn solve_8(x_is_known: &[u64], known: &mut [u64], x: &mut [u64]) {
    let solve_1 = |_: &[u64], known: &mut [u64], x: &mut [u64]| x[0] = known[0];
    let solve_2 = |mask: &[u64], known: &mut [u64], x: &mut [u64]| halves(mask, known, x, solve_1);
    let solve_4 = |mask: &[u64], known: &mut [u64], x: &mut [u64]| halves(mask, known, x, solve_2);
    halves(&x_is_known[..8], &mut known[..8], &mut x[..8], solve_4);
}

/// One step of [`solve`], which leaves each half of the block to `solve_half`.
#[inline(always)]
fn halves(
    x_is_known: &[u64],
    known: &mut [u64],
    x: &mut [u64],
    solve_half: impl Fn(&[u64], &mut [u64], &mut [u64]),
) {
    let half = known.len() / 2;
    let ((low, high), (x_low, x_high)) = (known.split_at_mut(half), x.split_at_mut(half));
    solve_half(&x_is_known[half..], high, x_high);
    for ((bit, above), is_x) in low.iter_mut().zip(&*x_high).zip(x_is_known) {
        *bit ^= above & is_x;
    }
    solve_half(&x_is_known[..half], low, x_low);
    x_low
        .iter_mut()
        .zip(x_high)
        .for_each(|(bit, above)| *bit ^= *above);
}

/// Transposes up to 64 packed frames of `bits` bits into one word per bit. Each frame starts on a byte.
pub fn slice(frames: &[u8], bits: usize) -> Vec<u64> {
    let mut blocks = vec![[0; FRAMES]; bits.div_ceil(FRAMES)];
    for (number, frame) in frames.chunks(bits.div_ceil(8)).enumerate() {
        let (whole, rest) = frame.as_chunks();
        let last = rest
            .iter()
            .rfold(0, |word, &byte| word << 8 | u64::from(byte));
        let words = whole
            .iter()
            .map(|&bytes| u64::from_le_bytes(bytes))
            .chain([last]);
        blocks
            .iter_mut()
            .zip(words)
            .for_each(|(block, word)| block[number] = word);
    }
    blocks.iter_mut().for_each(transpose);
    let mut words = blocks.into_flattened();
    words.truncate(bits);
    words
}

/// The inverse of [`slice()`], for the first `count` frames. The last byte of each is padded with zeros.
pub fn unslice(words: &[u64], count: usize) -> Vec<u8> {
    let each = words.len().div_ceil(8);
    let mut blocks = words.to_vec();
    blocks.resize(words.len().next_multiple_of(FRAMES), 0);
    blocks.as_chunks_mut().0.iter_mut().for_each(transpose);
    let mut frames = vec![0; count * each];
    for (number, frame) in frames.chunks_exact_mut(each).enumerate() {
        let (whole, rest) = frame.as_chunks_mut();
        let blocks = blocks.as_chunks::<FRAMES>().0;
        for (bytes, block) in whole.iter_mut().zip(blocks) {
            *bytes = block[number].to_le_bytes();
        }
        if let Some(block) = blocks.get(whole.len()) {
            rest.copy_from_slice(&block[number].to_le_bytes()[..rest.len()]);
        }
    }
    frames
}

/// Swaps bit j of word i with bit i of word j, by swapping ever smaller quarters.
#[multiversion(targets("x86_64+avx2"))]
fn transpose(words: &mut [u64; FRAMES]) {
    swap_quarters::<32>(words);
    swap_quarters::<16>(words);
    swap_quarters::<8>(words);
    swap_quarters::<4>(words);
    swap_quarters::<2>(words);
    swap_quarters::<1>(words);
}

#[inline(always)]
fn swap_quarters<const SIZE: usize>(words: &mut [u64; FRAMES]) {
    let low_halves = u64::MAX / ((1 << SIZE) + 1);
    for block in words.chunks_exact_mut(2 * SIZE) {
        let (upper, lower) = block.split_at_mut(SIZE);
        for (one, other) in upper.iter_mut().zip(lower) {
            let difference = (*one >> SIZE ^ *other) & low_halves;
            *one ^= difference << SIZE;
            *other ^= difference;
        }
    }
}
