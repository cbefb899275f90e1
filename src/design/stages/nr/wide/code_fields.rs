//! The description of one code block's code, which passes from the module `search` to the rows of u.

use serde::Serialize;

use crate::design::stages::nr::NrBuild;
use crate::design::verilog::{connection, lines_of, range};

#[derive(Serialize)]
struct CodeField {
    name: &'static str,
    about: &'static str,
    width: usize,
    range: String,
}

#[derive(Serialize)]
pub(super) struct CodeFields {
    code_fields: Vec<CodeField>,
    code_bits: usize,
    /// The lines of the concatenations of all fields: as the rows use them, and as the search gives them.
    code_names: Vec<String>,
    found_names: Vec<String>,
    found_connections: Vec<String>,
    mask_connections: Vec<String>,
}

impl CodeFields {
    pub(super) fn new(build: &NrBuild) -> Self {
        let (log_n, if_uplink) = (build.datapath.log_n, usize::from(build.nr.uplink));
        let fields = [
            ("length", log_n - 5, "the high bits of N - 1"),
            ("first_end", log_n, "the end of the first range"),
            ("second_start", log_n, "the start of the second range"),
            ("second_end", log_n, "its end"),
            (
                "shortens",
                1,
                "the indices outside the ranges are pre-frozen, and not those inside",
            ),
            (
                "threshold",
                log_n,
                "the rank of the least reliable index with a bit of c",
            ),
            ("has_parity", if_uplink, "there are parity-check bits"),
            (
                "set_threshold",
                8 * if_uplink,
                "if so, the rank of the least reliable one",
            ),
            (
                "parity_by_weight",
                2 * if_uplink,
                "one lies at index 252 (bit 1) or 248 (bit 0)",
            ),
            (
                "block_end",
                8,
                "the position in the buffer after the last bit of the code block",
            ),
        ];
        let fields = fields.into_iter().filter(|field| field.1 > 0);
        let code_fields = Vec::from_iter(fields.map(|(name, width, about)| CodeField {
            name,
            about,
            width,
            range: if name == "length" {
                format!("[{}:5] ", log_n - 1)
            } else {
                range(width)
            },
        }));
        let names = || code_fields.iter().map(|field| field.name);
        Self {
            code_bits: code_fields.iter().map(|field| field.width).sum(),
            code_names: lines_of(names().map(String::from)),
            found_names: lines_of(names().map(|name| format!("found_{name}"))),
            found_connections: lines_of(
                names().map(|name| connection(name, format!("found_{name}"))),
            ),
            mask_connections: lines_of(
                names()
                    .filter(|&name| name != "block_end")
                    .map(|name| connection(name, name)),
            ),
            code_fields,
        }
    }
}
