//! Successive cancellation with a list, as a reference for choosing a code. A list of one is the plain decoder.
//!
//! It uses the min-sum rule, as hardware does, so the scale of the LLRs does not matter.

use super::DecodingOrder;
use crate::Code;

pub const MOST_PATHS: usize = 32;

/// For each path, the one that it comes from.
type Parents = [u8; MOST_PATHS];

const SAME: Parents = {
    let (mut paths, mut path) = ([0; MOST_PATHS], 0);
    while path < MOST_PATHS {
        paths[path] = path as u8;
        path += 1;
    }
    paths
};

pub(super) struct Decoder<'a> {
    code: &'a Code,
    info_set: Vec<usize>,
    order: DecodingOrder,
    /// The information indices that are decided before each step.
    info_below: Vec<usize>,
    /// The codeword of the frozen values alone. With that taken off, they are zeros.
    offset: Vec<u8>,
    list: usize,
    /// The penalty of each live path.
    metrics: Vec<f32>,
    /// For each layer λ, a block of 2^λ for each path: its LLRs, its bits, and the bits of its lower half.
    llrs: Vec<Vec<f32>>,
    bits: Vec<Vec<u8>>,
    lower_bits: Vec<Vec<u8>>,
}

impl<'a> Decoder<'a> {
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
        }
    }

    /// The message of the likeliest path whose CRC holds, or else of the likeliest. A positive LLR stands for 0.
    pub(super) fn decode(&mut self, received: &[f32]) -> Vec<bool> {
        /// The LLR of a shortened bit, which is known.
        const CERTAIN: f32 = 1e9;
        let (n, top) = (self.code.n(), self.llrs.len() - 1);
        let received = received.iter().chain(std::iter::repeat(&CERTAIN));
        for ((llr, &value), &flip) in self.llrs[top].iter_mut().zip(received).zip(&self.offset) {
            *llr = flipped(value, flip);
        }
        self.order.permute(&mut self.llrs[top][..n]);
        self.metrics = vec![0.0];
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
        let mut bits = paths
            .iter()
            .map(info_bits)
            .find(holds)
            .unwrap_or_else(|| info_bits(&paths[0]));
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
                SAME
            }
            // With one path, and no frozen bit, every decision follows its own LLR.
            count if count == size && self.list == 1 => {
                self.bits[layer]
                    .iter_mut()
                    .zip(&self.llrs[layer])
                    .for_each(|(bit, &llr)| *bit = u8::from(llr < 0.0));
                SAME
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
        // The bits of a metric, which is never negative, sort as it does. Below them are the path and the bit.
        let key = |metric: f32, path: usize, bit: bool| {
            u64::from(metric.to_bits()) << 8 | (path as u64) << 1 | u64::from(bit)
        };
        let (mut keys, paths) = ([0; 2 * MOST_PATHS], self.metrics.len());
        for (path, (&metric, &llr)) in self.metrics.iter().zip(&self.llrs[0]).enumerate() {
            keys[path] = key(metric, path, llr < 0.0);
            keys[paths + path] = key(metric + llr.abs(), path, llr >= 0.0);
        }
        let (kept, (agreeing, others)) =
            (self.list.min(2 * paths), keys[..2 * paths].split_at(paths));
        if kept < 2 * paths && (kept > paths || agreeing.iter().max() > others.iter().min()) {
            keys[..2 * paths].select_nth_unstable(kept);
        }

        let mut parents = SAME;
        self.metrics.clear();
        for (path, &key) in keys[..kept].iter().enumerate() {
            self.metrics.push(f32::from_bits((key >> 8) as u32));
            (parents[path], self.bits[0][path]) = (key as u8 >> 1, key as u8 & 1);
        }
        parents
    }
}

/// The LLR of a bit XOR `flip`.
fn flipped(llr: f32, flip: u8) -> f32 {
    f32::from_bits(llr.to_bits() ^ u32::from(flip) << 31)
}

/// From u to x = u·G, or back.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Crc;

    /// A list that never drops a path finds the codeword that is nearest to what was received.
    #[test]
    fn a_list_of_every_path_is_maximum_likelihood() {
        let mut rng = fastrand::Rng::with_seed(1);
        for trial in 0..400 {
            let (e, k) = (rng.usize(9..=16), rng.usize(4..=5));
            let frozen: Vec<bool> = (k..e).map(|_| rng.bool()).collect();
            let mut code = Code::from_info_set(16, rng.choose_multiple(0..e, k)).unwrap();
            code = code
                .shortened(e)
                .unwrap()
                .with_frozen_values(&frozen)
                .unwrap();
            if trial % 2 == 0 {
                code = code.non_systematic();
            }
            if trial % 3 == 0 {
                code = code
                    .with_crc(Crc::new(0xB).unwrap().init(5).unwrap())
                    .unwrap();
            }
            let received: Vec<f32> = (0..e).map(|_| 4.0 * rng.f32() - 2.0).collect();
            let distance = |message: &Vec<bool>| -> f32 {
                let x = code.encode(message).unwrap().x().to_vec();
                x.iter()
                    .zip(&received)
                    .map(|(&bit, y)| if bit { *y } else { -y })
                    .sum()
            };
            let all = (0..1 << code.message_bits()).map(|value| {
                (0..code.message_bits())
                    .map(|bit| value >> bit & 1 == 1)
                    .collect()
            });
            let nearest = all.min_by(|one, other| distance(one).total_cmp(&distance(other)));
            for order in [DecodingOrder::Natural, DecodingOrder::BitReversed] {
                let decoded = Decoder::new(&code, MOST_PATHS, order).decode(&received);
                assert_eq!(Some(decoded), nearest, "{order} order, {code:?}");
            }
        }
    }
}
