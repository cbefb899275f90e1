//! Builds the codes that the code options describe. Each is the same code that its own values would give alone.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use polargen_codes::code::construct::{self, Construction, Recipe};
use polargen_codes::code::crc::Crc;
use polargen_codes::code::{Code, Length};
use polargen_codes::nr::Channels;

use super::code_args::CodeArgs;
use super::output::tell;
use super::progress::Progress;
use crate::bundle::manifest;
use crate::code_file::{self, CodeFile, LoadedCode};
use crate::encoder::{Coding, several};
use crate::options::Given;

const DEFAULT_DESIGN_SNR_DB: f64 = 2.0;

/// What the command and its other options mean for the codes.
pub(super) struct Purpose<'a> {
    /// The value of `--name`, which chooses among the bundles in the folder of `--from`.
    pub(super) name: Option<&'a str>,
    /// Whether an error may advise `--shorten-to`, and `--channel`.
    pub(super) can_shorten: bool,
    pub(super) has_channel: bool,
    /// Refuses codes that the command cannot use. It is called before any construction, so it must not rely on
    /// the set of a constructed code.
    pub(super) check: &'a dyn Fn(&[Code]) -> Result<()>,
}

impl Default for Purpose<'_> {
    fn default() -> Self {
        Self {
            name: None,
            can_shorten: true,
            has_channel: false,
            check: &|_| Ok(()),
        }
    }
}

impl CodeArgs {
    /// Calls [`Self::coding_for`] for a command that uses only the model, and that takes the options of a 5G NR frame.
    pub(super) fn coding(&self) -> Result<(Coding, Option<Given>)> {
        self.coding_for(&Purpose {
            has_channel: true,
            ..Purpose::default()
        })
    }

    /// Builds the codes, and says on standard error how each file was read. With `--from`, it also
    /// gives the manifest's hardware.
    pub(super) fn coding_for(&self, purpose: &Purpose) -> Result<(Coding, Option<Given>)> {
        let Some(path) = self.manifest(purpose.name)? else {
            return Ok((self.given_coding(purpose)?, None));
        };
        if let Some(option) = self.first_given() {
            bail!("--from takes the code from the manifest; remove {option}");
        }
        let mut progress = Progress::new("checking the manifest's source");
        let stored = manifest::read(&path, &mut |done, total| progress.update(done, total))?;
        drop(progress);
        if !self.nr.is_empty() {
            let choice = match stored.coding {
                Coding::Nr(_) if purpose.has_channel => {
                    ", and choose among its channels with --channel"
                }
                _ => "",
            };
            bail!("--from takes the code from the manifest; remove --nr{choice}");
        }
        if self.scramble {
            bail!(
                "--from takes the scrambling from the manifest; remove --scramble, or give the channels with --nr instead of --from"
            );
        }
        for warning in stored.warnings {
            tell(format!("warning: {warning}"));
        }
        Ok((stored.coding, Some(stored.options)))
    }

    fn given_coding(&self, purpose: &Purpose) -> Result<Coding> {
        if self.nr.is_empty() {
            if self.scramble {
                bail!(
                    "--scramble is the scrambling of 5G NR; remove it, or give the channels with --nr"
                );
            }
            self.check_combination()?;
            return Ok(Coding::Codes(build(self, self.crc()?, purpose)?));
        }
        if let Some(option) = self.first_given() {
            bail!("--nr takes each frame's code from the standard; remove {option}");
        }
        Ok(Coding::Nr(
            Channels::new(&self.nr)?.scrambled(self.scramble),
        ))
    }
}

