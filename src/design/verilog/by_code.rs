//! A constant of a stage that may differ from code to code. The template `by_code` declares it.

use serde::Serialize;

#[derive(Debug, Serialize)]
pub(crate) struct ByCode {
    name: &'static str,
    about: &'static str,
    pub(crate) width: usize,
    /// Each value, with the codes that have it. Code 0's is last, and so the default.
    cases: Vec<Case>,
}

#[derive(Debug, Serialize)]
struct Case {
    codes: Vec<usize>,
    value: String,
}

impl ByCode {
    /// A count for each code.
    pub(crate) fn number(
        name: &'static str,
        about: &'static str,
        width: usize,
        values: impl Iterator<Item = usize>,
    ) -> Self {
        Self::new(name, about, width, values.map(|value| value.to_string()))
    }

    /// A pattern of bits for each code, the lowest first.
    pub(crate) fn bits(
        name: &'static str,
        about: &'static str,
        values: impl Iterator<Item = Vec<bool>>,
    ) -> Self {
        let values: Vec<Vec<bool>> = values.collect();
        Self::new(
            name,
            about,
            values[0].len(),
            values.iter().map(|bits| super::hex(bits)),
        )
    }

    /// Its value in Verilog. With several codes, the signal `number` has that of the frame's code.
    pub(crate) fn of(&self, number: &str) -> String {
        let codes: usize = self.cases.iter().map(|case| case.codes.len()).sum();
        match codes {
            1 => self.name.to_owned(),
            _ => format!("{}({number})", self.name),
        }
    }

    fn new(
        name: &'static str,
        about: &'static str,
        width: usize,
        values: impl Iterator<Item = String>,
    ) -> Self {
        let mut cases: Vec<Case> = Vec::new();
        for (code, value) in values.enumerate() {
            match cases.iter_mut().find(|case| case.value == value) {
                Some(case) => case.codes.push(code),
                None => cases.push(Case {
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
            cases,
        }
    }
}
