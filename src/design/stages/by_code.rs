//! A constant of a stage that may differ from code to code. The template `by_code` declares it.

use serde::Serialize;

use crate::design::verilog::{bits_to_count, hex};

#[derive(Debug, Serialize)]
pub(super) struct ByCode {
    name: &'static str,
    about: &'static str,
    pub(super) width: usize,
    /// With several codes it is a function of the code's number, which has this width. With one code it is 0.
    number_bits: usize,
    /// Each value, with the codes that have it. That of code 0 comes last, as the default.
    cases: Vec<CodeCase>,
}

#[derive(Debug, Serialize)]
struct CodeCase {
    codes: Vec<usize>,
    value: String,
}

impl ByCode {
    /// A count for each code.
    pub(super) fn number(
        name: &'static str,
        about: &'static str,
        width: usize,
        values: impl Iterator<Item = usize>,
    ) -> Self {
        Self::new(
            name,
            about,
            width,
            values.map(|value| value.to_string()).collect(),
        )
    }

    /// A pattern of bits for each code, the lowest bit first.
    pub(super) fn bits(
        name: &'static str,
        about: &'static str,
        values: impl Iterator<Item = Vec<bool>>,
    ) -> Self {
        let values: Vec<Vec<bool>> = values.collect();
        Self::new(
            name,
            about,
            values[0].len(),
            values.iter().map(|bits| hex(bits)).collect(),
        )
    }

    /// Its value in Verilog. With several codes, the signal `number` holds the number of the frame's code.
    pub(super) fn of(&self, number: &str) -> String {
        match self.number_bits {
            0 => self.name.to_owned(),
            _ => format!("{}({number})", self.name),
        }
    }

    fn new(name: &'static str, about: &'static str, width: usize, values: Vec<String>) -> Self {
        let number_bits = if values.len() > 1 {
            bits_to_count(values.len())
        } else {
            0
        };
        let mut cases: Vec<CodeCase> = Vec::new();
        for (code, value) in values.into_iter().enumerate() {
            match cases.iter_mut().find(|case| case.value == value) {
                Some(case) => case.codes.push(code),
                None => cases.push(CodeCase {
                    codes: vec![code],
                    value,
                }),
            }
        }
        cases.rotate_left(1);
        Self {
            name,
            about,
            width,
            number_bits,
            cases,
        }
    }
}
