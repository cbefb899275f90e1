//! A reference model of an encoder with a CRC, rate matching, patterns, several codes or byte streams. It follows the
//! definitions, and shares no code with the crate's model.

use polargen::{Code, CodewordOrder, Crc, RateMatching};

use crate::case::{AxisBeat, TestCase, solve};

#[derive(Clone, Default)]
pub struct LinkCode {
    /// The information mask, which has the length of the mother code.
    pub mask: Vec<bool>,
    /// The frozen values by index.
    pub frozen: Vec<bool>,
    pub e: usize,
    pub is_punctured: bool,
    pub is_bit_reversed: bool,
    pub pattern: Option<Vec<usize>>,
}

#[derive(Clone, Default)]
pub struct LinkConfig {
    pub codes: Vec<LinkCode>,
    /// The polynomial, the start value and the final XOR.
    pub crc: Option<[u64; 3]>,
    pub bus: Option<usize>,
    pub msb_first: bool,
}

/// The remainder of long division, with the start value added onto the first bits of message·D^L.
fn check_bits([polynomial, init, xor]: [u64; 3], message: &[bool]) -> Vec<bool> {
    let degree = polynomial.ilog2() as usize;
    let coefficient = |value: u64, from_top: usize| value >> (degree - 1 - from_top) & 1 == 1;
    let mut rest = [message, &vec![false; degree]].concat();
    (0..degree).for_each(|i| rest[i] ^= coefficient(init, i));
    for lead in 0..message.len() {
        if rest[lead] {
            (0..degree).for_each(|i| rest[lead + 1 + i] ^= coefficient(polynomial, i));
        }
    }
    (0..degree)
        .map(|i| rest[message.len() + i] ^ coefficient(xor, i))
        .collect()
}

impl LinkCode {
    pub fn k(&self) -> usize {
        self.mask.iter().filter(|&&info| info).count()
    }

    /// The indices of x that remain after the codeword order and the length have been applied.
    pub fn kept(&self) -> Vec<usize> {
        let mut indices = vec![0];
        while indices.len() < self.mask.len() {
            // The bit-reversed order of 2n indices is the even ones and then the odd ones, each in the order of n.
            let halves = match self.is_bit_reversed {
                true => {
                    [0, 1].map(|odd| Vec::from_iter(indices.iter().map(|index| 2 * index + odd)))
                }
                false => [0, indices.len()]
                    .map(|first| Vec::from_iter(indices.iter().map(|index| first + index))),
            };
            indices = halves.concat();
        }
        match self.is_punctured {
            true => indices[indices.len() - self.e..].to_vec(),
            false => indices[..self.e].to_vec(),
        }
    }

    /// The indices of x that are sent.
    pub fn sent(&self) -> Vec<usize> {
        let kept = self.kept();
        match &self.pattern {
            Some(pattern) => pattern.iter().map(|&position| kept[position]).collect(),
            None => kept,
        }
    }

    /// The indices that are sent before they start to go round as a circular buffer, or else all of them.
    fn lap(&self) -> Vec<usize> {
        let sent = self.sent();
        let lap = 1 + sent[1..]
            .iter()
            .take_while(|&&index| index != sent[0])
            .count();
        let goes_round = (lap..sent.len()).all(|place| sent[place] == sent[place - lap]);
        sent[..if goes_round { lap } else { sent.len() }].to_vec()
    }

    /// The words that the reordering buffer stores: each word of x as often as a lap has its most repeated bit.
    fn stored_words(&self, p: usize) -> usize {
        let mut uses = vec![0; self.mask.len()];
        self.lap().into_iter().for_each(|index| uses[index] += 1);
        uses.chunks(p)
            .map(|word| word.iter().fold(1, |most, &count| count.max(most)))
            .sum()
    }

    pub fn needs_copies(&self) -> bool {
        self.stored_words(1) > self.mask.len()
    }
}

impl LinkConfig {
    pub fn dest_bits(&self) -> usize {
        self.codes.len().next_power_of_two().ilog2() as usize
    }

    pub fn library_codes(&self, systematic: bool) -> Vec<Code> {
        let code = |stored: &LinkCode| {
            let (n, mask) = (stored.mask.len(), &stored.mask);
            let values = Vec::from_iter((0..n).filter(|&i| !mask[i]).map(|i| stored.frozen[i]));
            let cut = [RateMatching::shortened, RateMatching::punctured]
                [usize::from(stored.is_punctured)];
            let order = [CodewordOrder::Natural, CodewordOrder::BitReversed]
                [usize::from(stored.is_bit_reversed)];
            let mut code = Code::from_info_set(n, (0..n).filter(|&i| mask[i]))?
                .rate_matched(cut(stored.e)?.order(order))?
                .with_frozen_values(&values)?;
            if let Some(pattern) = &stored.pattern {
                code = code.with_pattern(pattern.iter().copied())?;
            }
            if let Some([polynomial, init, xor]) = self.crc {
                code = code.with_crc(Crc::new(polynomial)?.init(init)?.xor(xor)?)?;
            }
            Ok(if systematic {
                code
            } else {
                code.non_systematic()
            })
        };
        self.codes
            .iter()
            .map(code)
            .collect::<polargen::Result<_>>()
            .unwrap()
    }

    /// The number of bits in an input frame.
    pub fn in_bits(&self, case: &TestCase, code: usize) -> usize {
        let degree = self
            .crc
            .map_or(0, |[polynomial, ..]| polynomial.ilog2() as usize);
        let code = &self.codes[code];
        match (case.packed, code.is_bit_reversed || code.is_punctured) {
            (true, _) => code.k() - degree,
            (false, true) => code.mask.len(),
            (false, false) => code.e,
        }
    }

