//! A successive-cancellation list (SCL) decoder, for comparing codes. A list size of one gives plain SC decoding.
//!
//! It uses the min-sum rule, as hardware does, so the scale of the LLRs does not matter.

mod kernels;
mod parity;
mod paths;
#[cfg(test)]
mod plain;
#[cfg(test)]
mod tests;
mod tree;

use kernels::flipped;
use parity::ParityChecks;
use paths::Paths;
use tree::Tree;

use super::order::DecodingOrder;
use crate::Code;

pub const MAX_LIST_SIZE: usize = 32;

/// The number of frames that are decoded together.
pub(super) const FRAMES: usize = 16;

/// The LLR of a shortened bit, which is known.
pub(super) const CERTAIN: f32 = 1e9;

/// Whether the information bits of a path pass the CRC.
type Check<'a> = Box<dyn Fn(&[bool]) -> bool + 'a>;

pub(super) struct Decoder<'a> {
    code: &'a Code,
    info_set: Vec<usize>,
    /// The index that is decided at each step, which is also the step at which each index is decided.
    steps: Vec<usize>,
    /// The codeword of the frozen values alone. Once it is XORed out of the LLRs, every frozen bit can be taken as 0.
    offset: Vec<u32>,
    tree: Tree,
    check: Option<Check<'a>>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(code: &'a Code, list: usize, order: DecodingOrder) -> Self {
        let mut steps: Vec<usize> = (0..code.n()).collect();
        order.permute(&mut steps);
        let mask: Vec<bool> = steps.iter().map(|&index| code.mask()[index]).collect();
        let mut offset = code.placed(std::iter::repeat(0), |value| {
            u32::from(value).wrapping_neg()
        });
        transform(&mut offset);
        let paths = (list > 1).then(|| Paths::new(list));
        let check = code.crc().map(|crc| -> Check<'a> {
            Box::new(move |bits| {
                let (message, check) = bits.split_at(code.message_bits());
                crc.of(message).eq(check.iter().copied())
            })
        });
        Self {
            code,
            check,
            info_set: code.info_set(),
            steps,
            offset,
            tree: Tree::new(&mask, paths.as_ref().map_or(FRAMES, Paths::lanes), paths),
        }
    }

    /// Adds the parity-check bits and the CRC of a 5G NR code block, whose order must be the natural one.
    pub(super) fn with_checks(
        mut self,
        parity_set: &[usize],
        check: impl Fn(&[bool]) -> bool + 'a,
    ) -> Self {
        self.tree.parity = (!parity_set.is_empty()).then(|| ParityChecks::new(parity_set));
        self.check = Some(Box::new(check));
        self
    }

    /// Decodes the first `count` frames of `received`, which has a row of LLRs for each index of x. A positive LLR
    /// stands for a 0, and the rows that are missing at the end are those of shortened bits.
    ///
    /// It gives a word for each message bit, in which bit f belongs to frame f, or `None` if it is interrupted.
    pub(super) fn decode(
        &mut self,
        received: &[[f32; FRAMES]],
        count: usize,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Option<Vec<u32>> {
        let mut message = vec![0; self.code.message_bits()];
        if self.tree.paths.is_none() {
            let info = self.decode_lanes(received, |lanes, row, flip| {
                for (lane, &llr) in lanes.iter_mut().zip(row) {
                    *lane = flipped(llr, flip);
                }
            });
            message.copy_from_slice(&info[..self.code.message_bits()]);
            return (!is_interrupted()).then_some(message);
        }
        for frame in 0..count {
            let info = self.decode_lanes(received, |lanes, row, flip| {
                lanes.fill(flipped(row[frame], flip))
            });
            let lane = self.best_path(&info);
            for (word, paths) in message.iter_mut().zip(info) {
                *word |= (paths >> lane & 1) << frame;
            }
            if is_interrupted() {
                return None;
            }
        }
        Some(message)
    }

    /// Decodes what `load` puts in the lanes of each row. It gives a word for each information bit, with a bit per lane.
    fn decode_lanes(
        &mut self,
        received: &[[f32; FRAMES]],
        load: impl Fn(&mut [f32], &[f32; FRAMES], u8),
    ) -> Vec<u32> {
        let lanes = self.tree.lanes;
        for (row, &index) in self.tree.input().chunks_exact_mut(lanes).zip(&self.steps) {
            let llrs = received.get(index).unwrap_or(&[CERTAIN; FRAMES]);
            load(row, llrs, self.offset[index] as u8 & 1);
        }
        self.tree.decode();

        let x = |index: usize| {
            packed(&self.tree.bits[self.steps[index] * lanes..][..lanes]) ^ self.offset[index]
        };
        if self.code.is_systematic() {
            return self.info_set.iter().map(|&index| x(index)).collect();
        }
        let mut u: Vec<u32> = (0..self.code.n()).map(x).collect();
        transform(&mut u);
        self.info_set.iter().map(|&index| u[index]).collect()
    }

    /// The lane of the most likely path that passes the CRC or, if none does, of the most likely path.
    fn best_path(&self, info: &[u32]) -> usize {
        let ranked = self.tree.paths.as_ref().map_or(vec![0], Paths::ranked);
        let passes = |&lane: &usize| {
            let bits = || Vec::from_iter(info.iter().map(|word| word >> lane & 1 == 1));
            self.check.as_ref().is_none_or(|check| check(&bits()))
        };
        ranked.iter().copied().find(passes).unwrap_or(ranked[0])
    }
}

/// Packs a row of bits, which has a multiple of eight lanes.
fn packed(row: &[u8]) -> u32 {
    let bytes = row
        .as_chunks()
        .0
        .iter()
        .map(|&bits| crate::bits::gather(bits));
    bytes.rfold(0, |word, byte| word << 8 | u32::from(byte))
}

/// Turns u into x = u·G in place. G is its own inverse, so this also turns x into u.
fn transform(words: &mut [u32]) {
    for half in (0..words.len().ilog2()).map(|layer| 1 << layer) {
        for block in words.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut()
                .zip(high)
                .for_each(|(low, high)| *low ^= *high);
        }
    }
}
