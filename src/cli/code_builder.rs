//! From the code options to the codes. Each is the code that its own values would give alone.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use polargen_codes::code::construct::{Construction, Recipe};
use polargen_codes::code::crc::Crc;
use polargen_codes::code::{Code, Length, Source};
use polargen_files::code_file::{CodeFile, Reading, Role, Wanted};

use super::code_args::{CodeArgs, Purpose};
use super::progress::Progress;
use crate::design::several;

const DEFAULT_DESIGN_SNR_DB: f64 = 2.0;

/// A construction can take minutes, so it comes last. Until then its code is an outline of the right size, and
/// everything that does not depend on the set is checked on that.
pub(super) fn build(args: &CodeArgs, crc: Option<Crc>, purpose: &Purpose) -> Result<Vec<Code>> {
    let count = count(args)?;
    let lengths = lengths(args, count, purpose)?;
    several::check_total_length(lengths.iter().map(|e| e.next_power_of_two()))?;
    let each = lengths.into_iter().enumerate().map(|(number, e)| One {
        args,
        number,
        count,
        e,
    });
    let outlines = each.clone().map(|one| one.numbered(one.prepare(crc)));
    let outlines = outlines.collect::<Result<Vec<_>>>()?;
    several::check(&outlines)?;
    (purpose.check)(&outlines)?;
    let codes = each
        .zip(outlines)
        .map(|(one, code)| one.numbered(one.construct(code)))
        .collect::<Result<_>>()?;
    if args.construction == Some(Construction::Nr5g) {
        let mode = match args.non_systematic {
            true => "",
            false => "; 5G itself is non-systematic, so add --non-systematic to match it",
        };
        eprintln!(
            "note: nr5g is the 5G sequence only: K includes any CRC, and 5G's interleaving, \
             parity-check bits and rate matching are not done{mode}"
        );
    }
    Ok(codes)
}

