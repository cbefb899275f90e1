//! The definition of a correct codeword. It only checks a result, and shares no code with the model.

use polargen_codes::code::crc::Crc;

use crate::form::Form;

/// The known bits of a frame, which its codeword must agree with.
pub struct Claim {
    /// For each index of the mother code, the bit of x or of u that is known before encoding.
    pub known: Vec<Form>,
    pub x_is_known: Vec<bool>,
}

/// A wrong output bit, with the XOR of its value and the correct one.
pub struct Flaw {
    pub vector: &'static str,
    pub index: usize,
    pub difference: Form,
}

impl Claim {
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
