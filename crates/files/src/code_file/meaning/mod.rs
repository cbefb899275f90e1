//! Reads one list as a set, a sequence or frozen values.
//!
//! A list becomes a [`Table`] of values in each way in which its numbers can be meant. Most lists
//! have one such [`View`]. Where several fit and differ, the one that is a sound code is taken.

mod doubts;
mod packed;
mod permutation;
mod ranked;
mod sequence;
mod set;
mod table;

use polargen_codes::error::{Result, counted};
pub use sequence::Order;
pub use set::Role;
use table::{Table, View};

use super::list::{List, Notation};
use super::{Reading, Wanted};
use crate::text::Name;

/// The information indices, ascending.
pub(super) fn set(
    file: &Name,
    list: &List,
    role: Role,
    wanted: &Wanted,
) -> Result<Reading<Vec<usize>>> {
    let read = |table: &Table| set::read(table, role, wanted);
    let is_sound =
        |info: &Vec<usize>| doubts::is_sound(wanted.n, &doubts::unshortened(wanted, info));
    let reading = in_best_view(
        file,
        list,
        wanted,
        read,
        is_sound,
        "give --radix, --k or --mask-word-bits",
    );
    if wanted.word_bits.is_some() {
        return reading;
    }
    match reading {
        Ok(mut reading) => {
            reading.warnings.extend(packed::doubt(
                list,
                role,
                wanted,
                &doubts::unshortened(wanted, &reading.value),
            ));
            Ok(reading)
        }
        Err(error) => Err(match packed::width_that_fits(list, wanted) {
            Some(bits) => error.adding(&format!(
                "for a mask packed in words, give --mask-word-bits {bits}"
            )),
            None => error,
        }),
    }
}

/// The indices below N, most reliable first.
pub(super) fn sequence(file: &Name, list: &List, wanted: &Wanted) -> Result<Reading<Vec<usize>>> {
    let read = |table: &Table| sequence::read(table, wanted);
    in_best_view(file, list, wanted, read, |_| false, "give --radix").map_err(|error| match sequence::holds_values(list) {
        true => error.adding(
            "the file seems to hold a value for each index, such as a probability or an error count; \
             sort the indices by that value, and give those",
        ),
        false => error,
    })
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
    let wanted = Wanted {
        n: counts[1],
        ..Wanted::default()
    };
    in_best_view(file, list, &wanted, read, |_| false, "write one bit a line")
}

/// The ways in which the numbers of a list can be meant, the likeliest first.
fn views(list: &List, wanted: &Wanted) -> Vec<View> {
    let is_binary = || list.cells.iter().all(|cell| cell.number().is_run());
    let notation = wanted
        .radix
        .map_or(list.notation, |radix| Notation::Stated(radix as u32));
    match (wanted.word_bits, list.vector, notation) {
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
                == wanted.n =>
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

/// `advice` says how to settle it if several views fit.
fn in_best_view<T: PartialEq>(
    file: &Name,
    list: &List,
    wanted: &Wanted,
    read: impl Fn(&Table) -> Result<Reading<T>>,
    is_sound: impl Fn(&T) -> bool,
    advice: &str,
) -> Result<Reading<T>> {
    let read_in = |view| read(&Table::new(file, list, view, wanted)?);
    let (mut fits, mut misfits): (Vec<_>, Vec<_>) = views(list, wanted)
        .into_iter()
        .map(read_in)
        .partition(Result::is_ok);
    if fits.is_empty() {
        return misfits.swap_remove(0);
    }
    let readings = || fits.iter().flatten();
    let is_clear = readings()
        .zip(readings().skip(1))
        .all(|(one, next)| one.value == next.value);
    match readings().position(|reading| is_clear || is_sound(&reading.value)) {
        Some(best) => fits.swap_remove(best),
        None => {
            let forms: Vec<&str> = readings().map(|reading| reading.note.as_str()).collect();
            let reason = format!("the numbers read both as {}", forms.join(", and as "));
            Err(file.error(list.line, reason).adding(advice))
        }
    }
}
