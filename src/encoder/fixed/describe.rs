//! An encoder of fixed codes, in words.

use polargen_codes::code::Code;

use crate::design::Design;
use crate::encoder::code_page::CodePage;
use crate::encoder::wording::{self, beats, size, source, span};
use crate::options::Input;

pub(super) fn page<'a>(design: &'a Design, codes: &'a [Code]) -> CodePage<'a> {
    let (first, input_beats) = (&codes[0], beats(design, &design.input));
    let input = match design.settings.input {
        Input::Packed => format!(
            "packed: {}, in {input_beats}",
            span(design.input.bits.iter().copied(), "message bit")
        ),
        Input::Aligned => format!(
            "aligned: message bits and frozen values in their {} positions, in {input_beats}",
            if first.rate_matching().u_bits() < first.n() {
                "E"
            } else {
                "N"
            }
        ),
    };
    let page = CodePage {
        design,
        codes,
        short_size: size(first),
        which_code: size(first),
        set_rows: vec![("set", source(first))],
        input,
        output: wording::output(design, codes, ""),
        example: None,
        speed_scope: [String::new(), String::new()],
        throughput_scope: "",
        whose_set: "The information set",
        port_meanings: &[],
        implied_options: &[],
    };
    if codes.len() == 1 {
        return page;
    }
    let row = |(number, code): (usize, &Code)| {
        (
            "",
            format!("{number}: {}, from {}", size(code), source(code)),
        )
    };
    CodePage {
        short_size: format!("one of {} selected by s_axis_tdest", codes.len()),
        which_code: format!(
            "One of [{} codes](#the-code), selected for each frame",
            codes.len()
        ),
        set_rows: codes.iter().enumerate().map(row).collect(),
        example: Some("code 0".to_owned()),
        speed_scope: [String::new(), " for code 0".to_owned()],
        ..page
    }
}
