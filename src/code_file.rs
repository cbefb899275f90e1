//! Reads a code from another tool's file, as `--info-set`, `--frozen-set`, `--reliability`, `--frozen-values` and
//! `--pattern` do.
//!
//! A [`CodeFile`] is a path, with any options that say how to read it. Each of its `read_` methods gives a
//! [`LoadedCode`]: the code, together with the notes and warnings that the command line would print. Nothing is printed
//! here. The format is detected, and `docs/code-files.md` lists the formats.
//!
//! ```
//! use polargen::code_file::{CodeFile, IndexBase};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("frozen.m");
//! std::fs::write(&path, "frozen = [1 2 3 5];")?;
//! let loaded = CodeFile::new(&path).index_base(IndexBase::One).read_frozen_set(8)?;
//! for warning in &loaded.warnings {
//!     eprintln!("warning: {warning}");
//! }
//! assert_eq!(loaded.code.info_set(), [3, 5, 6, 7]);
//! assert!(loaded.notes[0].contains("a 1-based list of 4 frozen indices"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Errors and warnings name the options of the command line. The method for an option has the same name, so the advice
//! "give --index-base 1" means [`CodeFile::index_base`].

use std::path::PathBuf;

pub use polargen_code_files::{IndexBase, Radix, ReliabilityOrder};
use polargen_code_files::{ListFile, ReadOptions, Reading, SetRole, length_option};
use polargen_codes::code::construct::Recipe;
use polargen_codes::code::recovery::Recovery;
use polargen_codes::code::{Length, Source};
use polargen_codes::error::refuse;

use crate::{Code, CodewordOrder, Error, RateMatching, Result};

/// A file that holds a code, and the options for reading it. What no option states is detected from the content.
///
/// The `length` that the `read_` methods take is that of a codeword. A power of two has the meaning of `--n`, and any
/// other length gives a shortened code, as `--shorten-to` does, unless [`CodeFile::punctured`] is set.
#[derive(Clone, Debug)]
#[must_use]
pub struct CodeFile {
    pub(crate) path: PathBuf,
    pub(crate) k: Option<usize>,
    pub(crate) index_base: Option<IndexBase>,
    pub(crate) reliability_order: Option<ReliabilityOrder>,
    pub(crate) radix: Option<Radix>,
    pub(crate) list_names: Vec<String>,
    pub(crate) mask_word_bits: Option<usize>,
    pub(crate) is_bit_reversed: bool,
    pub(crate) is_punctured: bool,
    pub(crate) codeword_order: CodewordOrder,
    /// Whether `index_base` is meant for a pattern too.
    pub(crate) is_base_shared: bool,
}

/// A code that was read from a file, and what its user should be told. The wording may change between releases.
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct LoadedCode {
    /// The code. It remembers the file's name, which a bundle's manifest and datasheet state.
    pub code: Code,
    /// How the file was read, such as its format and index base. Each note is one line.
    pub notes: Vec<String>,
    /// Signs that the file was meant in another way, such as a set that looks inverted. Each warning is one line.
    pub warnings: Vec<String>,
}