/// A construction can take minutes, so it comes last. Until then, a placeholder of the right size stands for its code,
/// and everything that does not depend on the information set is checked on the placeholder.
fn build(args: &CodeArgs, crc: Option<Crc>, purpose: &Purpose) -> Result<Vec<Code>> {
    let count = count(args)?;
    let lengths = lengths(args, count, purpose)?;
    several::check_total_length(lengths.iter().map(|e| e.next_power_of_two()))?;
    let each = lengths
        .into_iter()
        .enumerate()
        .map(|(number, e)| CodeBuilder {
            args,
            number,
            count,
            e,
        });
    let prepared = each
        .clone()
        .map(|builder| builder.numbered(builder.prepare(crc)));
    let prepared = prepared.collect::<Result<Vec<_>>>()?;
    several::check(&prepared)?;
    (purpose.check)(&prepared)?;
    let codes = each
        .zip(prepared)
        .map(|(builder, code)| builder.numbered(builder.finish(code)))
        .collect::<Result<_>>()?;
    if args.construction == Some(Construction::Nr5g) {
        let mode = match args.non_systematic {
            true => "",
            false => "; 5G itself is non-systematic, so add --non-systematic to match it",
        };
        tell(format!(
            "note: nr5g is the 5G sequence only: K includes any CRC, and 5G's interleaving, \
             parity-check bits and rate matching are not applied{mode}"
        ));
    }
    Ok(codes)
}

/// The number of codes. Each option that takes several values has one for all, or one for each.
fn count(args: &CodeArgs) -> Result<usize> {
    let lists = [
        ("--k", args.k.len()),
        (args.lengths().0, args.lengths().1.len()),
        ("--info-set", args.info_set.len()),
        ("--frozen-set", args.frozen_set.len()),
        ("--frozen-values", args.frozen_values.len()),
        ("--pattern", args.pattern.len()),
        ("--pattern-name", args.pattern_name.len()),
    ];
    let mut lists = lists.into_iter().filter(|&(_, length)| length > 1);
    let Some((option, count)) = lists.next() else {
        return Ok(1);
    };
    if let Some((other, length)) = lists.find(|&(_, length)| length != count) {
        bail!(
            "{option} gives {count} codes, but {other} gives {length}; give each one value, or one for each code"
        );
    }
    several::check_count(count).context(option)?;
    Ok(count)
}

/// The codeword length E of each code.
fn lengths(args: &CodeArgs, count: usize, purpose: &Purpose) -> Result<Vec<usize>> {
    let (option, lengths) = args.lengths();
    let Some(&longest) = lengths.iter().max() else {
        return Ok(vec![unshortened_length(args, purpose)?; count]);
    };
    for &e in lengths {
        Length::of_mother_given_as(option, e)?;
    }
    let mother = longest.next_power_of_two();
    if let Some(n) = args.n.filter(|&n| n != mother) {
        bail!("{option} {longest} has the mother length {mother}, but --n is {n}; remove --n");
    }
    Ok((0..count)
        .filter_map(|number| pick(lengths, number).copied())
        .collect())
}

/// The value of `--n`, when no other option gives the length.
fn unshortened_length(args: &CodeArgs, purpose: &Purpose) -> Result<usize> {
    let Some(n) = args.n else {
        let other = if purpose.can_shorten {
            ", or --shorten-to"
        } else {
            ""
        };
        bail!("--n is required; give the code length, such as --n 1024{other}");
    };
    match Length::given_as("--n", n) {
        Ok(length) => Ok(length.get()),
        Err(error) if purpose.can_shorten && Length::of_mother(n).is_ok() => {
            bail!(
                "{error}; for a codeword of exactly {n} bits, give --shorten-to {n} in place of --n"
            )
        }
        Err(error) => Err(error.into()),
    }
}

/// Picks one code's value of an option that has one value for all codes, or one for each.
fn pick<T>(values: &[T], number: usize) -> Option<&T> {
    values.get(number).or(values.first())
}

/// Builds code `number` of `count`, whose codewords have `e` bits before any pattern.
struct CodeBuilder<'a> {
    args: &'a CodeArgs,
    number: usize,
    count: usize,
    e: usize,
}

