//! Routes the bits of a frame through P one-bit banks, so that a whole word enters and leaves in every cycle.
//!
//! Each bit needs a bank that no other bit of its input word has, and no other bit of its output word. This is the outer
//! part of a Beneš network, and the looping algorithm sets it. Level s decides bit s of each bank's number. The lanes
//! that differ in bit s form pairs, in the input words and in the output words. Following the pairs of both sides in
//! turn gives chains and loops of even length, whose bits can take the values 0 and 1 alternately.

/// For each level, for each word, whether each lane changes places with the other lane of its pair. `None` stands for
/// a pair that carries nothing in that word.
pub(super) type Swaps = Vec<Vec<Option<bool>>>;

/// Every table here has P entries for each word, one word after another.
pub(super) struct Routing {
    pub(super) input_words: usize,
    pub(super) output_words: usize,
    /// The levels take an input word to the banks from level 0 up, and the banks to an output word from the top down.
    pub(super) write_swaps: Swaps,
    pub(super) read_swaps: Swaps,
    /// For each output word, the input word at which each bank is read.
    pub(super) addresses: Vec<usize>,
}

/// Where the bits are on one side of the banks, after some of the levels.
struct Side {
    place_of: Vec<usize>,
    bit_at: Vec<Option<usize>>,
}

impl Side {
    fn new(place_of: Vec<usize>, places: usize) -> Self {
        let mut bit_at = vec![None; places];
        for (bit, &place) in place_of.iter().enumerate() {
            bit_at[place] = Some(bit);
        }
        Self { place_of, bit_at }
    }

    fn partner(&self, bit: usize, distance: usize) -> Option<usize> {
        self.bit_at[self.place_of[bit] ^ distance]
    }

    /// Moves each bit to the lane of its pair that `is_upper` says, and gives the swaps that do so.
    fn cross(&mut self, is_upper: &[bool], distance: usize) -> Vec<Option<bool>> {
        let mut swaps = vec![None; self.bit_at.len()];
        let mut places = std::mem::take(&mut self.place_of);
        for (place, &is_upper) in places.iter_mut().zip(is_upper) {
            let moves = (*place & distance != 0) != is_upper;
            (swaps[*place], swaps[*place ^ distance]) = (Some(moves), Some(moves));
            *place ^= if moves { distance } else { 0 };
        }
        *self = Self::new(places, swaps.len());
        swaps
    }
}

impl Routing {
    /// `sources` has, for each bit that leaves, its place among the bits that enter. No place is in it twice.
    pub(super) fn new(sources: &[usize], input_words: usize, p: usize) -> Self {
        let output_words = sources.len().div_ceil(p);
        let mut input = Side::new(sources.to_vec(), input_words * p);
        let mut output = Side::new((0..sources.len()).collect(), output_words * p);
        let (mut write_swaps, mut read_swaps) = (Vec::new(), Vec::new());
        for distance in (0..p.ilog2()).map(|level| 1 << level) {
            let is_upper = halves(&input, &output, distance);
            write_swaps.push(input.cross(&is_upper, distance));
            read_swaps.push(output.cross(&is_upper, distance));
        }
        // A bank that has no bit for a word follows another bank, so that the two may be able to share a RAM.
        let of_word = |bits: &[Option<usize>]| {
            let any = bits.iter().flatten().next().copied().unwrap_or_default();
            Vec::from_iter(bits.iter().map(|bit| sources[bit.unwrap_or(any)] / p))
        };
        Self {
            input_words,
            output_words,
            write_swaps,
            read_swaps,
            addresses: output.bit_at.chunks(p).flat_map(of_word).collect(),
        }
    }
}

/// For each bit, whether it takes the upper lane of its pair. The first bit of each chain stays in its input lane,
/// which gives a regular order, such as bit reversal, regular swaps.
fn halves(input: &Side, output: &Side, distance: usize) -> Vec<bool> {
    let mut is_upper = vec![None; input.place_of.len()];
    let mut pending = Vec::new();
    for first in 0..is_upper.len() {
        pending.push((first, input.place_of[first] & distance != 0));
        while let Some((bit, half)) = pending.pop() {
            if is_upper[bit].is_none() {
                is_upper[bit] = Some(half);
                let partners = [input, output].map(|side| side.partner(bit, distance));
                pending.extend(
                    partners
                        .into_iter()
                        .flatten()
                        .map(|partner| (partner, !half)),
                );
            }
        }
    }
    is_upper.into_iter().flatten().collect()
}
