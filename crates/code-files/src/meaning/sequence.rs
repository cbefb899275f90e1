//! Reads a table as a reliability sequence.

use std::collections::HashSet;

use polargen_codes::error::Result;

use super::permutation::{PairVotes, Sequence, inverse, permutation};
use super::table::Table;
use super::{plausibility, ranked};
use crate::Reading;
use crate::list::List;
use crate::options::{ReadOptions, ReliabilityOrder};

/// Gives the indices below N, most reliable first.
pub(super) fn read(table: &Table, options: &ReadOptions) -> Result<Reading<Vec<usize>>> {
    let Sequence {
        mut indices,
        base,
        layout,
    } = in_file_order(table)?;
    let (n, length) = (options.n, indices.len());
    if length
        < if options.is_bit_reversed {
            n
        } else {
            options.least_entries()
        }
    {
        let reason = format!("the sequence ends after {length} indices, too few for N = {n}");
        return Err(table.error_at_end(reason));
    }
    let (order, mut warning) = direction(table, &indices, options.order)?;
    let mut form = format!(
        "a {base}-based sequence of {length} indices{layout}, {}",
        order.words()
    );
    if length > n {
        form += &format!(", and dropped the {} past N = {n}", length - n);
    }
    indices.retain(|&index| index < n);
    if order == ReliabilityOrder::LeastFirst {
        indices.reverse();
    }

    let best = indices
        .iter()
        .copied()
        .filter(|&index| !options.drops(index));
    let best: Vec<usize> = best.take(options.k.unwrap_or(options.e() / 2)).collect();
    let best = &plausibility::unshortened(options, &best);
    // An AFF3CT file may be ordered for one K only, so the set is checked and not the whole sequence.
    if table.list.aff3ct.is_some() && options.order.is_none() {
        warning = match plausibility::is_inverted(n, best) {
            true => Some(
                "the set looks inverted, but AFF3CT takes the most reliable index first; \
                 for the other direction, give --reliability-order least-first"
                    .to_owned(),
            ),
            false => plausibility::ends_warning(n, best),
        };
    }
    let warnings = warning
        .into_iter()
        .chain(plausibility::bit_order_warning(options, best))
        .collect();
    Ok(table.reading(indices, form, warnings))
}

fn in_file_order(table: &Table) -> Result<Sequence> {
    let entries = &table.entries;
    if entries.is_empty()
        || table.bits.as_ref().is_ok_and(|bits| bits.len() > 2) && entries.len() != 4
    {
        return Err(table.error_at_end(
            "the file holds only the digits 0 and 1; give a mask with --info-set or --frozen-set",
        ));
    }
    let header = table.list.aff3ct;
    if let Some((stated, line)) = header.filter(|&(stated, _)| stated != entries.len()) {
        let reason = format!(
            "the header says {stated} indices, but {} follow",
            entries.len()
        );
        return Err(table.file.error(line, reason));
    }
    if header.is_none() && ranked::has_ranks(table) {
        return ranked::read(table);
    }
    let starts_with_size =
        entries[0].value == entries.len() - 1 && entries[0].value.is_power_of_two();
    let (indices, base) =
        permutation(table, entries, table.base, "index").map_err(
            |error| match starts_with_size {
                true => error
                    .adding("if the first number is N, remove it, or complete the AFF3CT header"),
                false => error,
            },
        )?;
    let layout = header.map_or("", |_| " under an AFF3CT header");
    Ok(Sequence {
        indices,
        base,
        layout,
    })
}

/// Decides the direction of the sequence, with a warning if the content contradicts it.
fn direction(
    table: &Table,
    indices: &[usize],
    given: Option<ReliabilityOrder>,
) -> Result<(ReliabilityOrder, Option<String>)> {
    let votes = PairVotes::of(indices);
    let stated = table.list.aff3ct.map(|_| ReliabilityOrder::MostFirst);
    let Some(order) = given.or(stated).or(votes.order()) else {
        return Err(table.file.error(
            None,
            "the content does not show which end of the sequence is the reliable one; \
             give --reliability-order least-first or most-first",
        ));
    };
    let warning = match votes.order() {
        Some(seen) if seen != order => Some(format!(
            "the set looks inverted: the content reads as {}; check --reliability-order",
            seen.words()
        )),
        _ if indices.len() > 4 && indices.is_sorted() => {
            Some("the indices simply count up, as row numbers do; is a column missing?".to_owned())
        }
        _ if votes.minority() > 0
            && PairVotes::of(&inverse(indices)).minority() < votes.minority() / 4 =>
        {
            Some(
                "the numbers look like the rank of each index, not like indices in order of rank; \
             if so, write them as `index,rank` rows under that header"
                    .to_owned(),
            )
        }
        _ => None,
    };
    Ok((order, warning))
}

/// Whether a list that could not be read as a sequence looks like a figure of merit for each index.
pub(super) fn holds_values(list: &List) -> bool {
    let count = list.cells.len();
    let values = || list.cells.iter().map(|cell| cell.number().whole().ok());
    let indices: HashSet<usize> = values().flatten().filter(|&value| value <= count).collect();
    // A damaged sequence still has nearly every index. If it also has ranks, the indices are half of its numbers.
    let is_paired =
        count > 4 && list.cells.iter().filter(|cell| cell.starts_row).count() * 2 == count;
    let is_mask = values().all(|value| value.is_some_and(|value| value <= 1));
    let strays = values()
        .filter(|value| value.is_none_or(|value| value > count / 2 && is_paired))
        .count();
    !is_mask && (strays > 1 || indices.len() + 2 <= if is_paired { count / 2 } else { count })
}
