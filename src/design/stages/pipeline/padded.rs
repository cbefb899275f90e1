//! A code in whole rows, as the code table and the placer see it.

use polargen_codes::code::Code;

use crate::options::Input;

pub(super) struct PaddedCode {
    pub(super) mask: Vec<bool>,
    /// The frozen values in their positions, or all zeros if they come from the stream.
    pub(super) frozen: Vec<bool>,
}

impl PaddedCode {
    /// A code that is shorter than a word of `p` bits is treated as a shortened code of one word.
    pub(super) fn new(code: &Code, p: usize, form: Input) -> Self {
        let mut mask = code.mask().to_vec();
        mask.resize(code.n().max(p), false);
        let mut values = code.frozen_values().iter();
        let bit = |&info: &bool| form == Input::Packed && !info && values.next() == Some(&true);
        Self {
            frozen: mask.iter().map(bit).collect(),
            mask,
        }
    }

    pub(super) fn k(&self) -> usize {
        self.mask.iter().filter(|&&info| info).count()
    }
}