impl CodeBuilder<'_> {
    /// Says which of several codes an error is about.
    fn numbered(&self, code: Result<Code>) -> Result<Code> {
        match self.count {
            1 => code,
            _ => code.context(format!("code {}", self.number)),
        }
    }

    /// Gives the finished code if its information set comes from a file, and otherwise a placeholder.
    fn prepare(&self, crc: Option<Crc>) -> Result<Code> {
        let mut code = self.read_or_placeholder()?;
        if self.args.non_systematic {
            code = code.non_systematic();
        }
        if let Some(path) = pick(&self.args.frozen_values, self.number) {
            code = report(self.file(path).read_frozen_values(code)?);
        }
        if let Some(path) = pick(&self.args.pattern, self.number) {
            let file = CodeFile {
                list_names: Vec::from_iter(pick(&self.args.pattern_name, self.number).cloned()),
                ..self.file(path)
            };
            code = report(file.read_unchecked_pattern(code)?);
        }
        let Some(crc) = crc else {
            return Ok(code);
        };
        let remedy = match self.has_set_file() {
            true => "give a larger set",
            false => "raise --k",
        };
        (code.with_crc(crc))
            .map_err(|error| anyhow!("{error}; {remedy}, or choose a shorter --crc"))
    }

    /// Gives a prepared code its final set, and warns if its pattern sends too little for that set.
    fn finish(&self, code: Code) -> Result<Code> {
        let code = self.construct(code)?;
        let pattern = pick(&self.args.pattern, self.number);
        if let Some(warning) = pattern.and_then(|path| self.file(path).recovery_warning(&code)) {
            match self.count {
                1 => tell(format!("warning: {warning}")),
                _ => tell(format!("warning: code {}: {warning}", self.number)),
            }
        }
        Ok(code)
    }

    /// Replaces a placeholder's information set with the constructed one. A code from a file is left as it is.
    fn construct(&self, code: Code) -> Result<Code> {
        if self.has_set_file() || self.args.reliability.is_some() {
            return Ok(code);
        }
        let design_snr = self.args.design_snr.unwrap_or(DEFAULT_DESIGN_SNR_DB);
        construct::check_design_snr("--design-snr", design_snr)?;
        let mut progress = Progress::new("constructing the code");
        let constructed = self.recipe()?.construct(
            self.args.construction.unwrap_or_default(),
            design_snr,
            &mut |done, total| progress.update(done, total),
        )?;
        Ok(code.with_set_of(constructed))
    }

    fn given_k(&self) -> Option<usize> {
        pick(&self.args.k, self.number).copied()
    }

    fn recipe(&self) -> crate::Result<Recipe> {
        let args = self.args;
        let order = args.codeword_order.unwrap_or_default();
        let rate_matching = code_file::rate_matching(self.e, !args.puncture_to.is_empty(), order)?;
        code_file::recipe(rate_matching, self.given_k(), args.bit_reversed)
    }

    fn has_set_file(&self) -> bool {
        !self.args.info_set.is_empty() || !self.args.frozen_set.is_empty()
    }

    fn file(&self, path: &Path) -> CodeFile {
        let args = self.args;
        // If `--list-name` has a name for each code, only this code's name applies.
        let list_names = match &args.list_name[..] {
            names if names.len() == self.count => &names[self.number..=self.number],
            names => names,
        };
        CodeFile {
            path: path.to_owned(),
            k: self.given_k(),
            index_base: args.index_base,
            reliability_order: args.reliability_order,
            radix: args.radix,
            list_names: list_names.to_vec(),
            mask_word_bits: args.mask_word_bits,
            is_bit_reversed: args.bit_reversed,
            is_punctured: !args.puncture_to.is_empty(),
            codeword_order: args.codeword_order.unwrap_or_default(),
            is_base_shared: !args.pattern.is_empty(),
        }
    }

    fn read_or_placeholder(&self) -> crate::Result<Code> {
        if let Some(path) = pick(&self.args.info_set, self.number) {
            self.file(path).read_info_set(self.e).map(report)
        } else if let Some(path) = pick(&self.args.frozen_set, self.number) {
            self.file(path).read_frozen_set(self.e).map(report)
        } else if let Some(path) = &self.args.reliability {
            self.file(path).read_reliability(self.e).map(report)
        } else {
            self.recipe()?.placeholder()
        }
    }
}

/// Prints how a file was read.
fn report(loaded: LoadedCode) -> Code {
    for note in loaded.notes {
        tell(format!("note: {note}"));
    }
    for warning in loaded.warnings {
        tell(format!("warning: {warning}"));
    }
    loaded.code
}
