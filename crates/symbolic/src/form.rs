//! The value of a signal for all messages at once: a constant plus a set of variables, over GF(2).

use std::rc::Rc;

/// A bit set of variables, which is never empty. The variables of one frame have adjacent numbers, so only the words
/// from the first nonzero one to the last are stored.
#[derive(Debug, PartialEq)]
pub struct VariableSet {
    first_word: usize,
    words: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Constant(bool),
    Affine(Rc<VariableSet>, bool),
    /// Any value at all, such as that of a register at power-up.
    Unknown,
}

impl Default for Form {
    fn default() -> Self {
        Self::Constant(false)
    }
}

impl Form {
    pub fn variable(number: usize) -> Self {
        let words = vec![1 << (number % 64)];
        Self::Affine(
            Rc::new(VariableSet {
                first_word: number / 64,
                words,
            }),
            false,
        )
    }

    pub fn not(&self) -> Self {
        self.xor(&Self::Constant(true))
    }

    #[inline]
    pub fn xor(&self, other: &Self) -> Self {
        use Form::{Affine, Constant, Unknown};
        match (self, other) {
            (Constant(a), Constant(b)) => Constant(a ^ b),
            (Unknown, _) | (_, Unknown) => Unknown,
            (Affine(set, a), Constant(b)) | (Constant(b), Affine(set, a)) => {
                Affine(set.clone(), a ^ b)
            }
            (Affine(one, a), Affine(other, b)) => match one.sum(other) {
                Some(set) => Affine(Rc::new(set), a ^ b),
                None => Constant(a ^ b),
            },
        }
    }

    /// Its variables, ascending.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        let (first, words) = match self {
            Self::Affine(set, _) => (set.first_word, &set.words[..]),
            _ => (0, &[][..]),
        };
        let ones = |(place, &word): (usize, &u64)| {
            (0..64)
                .filter(move |bit| word >> bit & 1 == 1)
                .map(move |bit| 64 * place + bit)
        };
        (first..)
            .zip(words)
            .filter(|(_, word)| **word != 0)
            .flat_map(ones)
    }

    /// Its value where every variable is 0.
    pub fn constant(&self) -> bool {
        matches!(self, Self::Constant(true) | Self::Affine(_, true))
    }

    pub fn value(&self, values: &[bool]) -> bool {
        self.variables()
            .fold(self.constant(), |sum, variable| sum ^ values[variable])
    }
}

impl VariableSet {
    /// The variables that are in exactly one of the two sets, if there are any.
    fn sum(&self, other: &Self) -> Option<Self> {
        let first = self.first_word.min(other.first_word);
        let end = (self.first_word + self.words.len()).max(other.first_word + other.words.len());
        let mut words = vec![0; end - first];
        for set in [self, other] {
            let window = words[set.first_word - first..].iter_mut();
            window
                .zip(&set.words)
                .for_each(|(word, added)| *word ^= added);
        }
        words.truncate(words.iter().rposition(|&word| word != 0)? + 1);
        let empty = words.iter().position(|&word| word != 0)?;
        words.drain(..empty);
        Some(Self {
            first_word: first + empty,
            words,
        })
    }
}