impl CodeFile {
    /// Names the file. It is not opened until one of the `read_` methods is called.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            k: None,
            index_base: None,
            reliability_order: None,
            radix: None,
            list_names: Vec::new(),
            mask_word_bits: None,
            is_bit_reversed: false,
            is_punctured: false,
            codeword_order: CodewordOrder::Natural,
            is_base_shared: false,
        }
    }

    /// Sets K, which includes any CRC. A set must agree with it, and a sequence gives its K most reliable indices.
    pub fn k(mut self, k: usize) -> Self {
        self.k = Some(k);
        self
    }

    /// States whether the file counts its indices from 0 or from 1.
    pub fn index_base(mut self, index_base: IndexBase) -> Self {
        self.index_base = Some(index_base);
        self
    }

    /// States the direction of a reliability sequence. It cannot be used with a set.
    pub fn reliability_order(mut self, order: ReliabilityOrder) -> Self {
        self.reliability_order = Some(order);
        self
    }

    /// States the radix of the numbers that have no prefix.
    pub fn radix(mut self, radix: Radix) -> Self {
        self.radix = Some(radix);
        self
    }

    /// Names the list to take from a file that has several. After several calls, the named list that fits is read.
    pub fn list_name(mut self, name: impl Into<String>) -> Self {
        self.list_names.push(name.into());
        self
    }

    /// States that a set is a mask in words of `bits` bits, in which index i is bit i mod `bits` of word i div `bits`.
    /// It cannot be used with a reliability sequence.
    pub fn mask_word_bits(mut self, bits: usize) -> Self {
        self.mask_word_bits = Some(bits);
        self
    }

    /// Reverses the bits of each index in the file, before any shortening.
    pub fn bit_reversed(mut self, bit_reversed: bool) -> Self {
        self.is_bit_reversed = bit_reversed;
        self
    }

    /// Punctures the code to its length, as `--puncture-to` does, where it would otherwise be shortened.
    pub fn punctured(mut self, punctured: bool) -> Self {
        self.is_punctured = punctured;
        self
    }

    /// Sets the order of the codeword, which also decides the indices that shortening or puncturing drops.
    pub fn codeword_order(mut self, order: CodewordOrder) -> Self {
        self.codeword_order = order;
        self
    }

    /// Reads the file as the information set: a list of indices, or a mask in which 1 marks an information index.
    pub fn read_info_set(&self, length: usize) -> Result<LoadedCode> {
        self.read_set(SetRole::Information, length)
    }

    /// Reads the file as the frozen set: a list of indices, or a mask in which 1 marks a frozen index.
    pub fn read_frozen_set(&self, length: usize) -> Result<LoadedCode> {
        self.read_set(SetRole::Frozen, length)
    }

    /// Reads the file as a reliability sequence, and takes its K most reliable indices that are not dropped.
    /// Without [`Self::k`], K is half of `length`.
    pub fn read_reliability(&self, length: usize) -> Result<LoadedCode> {
        let (recipe, options) = self.checked_options(length)?;
        if self.mask_word_bits.is_some() {
            refuse!("--mask-word-bits cannot be used with --reliability; remove it");
        }
        let sequence = ListFile::open(&self.path)?.sequence(&options)?;
        loaded(sequence, |ranking| {
            Ok(self.with_source(recipe.best_of(ranking)?, "--reliability"))
        })
    }

    /// Reads the file as the values of u at the frozen indices of `code`, in ascending order, and gives `code` with
    /// those values. The code may come from anywhere. Of the options, only [`Self::list_name`] applies.
    pub fn read_frozen_values(&self, code: Code) -> Result<LoadedCode> {
        let (n, e, k) = (code.n(), code.rate_matching().e(), code.k());
        if k == e {
            refuse!(
                "--frozen-values cannot be used with K = {k}, where no index is frozen; remove it"
            );
        }
        let values = ListFile::open(&self.path)?.frozen_values([e - k, n - k], &self.list_names)?;
        loaded(values, |values| code.with_frozen_values(&values))
    }

    /// Reads the file as a pattern, and gives `code` [with that pattern](Code::with_pattern). Of the options, only
    /// [`Self::index_base`], [`Self::radix`] and [`Self::list_name`] apply. The last stands for `--pattern-name` here.
    ///
    /// There is a warning if the message cannot be recovered from the bits that the pattern sends.
    pub fn read_pattern(&self, code: Code) -> Result<LoadedCode> {
        let mut loaded = self.read_unchecked_pattern(code)?;
        loaded.warnings.extend(self.recovery_warning(&loaded.code));
        Ok(loaded)
    }

    /// The same without that warning, for a code whose information set is not final.
    pub(crate) fn read_unchecked_pattern(&self, code: Code) -> Result<LoadedCode> {
        let options = ReadOptions {
            n: code.rate_matching().e(),
            base: self.index_base,
            radix: self.radix,
            names: &self.list_names,
            ..ReadOptions::default()
        };
        let pattern = ListFile::open(&self.path)?.pattern(&options)?;
        loaded(pattern, |positions| code.with_pattern(positions))
    }

    pub(crate) fn recovery_warning(&self, code: &Code) -> Option<String> {
        let verdict = match Recovery::of(code) {
            Recovery::Certain => return None,
            Recovery::Impossible => {
                "the message cannot be recovered from the bits that this pattern sends, even with no noise"
            }
            Recovery::Doubtful => {
                "successive cancellation cannot recover the message from the bits that this pattern sends, even with no noise"
            }
        };
        Some(format!(
            "{}: {verdict}; send more positions, lower --k, or choose a set that suits the missing bits",
            self.path.display()
        ))
    }

    fn read_set(&self, role: SetRole, e: usize) -> Result<LoadedCode> {
        let ((_, options), option) = (self.checked_options(e)?, role.option());
        if self.reliability_order.is_some() {
            refuse!("--reliability-order cannot be used with {option}; remove it");
        }
        loaded(
            ListFile::open(&self.path)?.set(role, &options)?,
            |info_set| {
                let mut code = Code::from_info_set(options.n, info_set)?;
                if self.is_bit_reversed {
                    code = code.bit_reversed();
                }
                let rate_matching = self.rate_matching(e)?;
                match code.rate_matched(rate_matching) {
                    Ok(code) => Ok(self.with_source(code, option)),
                    Err(error) => refuse!(
                        "{option} {}: {error}; {} needs a set without those indices, or a sequence with \
                         --reliability in place of {option}",
                        self.path.display(),
                        length_option(rate_matching)
                    ),
                }
            },
        )
    }

    fn rate_matching(&self, e: usize) -> Result<RateMatching> {
        rate_matching(e, self.is_punctured, self.codeword_order)
    }

    fn checked_options(&self, e: usize) -> Result<(Recipe, ReadOptions<'_>)> {
        let rate_matching = self.rate_matching(e)?;
        let recipe = recipe(rate_matching, self.k, self.is_bit_reversed)?;
        let (n, max) = (e.next_power_of_two(), Length::MAX);
        if let Some(bits) = self.mask_word_bits.filter(|bits| !(1..=max).contains(bits)) {
            refuse!("--mask-word-bits {bits} is out of range; it goes from 1 to {max}");
        }
        let options = ReadOptions {
            n,
            rate_matching: Some(rate_matching),
            k: self.k,
            base: self.index_base,
            is_base_shared: self.is_base_shared,
            stated_base: None,
            order: self.reliability_order,
            radix: self.radix,
            word_bits: self.mask_word_bits,
            names: &self.list_names,
            is_bit_reversed: self.is_bit_reversed,
        };
        Ok((recipe, options))
    }

    /// Records that `option` read the information set from this file.
    fn with_source(&self, mut code: Code, option: &str) -> Code {
        let name = self.path.file_name().unwrap_or_default();
        let source = Source::Imported {
            how: option.to_owned(),
            from: name.to_string_lossy().into_owned(),
            is_unverified: false,
        };
        code.set_source(source, self.is_bit_reversed);
        code
    }
}

pub(crate) fn rate_matching(
    e: usize,
    is_punctured: bool,
    order: CodewordOrder,
) -> Result<RateMatching> {
    let cut = if is_punctured {
        RateMatching::punctured
    } else {
        RateMatching::shortened
    };
    Ok(cut(e)?.order(order))
}

/// Checks `--k`, whose default is half of the length.
pub(crate) fn recipe(
    rate_matching: RateMatching,
    k: Option<usize>,
    is_bit_reversed: bool,
) -> Result<Recipe> {
    Recipe::given_as(
        "--k",
        rate_matching,
        k.unwrap_or(rate_matching.e() / 2),
        is_bit_reversed,
    )
}

/// Makes a code of what was read. If that fails, the error takes the note and the warnings, which may show the cause.
fn loaded<T>(reading: Reading<T>, make: impl FnOnce(T) -> Result<Code>) -> Result<LoadedCode> {
    let (notes, warnings) = (vec![reading.note], reading.warnings);
    match make(reading.value) {
        Ok(code) => Ok(LoadedCode {
            code,
            notes,
            warnings,
        }),
        Err(error) => Err(Error::Invalid(
            [vec![error.to_string()], notes, warnings]
                .concat()
                .join("; "),
        )),
    }
}
