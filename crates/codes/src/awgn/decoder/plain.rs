//! The plain list decoder, which takes one frame and one path at a time. The tests hold the fast decoder to it.

use super::MAX_LIST_SIZE;
use crate::Code;
use crate::awgn::DecodingOrder;

/// For each surviving path, the number of the path that it descends from.
type Parents = [u8; MAX_LIST_SIZE];

const IDENTITY: Parents = {
    let (mut paths, mut path) = ([0; MAX_LIST_SIZE], 0);
    while path < MAX_LIST_SIZE {
        paths[path] = path as u8;
        path += 1;
    }
    paths
};

pub(super) struct PlainDecoder<'a> {
    code: &'a Code,
    info_set: Vec<usize>,
    order: DecodingOrder,
    /// For each step of the decoding, the number of information bits that are decided before it.
    info_below: Vec<usize>,
    /// The codeword of the frozen values alone. Once it is XORed out of the LLRs, every frozen bit can be taken as 0.
    offset: Vec<u8>,
    list: usize,
    /// The path metric of each surviving path. Lower is more likely.
    metrics: Vec<f32>,
    /// These three hold 2^λ entries per path for each layer λ: the LLRs, the decided bits, and the bits of the lower
    /// half of the block above.
    llrs: Vec<Vec<f32>>,
    bits: Vec<Vec<u8>>,
    lower_bits: Vec<Vec<u8>>,
    /// Whether the last frame needed a choice between two paths of exactly the same metric, where either is right.
    pub(super) had_tie: bool,
}

impl<'a> PlainDecoder<'a> {
    pub(super) fn new(code: &'a Code, list: usize, order: DecodingOrder) -> Self {
        let sizes = (0..=code.n().ilog2()).map(|layer| list << layer);
        let mut mask = code.mask().to_vec();
        order.permute(&mut mask);
        let counts = mask.iter().scan(0, |count, &info| {
            *count += usize::from(info);
            Some(*count)
        });
        let mut offset = code.placed(std::iter::repeat(0), u8::from);
        transform(&mut offset);
        Self {
            code,
            info_set: code.info_set(),
            order,
            info_below: std::iter::once(0).chain(counts).collect(),
            offset,
            list,
            metrics: Vec::new(),
            llrs: sizes.clone().map(|size| vec![0.0; size]).collect(),
            bits: sizes.clone().map(|size| vec![0; size]).collect(),
            lower_bits: sizes.map(|size| vec![0; size]).collect(),
            had_tie: false,
        }
    }

    /// Gives the message of the most likely path that passes the CRC or, if none does, of the most likely path. A
    /// positive LLR stands for a 0.
    pub(super) fn decode(&mut self, received: &[f32]) -> Vec<bool> {
        /// The LLR of a shortened bit, which is known.
        const CERTAIN: f32 = 1e9;
        let (n, top) = (self.code.n(), self.llrs.len() - 1);
        let received = received.iter().chain(std::iter::repeat(&CERTAIN));
        for ((llr, &value), &flip) in self.llrs[top].iter_mut().zip(received).zip(&self.offset) {
            *llr = flipped(value, flip);
        }
        self.order.permute(&mut self.llrs[top][..n]);
        (self.metrics, self.had_tie) = (vec![0.0], false);
        self.block(top, 0);
        for codeword in self.bits[top].chunks_mut(n).take(self.metrics.len()) {
            self.order.permute(codeword);
        }

        let mut paths: Vec<usize> = (0..self.metrics.len()).collect();
        paths.sort_by(|&one, &other| self.metrics[one].total_cmp(&self.metrics[other]));
        let info_bits = |&path: &usize| -> Vec<bool> {
            let mut bits: Vec<u8> = self.bits[top][path * n..]
                .iter()
                .zip(&self.offset)
                .map(|(bit, flip)| bit ^ flip)
                .collect();
            if !self.code.is_systematic() {
                transform(&mut bits);
            }
            self.info_set
                .iter()
                .map(|&index| bits[index] == 1)
                .collect()
        };
        let holds = |bits: &Vec<bool>| {
            let (message, check) = bits.split_at(self.code.message_bits());
            paths.len() == 1
                || self
                    .code
                    .crc()
                    .is_none_or(|crc| crc.of(message).eq(check.iter().copied()))
        };
        let best = paths.iter().find(|path| holds(&info_bits(path)));
        let best = best.unwrap_or(&paths[0]);
        let is_as_likely = |path: &&usize| self.metrics[**path] == self.metrics[*best];
        let ends_in_tie = paths.iter().filter(is_as_likely).count() > 1;
        let mut bits = info_bits(best);
        self.had_tie |= ends_in_tie;
        bits.truncate(self.code.message_bits());
        bits
    }

