//! The values of a list, in one view of its numbers.

use polargen_codes::error::{Error, Result, counted};

use super::packed;
use crate::Reading;
use crate::list::{Cell, List, MAX_CELLS, Notation};
use crate::options::{IndexBase, ReadOptions};
use polargen_files::text::{Fault, Name, Number, quote};

/// One way to interpret the numbers of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    /// In decimal or as runs of bits, unless a prefix says otherwise.
    AsWritten,
    Radix(u32),
    /// As the parts of one vector of an HDL.
    Vector,
    /// As a mask, packed in words of so many bits.
    Words(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) value: usize,
    line: u32,
    starts_row: bool,
}

impl Entry {
    pub(super) fn line(&self) -> usize {
        self.line as usize
    }
}

pub(super) struct Table<'a> {
    pub(super) file: &'a Name,
    pub(super) list: &'a List<'a>,
    pub(super) view: View,
    /// This is empty for a view that gives only bits.
    pub(super) entries: Vec<Entry>,
    /// All entries as bits, with each run of digits split up, or else the reason why they are not bits.
    pub(super) bits: std::result::Result<Vec<bool>, Fault>,
    /// The base that the option, the list's `+ 1` or the file gives.
    pub(super) base: Option<IndexBase>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        file: &'a Name,
        list: &'a List<'a>,
        view: View,
        options: &ReadOptions,
    ) -> Result<Self> {
        let implied = match list.offset {
            1 => Some(IndexBase::One),
            -1 => Some(IndexBase::Zero),
            _ => options.stated_base,
        };
        let mut table = Self {
            file,
            list,
            view,
            entries: Vec::new(),
            bits: Ok(Vec::new()),
            base: options.base.or(implied),
        };
        let filled = match view {
            View::Vector => packed::vector(list, options.n).map(|bits| table.bits = Ok(bits)),
            View::Words(width) => {
                packed::words(list, width, options).map(|bits| table.bits = Ok(bits))
            }
            View::AsWritten => table.fill(None),
            View::Radix(radix) => table.fill(Some(radix)),
        };
        filled.map_err(|fault| fault.within(file))?;
        if list.offset != 0 {
            let reason = format!(
                "the expression adds {} to each entry, which a mask cannot take",
                list.offset
            );
            if table
                .bits
                .as_ref()
                .is_ok_and(|bits| bits.len() == options.n && options.n > 2)
            {
                return Err(file.error(list.line, reason));
            }
            table.bits = Err(Fault {
                line: list.line,
                reason,
            });
        }
        Ok(table)
    }

    fn fill(&mut self, radix: Option<u32>) -> std::result::Result<(), Fault> {
        self.entries.reserve_exact(self.list.cells.len());
        let mut previous = None;
        for cell in &self.list.cells {
            let number = cell.number().with_radix(radix);
            let previous = previous.replace(number).filter(|_| !cell.starts_row);
            self.take(cell, number, previous).map_err(|reason| Fault {
                line: cell.line(),
                reason,
            })?;
        }
        Ok(())
    }

    fn take(
        &mut self,
        cell: &Cell,
        number: Number,
        previous: Option<Number>,
    ) -> std::result::Result<(), String> {
        let is_octal = self.list.notation == Notation::C
            && number.text.starts_with('0')
            && number.radix.is_none()
            && number.has_radix(10);
        let value = if is_octal {
            Number {
                radix: Some(8),
                ..number
            }
        } else {
            number
        }
        .whole()?;
        if let Ok(bits) = &mut self.bits {
            if bits.len() + number.text.len() > 2 * MAX_CELLS {
                return Err(format!(
                    "the list exceeds {MAX_CELLS} entries, the limit for a code file"
                ));
            }
            if let Err(reason) = number.append_bits(bits) {
                self.bits = Err(Fault {
                    line: cell.line(),
                    reason,
                });
            }
        }
        if self.bits.is_err() {
            check_index(
                number,
                value,
                previous.filter(|_| self.view == View::AsWritten && !is_octal),
            )?;
        }
        let value = value.checked_add_signed(self.list.offset);
        self.entries.push(Entry {
            value: value.ok_or_else(|| {
                format!("the expression takes {} out of range", quote(number.text))
            })?,
            line: cell.line() as u32,
            starts_row: cell.starts_row,
        });
        Ok(())
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[Entry]> + Clone {
        self.entries.chunk_by(|_, next| !next.starts_row)
    }

    /// The two columns of a table whose rows hold one pair of entries or, if `may_repeat`, several.
    pub(super) fn columns(&self, may_repeat: bool) -> Result<[Vec<Entry>; 2]> {
        let is_wrong = |row: &&[Entry]| {
            if may_repeat {
                row.len() % 2 == 1
            } else {
                row.len() != 2
            }
        };
        if let Some(row) = self.rows().find(is_wrong) {
            let (first, entries) = (row[0].value, counted(row.len(), "entry"));
            let reason = format!(
                "the row that starts with {first} has {entries}, in a table of two columns"
            );
            return Err(self.error(row[0], reason));
        }
        Ok([0, 1].map(|column| {
            self.entries
                .iter()
                .skip(column)
                .step_by(2)
                .copied()
                .collect()
        }))
    }

    /// Refuses the first entry that repeats an earlier one. `noun` says what the entries are.
    pub(super) fn check_distinct(&self, entries: &[Entry], noun: &str) -> Result<()> {
        let Some((first, again)) = first_repeat(entries) else {
            return Ok(());
        };
        let reason = format!(
            "{noun} {} appears twice; it is also on line {}",
            again.value, first.line
        );
        Err(self.error(again, reason))
    }

    pub(super) fn error(&self, entry: Entry, reason: impl Into<String>) -> Error {
        self.file.error(entry.line(), reason)
    }

    pub(super) fn error_at_end(&self, reason: impl Into<String>) -> Error {
        let line = self.list.cells.iter().map(Cell::line).max();
        self.file.error(line, reason)
    }

    /// Wraps `value` with the note that the list was read as `form`.
    pub(super) fn reading<T>(&self, value: T, form: String, warnings: Vec<String>) -> Reading<T> {
        let descends = self.list.vector.is_some_and(|vector| vector.descends);
        let view = match self.view {
            View::AsWritten if self.list.offset != 0 => {
                format!(", after adding {}", self.list.offset)
            }
            View::AsWritten => String::new(),
            View::Radix(radix) => format!(", in radix {radix}"),
            View::Vector => format!(
                ", with index 0 on the {}",
                if descends { "right" } else { "left" }
            ),
            View::Words(width) => format!(", in words of {}", counted(width, "bit")),
        };
        Reading {
            value,
            note: form + &view,
            warnings,
        }
    }
}

