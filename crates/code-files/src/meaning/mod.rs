//! Reads one list as a set, a sequence, frozen values or a pattern.
//!
//! A [`View`] is one way to interpret the numbers of a list, such as a radix, and it gives a [`Table`] of values. Most
//! lists have one view. If several views fit and give different results, the one that is a plausible code is taken.

mod packed;
mod pattern;
mod permutation;
mod plausibility;
mod ranked;
mod sequence;
mod set;
mod table;

use polargen_codes::error::{Result, counted};
use table::{Table, View};

use super::Reading;
use super::list::{List, Notation};
use super::options::{ReadOptions, SetRole};
use polargen_files::text::Name;

/// The information indices, ascending.
pub(super) fn set(
    file: &Name,
    list: &List,
    role: SetRole,
    options: &ReadOptions,
) -> Result<Reading<Vec<usize>>> {
    let read = |table: &Table| set::read(table, role, options);
    let is_plausible = |info: &Vec<usize>| {
        plausibility::is_plausible(options.n, &plausibility::unshortened(options, info))
    };
    let reading = in_best_view(
        file,
        list,
        options,
        read,
        is_plausible,
        "give --radix, --k or --mask-word-bits",
    );
    if options.word_bits.is_some() {
        return reading;
    }
    match reading {
        Ok(mut reading) => {
            reading.warnings.extend(packed::warning(
                list,
                role,
                options,
                &plausibility::unshortened(options, &reading.value),
            ));
            Ok(reading)
        }
        Err(error) => Err(match packed::width_that_fits(list, options) {
            Some(bits) => error.adding(&format!(
                "for a mask packed in words, give --mask-word-bits {bits}"
            )),
            None => error,
        }),
    }
}

/// The indices below N, most reliable first.
pub(super) fn sequence(
    file: &Name,
    list: &List,
    options: &ReadOptions,
) -> Result<Reading<Vec<usize>>> {
    let read = |table: &Table| sequence::read(table, options);
    in_best_view(file, list, options, read, |_| false, "give --radix").map_err(|error| match sequence::holds_values(list) {
        true => error.adding(
            "the file seems to hold a value for each index, such as a probability or an error count; \
             sort the indices by that value, and give those",
        ),
        false => error,
    })
}

/// The positions to send, counted from 0. `options.n` is the length of the codeword.
pub(super) fn pattern(
    file: &Name,
    list: &List,
    options: &ReadOptions,
) -> Result<Reading<Vec<usize>>> {
    let read = |table: &Table| pattern::read(table, options.n);
    in_best_view(file, list, options, read, |_| false, "give --radix")
}

pub(super) fn frozen_values(
    file: &Name,
    list: &List,
    counts: [usize; 2],
) -> Result<Reading<Vec<bool>>> {
    let read = |table: &Table| {
        let bits = table.bits.clone().map_err(|fault| fault.within(file))?;
        let values = counted(bits.len(), "frozen value");
        if !counts.contains(&bits.len()) {
            let (count, length) = (counts[0], if counts[0] < counts[1] { "E" } else { "N" });
            let reason =
                format!("the file ends with {values}, but the code has {length} - K = {count}");
            return Err(table.error_at_end(reason));
        }
        Ok(table.reading(bits, values, Vec::new()))
    };
    let options = ReadOptions {
        n: counts[1],
        ..ReadOptions::default()
    };
    in_best_view(
        file,
        list,
        &options,
        read,
        |_| false,
        "write one bit per line",
    )
}

/// The possible interpretations of the numbers of a list, the most likely first.
fn views(list: &List, options: &ReadOptions) -> Vec<View> {
    let is_binary = || list.cells.iter().all(|cell| cell.number().is_run());
    let notation = options
        .radix
        .map_or(list.notation, |radix| Notation::Stated(radix as u32));
    match (options.word_bits, list.vector, notation) {
        (Some(bits), ..) => vec![View::Words(bits)],
        (_, Some(vector), _) if vector.may_be_list => vec![View::Vector, View::AsWritten],
        (_, Some(_), _) => vec![View::Vector],
        (.., Notation::Plain | Notation::Source | Notation::C | Notation::Stated(10)) => {
            vec![View::AsWritten]
        }
        // Rows of bits are indices, or the parts of one mask.
        (.., Notation::Stated(2))
            if list
                .cells
                .iter()
                .map(|cell| cell.number().text.len())
                .sum::<usize>()
                == options.n =>
        {
            vec![View::AsWritten, View::Radix(2)]
        }
        (.., Notation::Stated(radix)) => vec![View::Radix(radix)],
        (.., Notation::Memory) if is_binary() => {
            vec![View::AsWritten, View::Radix(2), View::Radix(16)]
        }
        (.., Notation::Memory) => vec![View::Radix(16), View::AsWritten],
    }
}

/// Reads the list in each view, and takes the best result. `advice` tells the user what to do if none is clearly best.
fn in_best_view<T: PartialEq>(
    file: &Name,
    list: &List,
    options: &ReadOptions,
    read: impl Fn(&Table) -> Result<Reading<T>>,
    is_plausible: impl Fn(&T) -> bool,
    advice: &str,
) -> Result<Reading<T>> {
    let read_in = |view| read(&Table::new(file, list, view, options)?);
    let (mut fits, mut rejected): (Vec<_>, Vec<_>) = views(list, options)
        .into_iter()
        .map(read_in)
        .partition(Result::is_ok);
    if fits.is_empty() {
        return rejected.swap_remove(0);
    }
    let readings = || fits.iter().flatten();
    let is_clear = readings()
        .zip(readings().skip(1))
        .all(|(one, next)| one.value == next.value);
    match readings().position(|reading| is_clear || is_plausible(&reading.value)) {
        Some(best) => fits.swap_remove(best),
        None => {
            let forms: Vec<&str> = readings().map(|reading| reading.note.as_str()).collect();
            let reason = format!(
                "the numbers can be read both as {}",
                forms.join(", and as ")
            );
            Err(file.error(list.line, reason).adding(advice))
        }
    }
}