    /// Decodes the 2^`layer` indices from `first`, from that layer's LLRs to its bits.
    fn block(&mut self, layer: usize, first: usize) -> Parents {
        let (size, paths) = (1 << layer, self.metrics.len());
        match self.info_below[first + size] - self.info_below[first] {
            0 => {
                for (metric, llrs) in self.metrics.iter_mut().zip(self.llrs[layer].chunks(size)) {
                    *metric -= llrs.iter().map(|llr| llr.min(0.0)).sum::<f32>();
                }
                self.bits[layer][..paths * size].fill(0);
                IDENTITY
            }
            // With one path, and no frozen bit, every decision follows its own LLR.
            count if count == size && self.list == 1 => {
                self.bits[layer]
                    .iter_mut()
                    .zip(&self.llrs[layer])
                    .for_each(|(bit, &llr)| *bit = u8::from(llr < 0.0));
                IDENTITY
            }
            _ if layer == 0 => self.fork(),
            _ => self.halves(layer, first),
        }
    }

    /// x = (x' ⊕ x'', x''), so x' is decoded first, from both halves, and then x'' with x' known.
    fn halves(&mut self, layer: usize, first: usize) -> Parents {
        let (size, half) = (1 << layer, 1 << (layer - 1));
        let (below, here) = self.llrs.split_at_mut(layer);
        for (out, llrs) in below[layer - 1]
            .chunks_mut(half)
            .zip(here[0].chunks(size))
            .take(self.metrics.len())
        {
            for (out, (&low, &high)) in out.iter_mut().zip(llrs.iter().zip(&llrs[half..])) {
                let least = if low.abs() < high.abs() {
                    low.abs()
                } else {
                    high.abs()
                };
                *out = least.copysign(low * high);
            }
        }
        let after_lower = self.block(layer - 1, first);
        std::mem::swap(&mut self.bits[layer - 1], &mut self.lower_bits[layer - 1]);

        let (below, here) = self.llrs.split_at_mut(layer);
        let paths = below[layer - 1]
            .chunks_mut(half)
            .zip(self.lower_bits[layer - 1].chunks(half));
        for ((out, bits), &parent) in paths.zip(&after_lower[..self.metrics.len()]) {
            let (low, high) = here[0][usize::from(parent) * size..][..size].split_at(half);
            for ((out, &bit), (&low, &high)) in out.iter_mut().zip(bits).zip(low.iter().zip(high)) {
                *out = high + flipped(low, bit);
            }
        }
        let mut parents = self.block(layer - 1, first + half);

        let (below, here) = self.bits.split_at_mut(layer);
        let paths = here[0].chunks_mut(size).zip(below[layer - 1].chunks(half));
        for ((out, upper), parent) in paths.zip(&mut parents[..self.metrics.len()]) {
            let lower = &self.lower_bits[layer - 1][usize::from(*parent) * half..][..half];
            let (out_low, out_high) = out.split_at_mut(half);
            for ((low, high), (lower, upper)) in out_low
                .iter_mut()
                .zip(out_high)
                .zip(lower.iter().zip(upper))
            {
                (*low, *high) = (lower ^ upper, *upper);
            }
            *parent = after_lower[usize::from(*parent)];
        }
        parents
    }

    /// Tries both values of an information bit on every path, and keeps the likeliest.
    fn fork(&mut self) -> Parents {
        // A metric is never negative, so its bit pattern sorts as its value does. The low byte holds the path and the
        // bit.
        let key = |metric: f32, path: usize, bit: bool| {
            u64::from(metric.to_bits()) << 8 | (path as u64) << 1 | u64::from(bit)
        };
        let (mut keys, paths) = ([0; 2 * MAX_LIST_SIZE], self.metrics.len());
        for (path, (&metric, &llr)) in self.metrics.iter().zip(&self.llrs[0]).enumerate() {
            keys[path] = key(metric, path, llr < 0.0);
            keys[paths + path] = key(metric + llr.abs(), path, llr >= 0.0);
        }
        let kept = self.list.min(2 * paths);
        keys[..2 * paths].sort_unstable();
        self.had_tie |= kept < 2 * paths && keys[kept - 1] >> 8 == keys[kept] >> 8;

        let mut parents = IDENTITY;
        self.metrics.clear();
        for (path, &key) in keys[..kept].iter().enumerate() {
            self.metrics.push(f32::from_bits((key >> 8) as u32));
            (parents[path], self.bits[0][path]) = (key as u8 >> 1, key as u8 & 1);
        }
        parents
    }
}

/// Changes the sign of the LLR if `flip` is 1.
fn flipped(llr: f32, flip: u8) -> f32 {
    f32::from_bits(llr.to_bits() ^ u32::from(flip) << 31)
}

/// Turns u into x = u·G in place. G is its own inverse, so this also turns x into u.
fn transform(bits: &mut [u8]) {
    for half in (0..bits.len().ilog2()).map(|layer| 1 << layer) {
        for block in bits.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut()
                .zip(high)
                .for_each(|(low, high)| *low ^= *high);
        }
    }
}