/// The number of codes. Each option that takes several values has one for all, or one for each.
fn count(args: &CodeArgs) -> Result<usize> {
    let lists = [
        ("--k", args.k.len()),
        ("--shorten-to", args.shorten_to.len()),
        ("--info-set", args.info_set.len()),
        ("--frozen-set", args.frozen_set.len()),
        ("--frozen-values", args.frozen_values.len()),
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

/// E of each code.
fn lengths(args: &CodeArgs, count: usize, purpose: &Purpose) -> Result<Vec<usize>> {
    if args.shorten_to.is_empty() {
        return Ok(vec![unshortened_length(args, purpose)?; count]);
    }
    let longest = args.shorten_to.iter().copied().max().unwrap_or(0);
    for &e in &args.shorten_to {
        Length::of_mother_given_as("--shorten-to", e)?;
    }
    let mother = longest.next_power_of_two();
    if let Some(n) = args.n.filter(|&n| n != mother) {
        bail!(
            "--shorten-to {longest} has the mother length {mother}, but --n is {n}; leave --n out"
        );
    }
    Ok((0..count)
        .filter_map(|number| pick(&args.shorten_to, number).copied())
        .collect())
}

/// The value of `--n`, when there is no `--shorten-to`.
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

/// The value of a list for one code.
fn pick<T>(values: &[T], number: usize) -> Option<&T> {
    values.get(number).or(values.first())
}

/// One code, and the options that make it.
struct One<'a> {
    args: &'a CodeArgs,
    number: usize,
    count: usize,
    e: usize,
}

impl One<'_> {
    /// Says which of several codes an error is about.
    fn numbered(&self, code: Result<Code>) -> Result<Code> {
        match self.count {
            1 => code,
            _ => code.context(format!("code {}", self.number)),
        }
    }

    /// The whole code if its set comes from a file, and otherwise its outline.
    fn prepare(&self, crc: Option<Crc>) -> Result<Code> {
        let mut code = self.set()?;
        if self.args.non_systematic {
            code = code.non_systematic();
        }
        if let Some(path) = pick(&self.args.frozen_values, self.number) {
            if code.k() == self.e {
                bail!(
                    "--frozen-values has no effect at K = {}, where no index is frozen; leave it out",
                    self.e
                );
            }
            let counts = [self.e - code.k(), code.n() - code.k()];
            let values = report(CodeFile::open(path)?.frozen_values(counts, self.names())?);
            code = code.with_frozen_values(&values)?;
        }
        let Some(crc) = crc else {
            return Ok(code);
        };
        let remedy = match self.set_file() {
            Some(_) => "give a larger set",
            None => "raise --k",
        };
        (code.with_crc(crc))
            .map_err(|error| anyhow!("{error}; {remedy}, or choose a shorter --crc"))
    }

    /// Gives an outline its set. A code from a file has one already.
    fn construct(&self, code: Code) -> Result<Code> {
        if self.set_file().is_some() || self.args.reliability.is_some() {
            return Ok(code);
        }
        let mut progress = Progress::new("constructing the code");
        let constructed = self.recipe()?.construct(
            self.args.construction.unwrap_or_default(),
            self.args.design_snr.unwrap_or(DEFAULT_DESIGN_SNR_DB),
            &mut |done, total| progress.update(done, total),
        )?;
        Ok(code.with_set_of(constructed))
    }

    fn given_k(&self) -> Option<usize> {
        pick(&self.args.k, self.number).copied()
    }

    fn recipe(&self) -> crate::Result<Recipe> {
        let k = self.given_k().unwrap_or(self.e / 2);
        Recipe::given_as("--k", self.e, k, self.args.bit_reversed)
    }

    /// The file of `--info-set` or `--frozen-set`.
    fn set_file(&self) -> Option<(&Path, Role)> {
        let sets = [
            (&self.args.info_set, Role::Information),
            (&self.args.frozen_set, Role::Frozen),
        ];
        sets.into_iter()
            .find_map(|(paths, role)| Some((pick(paths, self.number)?.as_path(), role)))
    }

    /// The names of `--list-name`: this code's own, if there is one for each code.
    fn names(&self) -> &[String] {
        match &self.args.list_name[..] {
            names if names.len() == self.count => &names[self.number..=self.number],
            names => names,
        }
    }

    fn set(&self) -> Result<Code> {
        let (args, e) = (self.args, self.e);
        let recipe = self.recipe()?;
        let wanted = Wanted {
            n: e.next_power_of_two(),
            shortened: (e.next_power_of_two() - e),
            k: self.given_k(),
            base: args.index_base,
            stated_base: None,
            order: args.reliability_order,
            radix: args.radix,
            word_bits: args.mask_word_bits,
            names: self.names(),
            is_bit_reversed: args.bit_reversed,
        };
        if let Some((path, role)) = self.set_file() {
            let info = report(CodeFile::open(path)?.set(role, &wanted)?);
            let code = Code::from_info_set(wanted.n, info)?;
            let code = if args.bit_reversed {
                code.bit_reversed()
            } else {
                code
            };
            let code = code.shortened(e).map_err(|error| {
                anyhow!(
                    "{option} {}: {error}; --shorten-to {e} needs a set below {e}, or a sequence with \
                     --reliability in place of {option}",
                    path.display(),
                    option = role.option()
                )
            })?;
            return Ok(from_file(code, role.option(), path));
        }
        if let Some(path) = &args.reliability {
            let ranking = report(CodeFile::open(path)?.sequence(&wanted)?);
            return Ok(from_file(recipe.best_of(ranking)?, "--reliability", path));
        }
        Ok(recipe.outline()?)
    }
}

fn from_file(mut code: Code, option: &str, path: &Path) -> Code {
    let source = Source::Imported {
        how: option.to_owned(),
        from: path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
        is_hearsay: false,
    };
    code.set_source(source, code.is_bit_reversed());
    code
}

fn report<T>(reading: Reading<T>) -> T {
    eprintln!("note: {}", reading.note);
    for warning in reading.warnings {
        eprintln!("warning: {warning}");
    }
    reading.value
}
