//! The definition of a correct codeword. It only checks a result, and shares no code with the model.

use polargen_codes::code::crc::Crc;
use polargen_codes::{Code, CodewordOrder};

use crate::form::Form;

/// The known bits of a frame, which its codeword must agree with.
pub struct Claim {
    /// For each index of the mother code, the bit of x or of u that is known before encoding.
    known: Vec<Form>,
    x_is_known: Vec<bool>,
}

/// A wrong output bit, with the XOR of its value and the correct one.
pub struct Flaw {
    pub vector: &'static str,
    pub index: usize,
    pub difference: Form,
}

impl Claim {
    pub fn new(known: Vec<Form>, x_is_known: Vec<bool>) -> Self {
        Self { known, x_is_known }
    }

    /// The claim that the output is exactly these bits.
    pub fn of_bits(mut bits: Vec<Form>) -> Self {
        bits.resize(bits.len().next_power_of_two(), Form::default());
        let x_is_known = vec![true; bits.len()];
        Self::new(bits, x_is_known)
    }

    /// The claim that the output has these indices of x, in this order.
    ///
    /// Such an output may lack bits of x, so the definition cannot be applied to it. Instead x is worked out here, and
    /// is used only if it passes the definition itself.
    pub fn sending(self, indices: &[usize]) -> Self {
        let x = solved(&self.known, &self.x_is_known);
        assert!(self.flaw(&x, &[]).is_none(), "x must meet the definition");
        Self::of_bits(indices.iter().map(|&index| x[index].clone()).collect())
    }

    /// Finds a wrong bit in the outputs `x` and `u`. They include their padding, which must be zeros. `u` is empty for
    /// an encoder that does not output it.
    pub fn flaw(&self, x: &[Form], u: &[Form]) -> Option<Flaw> {
        // G is its own inverse, so u = x·G: u_i is the XOR of every x_j whose j has all the one-bits of i.
        let mut u_of_x = x.to_vec();
        u_of_x.resize(self.known.len(), Form::default());
        for bit in (0..self.known.len().ilog2()).map(|layer| 1 << layer) {
            for index in (0..self.known.len()).filter(|index| index & bit == 0) {
                u_of_x[index] = u_of_x[index].xor(&u_of_x[index | bit]);
            }
        }

        // u_i depends only on the bits of x from i up, so the highest index that fails is that of a wrong bit.
        let of_x = (0..x.len())
            .rev()
            .map(|index| match self.x_is_known.get(index) {
                Some(true) => ("x", index, x[index].xor(&self.known[index])),
                Some(false) => ("x", index, u_of_x[index].xor(&self.known[index])),
                None => ("x", index, x[index].clone()),
            });
        let zero = Form::default();
        let of_u = (0..u.len())
            .map(|index| ("u", index, u[index].xor(u_of_x.get(index).unwrap_or(&zero))));
        let (vector, index, difference) = of_x.chain(of_u).find(|flaw| flaw.2 != zero)?;
        Some(Flaw {
            vector,
            index,
            difference,
        })
    }
}

/// x = (x' ⊕ x'', x''), where x' and x'' are the transforms of the halves of u.
fn solved(known: &[Form], x_is_known: &[bool]) -> Vec<Form> {
    let half = known.len() / 2;
    if half == 0 {
        return known.to_vec();
    }
    let upper = solved(&known[half..], &x_is_known[half..]);
    let of_lower = |i: usize| match x_is_known[i] {
        true => known[i].xor(&upper[i]),
        false => known[i].clone(),
    };
    let lower = solved(
        &Vec::from_iter((0..half).map(of_lower)),
        &x_is_known[..half],
    );
    let sums = Vec::from_iter(lower.iter().zip(&upper).map(|(one, other)| one.xor(other)));
    [sums, upper].concat()
}

/// The indices of x that are sent, by the steps of the definition: the order, then the length, then the pattern.
pub fn sent_indices(code: &Code) -> Vec<usize> {
    let (n, rate_matching) = (code.n(), code.rate_matching());
    let mut indices = Vec::from_iter(0..n);
    if rate_matching.codeword_order() == CodewordOrder::BitReversed {
        indices.sort_by_key(|index| index.reverse_bits());
    }
    if rate_matching.is_punctured() {
        indices.drain(..n - rate_matching.e());
    }
    indices.truncate(rate_matching.e());
    match code.pattern() {
        Some(pattern) => pattern.iter().map(|&position| indices[position]).collect(),
        None => indices,
    }
}

/// The CRC by its definition: the remainder of message·D^L. The start value is added to the first bits of the dividend,
/// and the final XOR to the result.
pub fn check_bits(crc: Crc, message: &[Form]) -> Vec<Form> {
    let (degree, [polynomial, init, xor]) = (crc.degree(), crc.values());
    let is_set = |value: u64, from_top: usize| value >> (degree - 1 - from_top) & 1 == 1;
    let mut rest = [message, &vec![Form::default(); degree]].concat();
    for (place, bit) in rest[..degree].iter_mut().enumerate() {
        *bit = bit.xor(&Form::Constant(is_set(init, place)));
    }
    for lead in 0..message.len() {
        let bit = std::mem::take(&mut rest[lead]);
        for place in (0..degree).filter(|&place| is_set(polynomial, place)) {
            rest[lead + 1 + place] = rest[lead + 1 + place].xor(&bit);
        }
    }
    let finished =
        |place: usize| rest[message.len() + place].xor(&Form::Constant(is_set(xor, place)));
    (0..degree).map(finished).collect()
}