    pub fn in_beats(&self, case: &TestCase, code: usize) -> usize {
        self.in_bits(case, code).div_ceil(case.width())
    }

    /// The fewest cycles that a frame can take, which is the largest of its input beats, its output beats, its rows and
    /// the words that are stored and sent.
    pub fn min_cycles(&self, case: &TestCase, code: usize) -> usize {
        let (mask, sent) = (&self.codes[code].mask, self.codes[code].sent().len());
        let is_mixed = |row: &&[bool]| {
            case.core == polargen::Core::Paper && case.systematic && row.first() != row.last()
        };
        let rows = mask.len().div_ceil(case.p) + mask.chunks(case.p).filter(is_mixed).count();
        let words = match case.core {
            polargen::Core::Unrolled => 1,
            _ => self.codes[code]
                .stored_words(case.p)
                .max(sent.div_ceil(case.p)),
        };
        (rows.max(words).max(self.in_beats(case, code))).max(sent.div_ceil(case.width()))
    }

    /// Where bit j of a word lies in `tdata`.
    fn lane(&self, j: usize) -> usize {
        if self.msb_first {
            j / 8 * 8 + 7 - j % 8
        } else {
            j
        }
    }

    /// Like [`TestCase::expected_output`], but the count is of all malformed frames.
    pub fn expected_output(
        &self,
        case: &TestCase,
        mut input: &[AxisBeat],
    ) -> (Vec<AxisBeat>, usize) {
        let (mut output, mut malformed) = (Vec::new(), 0);
        while let Some(first) = input.first() {
            let is_known = first.dest < self.codes.len();
            let code = if is_known { first.dest } else { 0 };
            let full = self.in_beats(case, code);
            let ends = |&i: &usize| input[i].last || (self.bus.is_none() && i + 1 == full);
            let Some(end) = (0..input.len()).find(ends) else {
                break;
            };
            let (frame, rest) = input.split_at(end + 1);
            input = rest;

            let kept = frame[end].keep.iter().filter(|&&kept| kept).count();
            let sent = if self.bus.is_some() {
                end * case.width() + 8 * kept
            } else {
                frame.len() * case.p
            };
            let is_kept = frame.iter().flat_map(|beat| &beat.keep);
            let (due, lanes) = (self.in_bits(case, code).div_ceil(8), first.keep.len());
            let has_null = is_kept.clone().take(due).any(|&kept| !kept);
            let has_extra_bytes = is_kept.skip(full * lanes).any(|&kept| kept);
            let is_short = sent < self.in_bits(case, code);
            malformed += usize::from(!is_known || is_short || has_null || has_extra_bytes);
            let bit = |place: usize| {
                place < sent && frame[place / case.width()].data[self.lane(place % case.width())]
            };
            let received: Vec<bool> = (0..full * case.width()).map(bit).collect();
            let bits = case.words(&received).concat();
            let codeword = self.encode(case, code, &bits[..self.in_bits(case, code)]);
            output.extend(codeword.into_iter().map(|beat| AxisBeat {
                id: first.id,
                ..beat
            }));
        }
        (output, malformed)
    }

    fn encode(&self, case: &TestCase, code: usize, given: &[bool]) -> Vec<AxisBeat> {
        let LinkCode { mask, frozen, .. } = &self.codes[code];
        let check = self
            .crc
            .map(|crc| check_bits(crc, given))
            .unwrap_or_default();
        let mut bits = given.iter().chain(&check).copied();
        let known = |i: usize| {
            if mask[i] || !case.packed {
                bits.next() == Some(true)
            } else {
                frozen[i]
            }
        };
        let known: Vec<bool> = (0..mask.len()).map(known).collect();
        let x_is_known: Vec<bool> = mask.iter().map(|&info| info && case.systematic).collect();
        let (x, u) = solve(&x_is_known, &known);
        let x = Vec::from_iter(self.codes[code].sent().into_iter().map(|index| x[index]));
        let e = x.len();

        let (width, beats) = (case.width(), e.div_ceil(case.width()));
        let words = |bits: &[bool]| {
            let place = |i: usize| i / width * width + self.lane(i % width);
            case.words(
                &(0..beats * width)
                    .map(|i| place(i) < e && bits[place(i)])
                    .collect::<Vec<_>>(),
            )
        };
        let u = if case.emit_u { u } else { vec![false; e] };
        let beat = |(number, (data, user))| AxisBeat {
            data,
            user,
            keep: (0..self.bus.unwrap_or(0) / 8)
                .map(|byte| number * width + 8 * byte < e)
                .collect(),
            dest: code,
            id: 0,
            last: number + 1 == beats,
        };
        words(&x)
            .into_iter()
            .zip(words(&u))
            .enumerate()
            .map(beat)
            .collect()
    }
}

impl std::fmt::Display for LinkConfig {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let sizes: Vec<_> = self.codes.iter().map(|code| (code.e, code.k())).collect();
        for code in self
            .codes
            .iter()
            .filter(|code| !code.sent().into_iter().eq(0..code.e))
        {
            write!(f, "sent={:?} ", code.sent())?;
        }
        write!(
            f,
            "(E, K)={sizes:?} crc={:x?} bus={:?} msb-first={}",
            self.crc, self.bus, self.msb_first
        )
    }
}
