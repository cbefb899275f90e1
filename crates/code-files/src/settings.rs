//! Settings that a file states beside its lists, such as `"index_base": 1`, and that affect how the lists are read.

use super::options::{IndexBase, ReadOptions};
use polargen_files::text::quote;

const LENGTHS: [&str; 6] = [
    "n",
    "length",
    "len",
    "block_length",
    "code_length",
    "blocklength",
];
/// Parts of the words that say that a list is not in the usual order.
const REORDERINGS: [&str; 8] = [
    "revers", "bitrev", "invert", "endian", "msb", "offset", "permut", "flip",
];
const MAX_KEPT: usize = 64;

#[derive(Debug, Default)]
pub(super) struct FileSettings {
    base: Option<IndexBase>,
    pub(super) radix: Option<u32>,
    /// Each stated N and K, with its line.
    lengths: Vec<(usize, usize)>,
    dimensions: Vec<(usize, usize)>,
    pub(super) warnings: Vec<String>,
}

/// Whether `name` is that of N or K, whose value is never a list.
pub(super) fn is_size(name: &str) -> bool {
    let name = name.to_lowercase();
    name == "k" || LENGTHS.contains(&name.as_str())
}

impl FileSettings {
    /// Records `name = value`. It returns true if that is a setting, which then cannot also be a list.
    pub(super) fn note(&mut self, name: &str, value: &str, line: usize) -> bool {
        let (key, word) = (
            name.to_lowercase(),
            value.trim_matches(['"', '\'']).to_lowercase(),
        );
        let is_off = ["0", "false", "no", "none", "null", "off"].contains(&word.as_str());
        let is_on = ["1", "true", "yes", "on"].contains(&word.as_str());
        let number = word.parse::<usize>().ok();
        let reorders = |text: &str| REORDERINGS.iter().any(|part| text.contains(part));
        if is_size(name) {
            let sizes = if key == "k" {
                &mut self.dimensions
            } else {
                &mut self.lengths
            };
            sizes.extend(
                number
                    .filter(|_| sizes.len() < MAX_KEPT)
                    .map(|size| (size, line)),
            );
        } else if key.contains("base") && (is_on || is_off) {
            let counts_from_one = is_on != (key.contains("zero") || key.contains('0'));
            self.base = Some(if counts_from_one {
                IndexBase::One
            } else {
                IndexBase::Zero
            });
        } else if key.ends_with("radix") && matches!(number, Some(2 | 8 | 10 | 16)) {
            self.radix = number.map(|radix| radix as u32);
        } else if key.ends_with("radix") || (reorders(&key) && !is_off) || reorders(&word) {
            if self.warnings.len() < MAX_KEPT {
                self.warnings.push(format!(
                    "line {line} has {}, which was ignored; \
                     check that the list was read as you mean it",
                    quote(&format!("{name} = {value}"))
                ));
            }
        } else {
            return false;
        }
        true
    }

    /// Adds the index base that the file states to the user's options.
    pub(super) fn complete<'a>(&self, options: &ReadOptions<'a>) -> ReadOptions<'a> {
        ReadOptions {
            stated_base: self.base,
            ..*options
        }
    }

    /// Warnings for a set of K indices at length N, if the file states other sizes.
    pub(super) fn size_warnings(
        &self,
        options: &ReadOptions,
        k: usize,
    ) -> impl Iterator<Item = String> {
        let (n, e) = (options.n, options.e());
        // A key `length` may also count the list.
        let checks = [
            ("N", n, &self.lengths, [n, e, k, n - k]),
            ("K", k, &self.dimensions, [k; 4]),
        ];
        checks
            .into_iter()
            .filter_map(|(letter, size, stated, allowed)| {
                let (value, line) = stated.first()?;
                let agrees = stated.iter().any(|(value, _)| allowed.contains(value));
                (!agrees).then(|| {
                    format!(
                        "line {line} gives {letter} as {value}, but the code has {letter} = {size}"
                    )
                })
            })
    }
}
