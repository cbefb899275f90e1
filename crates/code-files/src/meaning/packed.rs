//! Masks that are packed: in the words of `--mask-word-bits`, or in a vector of an HDL.

use polargen_codes::error::counted;

use super::plausibility::{is_far_better, violations};
use crate::list::{Cell, List, Notation};
use crate::options::{ReadOptions, SetRole};
use polargen_files::text::{Fault, Number};

/// The word widths that are tried for a hint, in addition to the width of the file's own rows.
const USUAL_WIDTHS: [usize; 4] = [32, 8, 16, 64];

fn fault(cell: &Cell) -> impl FnOnce(String) -> Fault {
    let line = cell.line();
    move |reason| Fault { line, reason }
}

/// The bits of a vector, index 0 first. A literal with no size has `n` bits.
pub(super) fn vector(list: &List, n: usize) -> Result<Vec<bool>, Fault> {
    let (mut bits, vector) = (Vec::new(), list.vector);
    let declared = vector.and_then(|vector| vector.declared);
    for cell in &list.cells {
        let number = cell.number();
        let width = number
            .width
            .filter(|&width| width > 0)
            .or(declared)
            .unwrap_or(n);
        if bits.len().saturating_add(width) > n {
            return Err(fault(cell)(format!(
                "the vector has more than {}",
                counted(n, "bit")
            )));
        }
        let mut word = number.word(width).map_err(fault(cell))?;
        if vector.is_some_and(|vector| !vector.descends) {
            word.reverse();
        }
        bits.extend(word);
    }
    match declared.filter(|&declared| declared != bits.len()) {
        Some(declared) => Err(Fault {
            line: list.line,
            reason: format!(
                "the vector is declared with {declared} bits, but its value has {}",
                bits.len()
            ),
        }),
        None => Ok(bits),
    }
}

/// The N bits of a mask in words of `width`: index i is bit i mod `width` of word i div `width`.
pub(super) fn words(list: &List, width: usize, options: &ReadOptions) -> Result<Vec<bool>, Fault> {
    let (n, count) = (options.n, options.n.div_ceil(width));
    let numbers = || list.cells.iter().map(Cell::number);
    let digits = |number: Number| number.digits.len() - number.digits.matches('_').count();
    let is_binary = numbers().all(Number::is_run);
    let total: usize = numbers().map(digits).sum();
    let radix = match options
        .radix
        .map_or(list.notation, |radix| Notation::Stated(radix as u32))
    {
        Notation::Stated(radix) => Some(radix),
        _ if is_binary && total == count * width => Some(2),
        Notation::Source | Notation::C => None,
        _ if is_binary
            && numbers().any(|number| digits(number) > width.div_ceil(4))
            && total * 4 != count * width =>
        {
            Some(2)
        }
        _ => Some(16),
    };

    let mut bits = Vec::new();
    let digit_bits = radix
        .filter(|radix| radix.is_power_of_two())
        .map_or(0, u32::ilog2) as usize;
    if total * digit_bits == count * width
        && numbers().all(|number| number.with_radix(radix).digits == number.text)
    {
        // Every digit is written, so it does not matter where spaces separate them.
        for cell in &list.cells {
            let number = cell.number().with_radix(radix);
            bits.extend(
                number
                    .word(digits(number) * digit_bits)
                    .map_err(fault(cell))?
                    .into_iter()
                    .rev(),
            );
        }
        bits.chunks_mut(width).for_each(<[bool]>::reverse);
    } else if list.cells.len() == count {
        for cell in &list.cells {
            bits.extend(
                cell.number()
                    .with_radix(radix)
                    .word(width)
                    .map_err(fault(cell))?,
            );
        }
    } else {
        let found = counted(list.cells.len(), "word");
        let reason = format!(
            "the mask has {found}, but N = {n} takes {count} of {}",
            counted(width, "bit")
        );
        return Err(Fault {
            line: list.line,
            reason,
        });
    }
    if bits.split_off(n).contains(&true) {
        let reason = format!("the mask's last word has a 1 past N = {n}");
        return Err(Fault {
            line: list.line,
            reason,
        });
    }
    Ok(bits)
}

/// Gives each word width at which the list can be read as a packed mask, together with that mask.
fn unpackings(list: &List, options: &ReadOptions) -> impl Iterator<Item = (usize, Vec<bool>)> {
    let own = (options.n / list.cells.len().max(1)).max(1);
    let widths = std::iter::once(own).chain(USUAL_WIDTHS).chain([options.n]);
    let widths =
        widths.filter(|&width| width >= 4 && options.n.is_multiple_of(width) && list.offset == 0);
    widths.filter_map(|width| Some((width, words(list, width, options).ok()?)))
}

/// For a list that could not be read as a set, finds a word width at which it is a packed mask.
pub(super) fn width_that_fits(list: &List, options: &ReadOptions) -> Option<usize> {
    // Any few small numbers are words of some width, but a real mask has a word with many ones.
    let is_dense = |cell: &Cell| {
        let number = cell.number();
        number.radix.is_some()
            || list.notation != Notation::Plain
                && number.whole().is_ok_and(|value| value > options.n)
    };
    let is_likely = list.cells.iter().any(is_dense)
        || list.cells.iter().any(|cell| cell.number().whole().is_err());
    unpackings(list, options)
        .next()
        .filter(|_| is_likely)
        .map(|(width, _)| width)
}

/// A warning, if the list is a far more plausible code as packed words than as the set `info`.
pub(super) fn warning(
    list: &List,
    role: SetRole,
    options: &ReadOptions,
    info: &[usize],
) -> Option<String> {
    let mut mask = vec![false; options.n];
    info.iter().for_each(|&index| mask[index] = true);
    let as_read = violations(&mask);
    if as_read == 0 || list.vector.is_some() {
        return None;
    }
    let judge = |(width, mut members): (usize, Vec<bool>)| {
        members
            .iter_mut()
            .for_each(|member| *member ^= role == SetRole::Frozen);
        members
            .contains(&true)
            .then(|| (violations(&members), width))
    };
    let (packed, width) = unpackings(list, options)
        .filter_map(judge)
        .min_by_key(|&(packed, _)| packed)?;
    is_far_better(packed, as_read).then(|| {
        format!(
            "the set is far more plausible as words of {width} bits, each with its lowest index \
             on the right; if it is packed so, give --mask-word-bits {width}"
        )
    })
}