/// Finds the first entry that repeats an earlier one, and gives the earlier one and then the repeat.
pub(super) fn first_repeat(entries: &[Entry]) -> Option<(Entry, Entry)> {
    let mut seen = std::collections::HashSet::new();
    let again = entries.iter().find(|entry| !seen.insert(entry.value))?;
    let first = entries.iter().find(|entry| entry.value == again.value)?;
    Some((*first, *again))
}

/// Refuses a number that cannot be an index. This is done while its text is still available for the error.
fn check_index(
    number: Number,
    value: usize,
    previous: Option<Number>,
) -> std::result::Result<(), String> {
    if value == usize::MAX {
        let reason = number.append_bits(&mut Vec::new()).err();
        let as_mask = reason.map(|reason| format!(", and is not a mask: {reason}"));
        return Err(format!(
            "{} is out of range{}",
            quote(number.text),
            as_mask.unwrap_or_default()
        ));
    }
    let is_padded = number.text.len() == 3
        && number.text.starts_with('0')
        && number.radix.is_none()
        && number.has_radix(10);
    match previous {
        Some(previous) if is_padded && previous.text.len() < 3 => Err(format!(
            "`{}` and `{}` look like one number with a thousands separator; remove it",
            previous.text, number.text
        )),
        _ => Ok(()),
    }
}
