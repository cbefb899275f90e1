//! Reads a table as a pattern: the positions of a codeword, in the order in which they are sent.

use polargen_codes::error::{Result, counted};

use super::table::{Entry, Table};
use crate::Reading;

/// Gives the positions counted from 0, for a codeword of `e` bits.
pub(super) fn read(table: &Table, e: usize) -> Result<Reading<Vec<usize>>> {
    if let Some((length, line)) = table.list.aff3ct {
        let reason = format!(
            "{length} starts the header of an AFF3CT sequence; give the file with --reliability"
        );
        return Err(table.file.error(line, reason));
    }
    if let Some(line) = table.list.empty_cell {
        let reason = "a cell is empty between two positions; fill it in, or remove it";
        return Err(table.file.error(line, reason));
    }
    if let Some(bits) = mask(table, e)? {
        let positions = Vec::from_iter((0..e).filter(|&position| bits[position]));
        let form = format!(
            "a mask in which 1 marks the {} to send",
            counted(positions.len(), "position")
        );
        return Ok(table.reading(positions, form, Vec::new()));
    }
    let (entries, layout) = match numbered_column(table)? {
        Some(column) => (column, ", in numbered rows"),
        None => (table.entries.clone(), ""),
    };
    let has = |value: usize| entries.iter().any(|entry| entry.value == value);
    let base = table
        .base
        .map_or(usize::from(!has(0) && has(e)), |base| base as usize);
    if let Some(entry) = entries
        .iter()
        .find(|entry| !(base..e + base).contains(&entry.value))
    {
        let position = match entry.value {
            usize::MAX => "a position".to_owned(),
            value => format!("position {value}"),
        };
        let reason = format!(
            "{position} is out of range for a codeword of {e} bits; a {base}-based pattern goes from {base} to {}",
            e + base - 1
        );
        return Err(table.error(*entry, reason));
    }
    let mut warnings = Vec::from_iter(title_warning(table, &entries, e));
    if table.base.is_none() && !has(0) && !has(e) {
        warnings.push(format!(
            "the pattern has neither 0 nor {e}, and was taken to count from 0; \
             confirm that with --index-base 0, or give --index-base 1"
        ));
    }
    let positions = Vec::from_iter(entries.iter().map(|entry| entry.value - base));
    let form = format!(
        "a {base}-based pattern of {}{layout}",
        counted(positions.len(), "position")
    );
    Ok(table.reading(positions, form, warnings))
}

/// The bits of a table that has only the digits 0 and 1, unless it is a list such as `10 11` or `1 0`.
fn mask<'a>(table: &'a Table, e: usize) -> Result<Option<&'a [bool]>> {
    let Ok(bits) = &table.bits else {
        return Ok(None);
    };
    let entries = &table.entries;
    let is_single_bits = bits.len() == entries.len() && entries.len() > 2 && e > 2;
    let is_run = entries.is_empty() || bits.len() > entries.len() * e.to_string().len();
    match bits.len() == e {
        _ if !is_single_bits && !is_run => Ok(None),
        false => Err(table.error_at_end(format!(
            "the mask has {}, but the codeword has {e} bits",
            counted(bits.len(), "entry")
        ))),
        true if !bits.contains(&true) => {
            Err(table.error_at_end("the mask marks no position to send"))
        }
        true => Ok(Some(bits)),
    }
}

/// The positions of a table in which one of two columns numbers the rows, as a data frame is saved.
///
/// A block interleaver of two columns has the same numbers, so the table must have a header to be read in this way.
fn numbered_column(table: &Table) -> Result<Option<Vec<Entry>>> {
    let header = table
        .list
        .titles
        .lines()
        .last()
        .map_or(String::new(), |title| title.to_lowercase());
    let headings = Vec::from_iter(
        header
            .split([',', ';', '\t'])
            .map(str::trim)
            .filter(|heading| !heading.is_empty()),
    );
    let names_columns =
        headings.len() == 2 && headings.iter().all(|heading| !heading.contains(' '));
    // The majority of the rows decides, so that a table with a damaged row is refused and not read as a list.
    let (rows, pairs) = (
        table.rows().count(),
        Vec::from_iter(table.rows().filter(|row| row.len() == 2)),
    );
    let counts = |&column: &usize| {
        let steps = pairs
            .windows(2)
            .filter(|pair| pair[1][column].value.wrapping_sub(pair[0][column].value) == 1);
        rows > 2 && 2 * steps.count() >= rows - 1 && pairs[0][column].value <= 2
    };
    let columns = if headings.first() == Some(&"position") {
        [1, 0]
    } else {
        [0, 1]
    };
    let counter = columns.into_iter().find(counts);
    if counter.is_none() && !names_columns {
        return Ok(None);
    }
    let mut columns = Vec::from(table.columns(false)?);
    // A data frame leaves the heading of its row numbers empty.
    let Some(counter) = counter.filter(|_| names_columns || headings == ["position"]) else {
        let reason = "the two columns may both hold positions, or one may hold row numbers; \
                      add the header `row,position` to numbered rows, or write one position per line";
        return Err(table.file.error(table.list.line, reason));
    };
    let numbers = columns.remove(counter);
    if let Some(pair) = numbers
        .windows(2)
        .find(|pair| pair[1].value != pair[0].value.saturating_add(1))
    {
        let reason = format!("row number {} follows {}", pair[1].value, pair[0].value);
        return Err(table.error(pair[1], reason));
    }
    Ok(columns.pop())
}

/// Warns of a number at the end of a title that could be a position which the pattern lacks.
fn title_warning(table: &Table, entries: &[Entry], e: usize) -> Option<String> {
    let could_be_lost = |&&(value, _): &&(usize, usize)| {
        value < e && entries.iter().all(|entry| entry.value != value)
    };
    let (value, line) = table.list.title_numbers.iter().find(could_be_lost)?;
    Some(format!(
        "line {line} was skipped as a title, with its {value}"
    ))
}
