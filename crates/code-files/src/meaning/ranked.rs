//! A sequence that gives each index with its rank, in one or more pairs per line.

use std::collections::HashSet;

use polargen_codes::error::Result;

use super::permutation::{PairVotes, Sequence, inverse, permutation};
use super::table::{Entry, Table, first_repeat};
use crate::options::IndexBase;

/// Whether the table holds pairs. Pairs have every number twice, unlike a list that is wrapped after an even number of
/// entries.
pub(super) fn has_ranks(table: &Table) -> bool {
    let (rows, entries) = (table.rows().count(), &table.entries);
    let most_rows =
        |test: fn(usize) -> bool| 2 * table.rows().filter(|row| test(row.len())).count() > rows;
    let distinct = || {
        entries
            .iter()
            .map(|entry| entry.value)
            .collect::<HashSet<_>>()
            .len()
    };
    match most_rows(|length| length == 2) {
        true => first_repeat(entries).is_some(),
        false => most_rows(|length| length % 2 == 0) && 8 * distinct() <= 5 * entries.len(),
    }
}

/// Taking one column for the other inverts the permutation, which is still a valid sequence. So the
/// header or the content must agree with the choice.
pub(super) fn read(table: &Table) -> Result<Sequence> {
    let columns = table.columns(true)?;
    let read = |index_column: usize| -> Result<Sequence> {
        let (indices, base) = permutation(table, &columns[index_column], table.base, "index")?;
        let ranks = &columns[1 - index_column];
        let has_zero = ranks.iter().any(|rank| rank.value == 0);
        let rank_base = if has_zero {
            IndexBase::Zero
        } else {
            IndexBase::One
        };
        let (ranks, _) = permutation(table, ranks, Some(rank_base), "rank")?;
        Ok(Sequence {
            indices: inverse(&ranks).iter().map(|&row| indices[row]).collect(),
            base,
            layout: [" in index,rank pairs", " in rank,index pairs"][index_column],
        })
    };
    if let Some(column) = table
        .list
        .titles
        .lines()
        .last()
        .and_then(|header| index_column(header))
    {
        return read(column);
    }
    let usual = read(1)?;
    let swapped = inverse(&usual.indices);
    let second_counts = counts(table, &columns[1]);
    let [minority, swapped_minority] =
        [&usual.indices, &swapped].map(|s| PairVotes::of(s).minority());
    if swapped == usual.indices
        || minority < swapped_minority
        || (minority == swapped_minority && !second_counts)
    {
        Ok(usual)
    } else if second_counts && swapped_minority < minority {
        read(0)
    } else {
        let reason =
            "either column could hold the indices; add the header `rank,index` or `index,rank`";
        Err(table.error(table.entries[0], reason))
    }
}

/// Whether a column counts up, along the lines or down the page as in a printed table.
fn counts(table: &Table, column: &[Entry]) -> bool {
    let across = table.rows().next().map_or(1, |row| row.len() / 2).max(1);
    let down = (0..across).flat_map(|start| column.iter().skip(start).step_by(across));
    column.is_sorted_by_key(|entry| entry.value) || down.is_sorted_by_key(|entry| entry.value)
}

/// The column that holds the indices, if `header` names one of each two columns as the rank.
fn index_column(header: &str) -> Option<usize> {
    let header = header.to_lowercase();
    let cells: Vec<&str> = if header.contains([',', ';', '\t']) {
        let cells = header.split([',', ';', '\t']).map(str::trim);
        cells.filter(|cell| !cell.is_empty()).collect()
    } else {
        header.split_whitespace().collect()
    };
    let names = |cell: &str, names: &[&str]| {
        cell.split(|c: char| !c.is_alphanumeric())
            .any(|word| names.contains(&word))
    };
    let is_rank = |cell| names(cell, &["rank", "reliability", "order", "w"]);
    let is_index =
        |cell| !is_rank(cell) && names(cell, &["index", "bit", "channel", "position", "q"]);
    let column = |pair: &[_]| match *pair {
        [first, second] if is_rank(first) && is_index(second) => Some(1),
        // A data frame calls its row numbers `index`, so only the word `rank` is trusted here.
        [first, second] if is_index(first) && names(second, &["rank"]) => Some(0),
        _ => None,
    };
    let first = column(cells.get(..2)?);
    first.filter(|_| cells.chunks(2).all(|pair| column(pair) == first))
}
