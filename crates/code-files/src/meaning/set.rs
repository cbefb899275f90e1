//! Reads a table as a set: a mask, or a list of indices.

use polargen_codes::error::{Result, counted};

use super::plausibility;
use super::table::{Entry, Table, first_repeat};
use crate::Reading;
use crate::options::{ReadOptions, SetRole, length_option};

/// A table, and all that the options say about the set in it.
struct SetFile<'a> {
    table: &'a Table<'a>,
    role: SetRole,
    n: usize,
    options: &'a ReadOptions<'a>,
}

/// Reads the table as the set that `role` names, and gives the information indices, ascending.
pub(super) fn read(
    table: &Table,
    role: SetRole,
    options: &ReadOptions,
) -> Result<Reading<Vec<usize>>> {
    if let Some((length, line)) = table.list.aff3ct {
        let reason = format!(
            "{length} starts the header of an AFF3CT sequence; give the file with --reliability"
        );
        return Err(table.file.error(line, reason));
    }
    let n = options.n;
    let file = SetFile {
        table,
        role,
        n,
        options,
    };
    let (mut members, form) = file.members()?;
    let is_information = role == SetRole::Information;
    // A frozen list may leave out what shortening or puncturing freezes anyway, if K confirms that.
    let dropped = Vec::from_iter((0..n).filter(|&index| options.drops(index)));
    if let Some(rate_matching) = options
        .rate_matching
        .filter(|_| !is_information && !dropped.is_empty())
        && dropped.iter().all(|&index| !members[index])
    {
        let k = options.e() - members.iter().filter(|&&frozen| frozen).count();
        if options.k != Some(k) {
            return Err(table.error_at_end(format!(
                "the frozen set lacks {}, which {} freezes; add them, or give --k {k} to confirm that they are meant",
                rate_matching.dropped_in_words(),
                length_option(rate_matching)
            )));
        }
        dropped.iter().for_each(|&index| members[index] = true);
    }
    let info: Vec<usize> = (0..n)
        .filter(|&index| members[index] == is_information)
        .collect();
    let count = role.members(members.iter().filter(|&&member| member).count());
    file.check_count(info.len(), &count)?;
    let form = format!("{form} of {count}, so K = {}", info.len());
    let warnings = file.warnings(&info);
    Ok(table.reading(info, form, warnings))
}

impl SetFile<'_> {
    /// For each index, whether the file names it, and the form in which it does.
    fn members(&self) -> Result<(Vec<bool>, String)> {
        let (members, form) = if let Ok(bits) = &self.table.bits
            && self.is_mask(bits)?
        {
            self.mask(bits.clone())?
        } else if let Some(column) = self.numbered_column()? {
            let (members, form) = if column.len() > 2 && column.iter().all(|e| e.value <= 1) {
                self.mask(column.iter().map(|entry| entry.value == 1).collect())?
            } else {
                self.list(&column)?
            };
            (members, format!("{form}, in numbered rows,"))
        } else {
            self.list(&self.table.entries)?
        };
        Ok((members, form))
    }

    /// Whether a file of nothing but the digits 0 and 1 is a mask, and not a list such as `10 11`.
    fn is_mask(&self, bits: &[bool]) -> Result<bool> {
        let entries = &self.table.entries;
        if self.n == 2 && entries.len() == 2 && bits.len() == 2 && bits[0] != bits[1] {
            let is_headed_as_list = self
                .table
                .list
                .titles
                .lines()
                .last()
                .is_some_and(|title| title == "index");
            return match self.options.k {
                _ if self.table.base.is_some() || is_headed_as_list => Ok(false),
                Some(k) => Ok(k == 1),
                None => Err(self.table.error_at_end(
                    "at N = 2, a 0 and a 1 are both a mask and a list; \
                     give --k 1 for a mask, or --index-base 0 for a list",
                )),
            };
        }
        let widest_index = self.n.to_string().len();
        let is_single_bits = entries.len() > 2 && entries.len() == bits.len();
        Ok([self.n, self.options.least_entries()].contains(&bits.len())
            || entries.is_empty()
            || is_single_bits
            || bits.len() > entries.len() * widest_index)
    }

    fn mask(&self, mut bits: Vec<bool>) -> Result<(Vec<bool>, String)> {
        if bits.len() == self.options.least_entries() {
            bits.resize(self.n, self.role == SetRole::Frozen);
        }
        if bits.len() != self.n {
            let reason = format!("the mask has {} entries, but N = {}", bits.len(), self.n);
            return Err(self.table.error_at_end(reason));
        }
        if self.options.base.is_some() && !self.options.is_base_shared {
            let reason = "the file is a mask, which has no index base; remove --index-base";
            return Err(self.table.file.error(None, reason));
        }
        Ok((bits, "a mask".to_owned()))
    }

    /// The other column, if the file is a table in which one column counts the rows.
    fn numbered_column(&self) -> Result<Option<Vec<Entry>>> {
        let table = self.table;
        // The majority of the rows decides, so that a table with a damaged row is refused and not read as a list.
        let wide: Vec<_> = table.rows().filter(|row| row.len() > 1).collect();
        let counts = |column: usize| {
            let steps = wide
                .windows(2)
                .filter(|rows| rows[1][column].value.wrapping_sub(rows[0][column].value) == 1);
            steps.count() >= (wide.len() / 2).max(1) && wide[0][column].value <= 2
        };
        let Some(counter) = [0, 1].into_iter().find(|&column| counts(column)) else {
            return Ok(None);
        };
        let columns = table.columns(false)?;
        let numbers = &columns[counter];
        if let Some(pair) = numbers.windows(2).find(|p| p[1].value != p[0].value + 1) {
            let reason = format!("row number {} follows {}", pair[1].value, pair[0].value);
            return Err(table.error(pair[1], reason));
        }
        if wide.len() == 2 && first_repeat(&table.entries).is_none() {
            return Err(table.error_at_end(
                "these are four indices, or two in numbered rows; write one index per line",
            ));
        }
        Ok(columns.into_iter().nth(1 - counter))
    }

    fn list(&self, entries: &[Entry]) -> Result<(Vec<bool>, String)> {
        let n = self.n;
        let find = |value: usize| entries.iter().find(|entry| entry.value == value);
        let base = match (self.table.base, find(0), find(n)) {
            (Some(base), ..) => base as usize,
            (None, None, Some(_)) => 1,
            _ => 0,
        };
        let range = base..n + base;
        if let Some(entry) = entries.iter().find(|entry| !range.contains(&entry.value)) {
            let mut reason = match entry.value {
                usize::MAX => {
                    format!("a run of bits appears among the indices, which must be below N = {n}")
                }
                value => format!("index {value} is out of range for N = {n}"),
            };
            if entry.value <= n {
                reason += &format!(
                    "; a {base}-based list goes from {base} to {}",
                    range.end - 1
                );
            }
            return Err(self.table.error(*entry, reason));
        }
        self.table.check_distinct(entries, "index")?;

        // Every usable code freezes its first index, so this 1 may be the first index of a 1-based list.
        if let (SetRole::Frozen, None, None, 0, Some(one)) =
            (self.role, self.table.base, find(0), base, find(1))
        {
            let reason = format!(
                "the frozen list has 1 but neither 0 nor {n}, so it may count from either; \
                 give --index-base 0 or --index-base 1"
            );
            return Err(self.table.error(*one, reason));
        }
        if entries.len() == n && self.options.k != Some(n) && !entries.is_sorted_by_key(|e| e.value)
        {
            return Err(self.table.error_at_end(format!(
                "the file lists all {n} indices, as a sequence does; \
                 give it with --reliability, or give --k {n} for a code with no frozen bit"
            )));
        }

        let mut members = vec![false; n];
        for entry in entries {
            members[entry.value - base] = true;
        }
        Ok((members, format!("a {base}-based list")))
    }

    fn check_count(&self, k: usize, members: &str) -> Result<()> {
        let reason = match self.options.k {
            Some(given) if given != k => {
                let hint = if given == self.n - k {
                    format!("; is this file for {}?", self.role.other().option())
                } else {
                    String::new()
                };
                format!("the file ends with {members}, so K = {k}, but --k is {given}{hint}")
            }
            _ if k == 0 => format!("with {members}, the code has no message bit"),
            _ => return Ok(()),
        };
        Err(self.table.error_at_end(reason))
    }

    /// Warnings about a set that is valid, but unlike any constructed code.
    fn warnings(&self, info: &[usize]) -> Vec<String> {
        let (n, k) = (self.n, info.len());
        let (mut warnings, info) = (Vec::new(), &plausibility::unshortened(self.options, info));
        if plausibility::is_inverted(n, info) {
            warnings.push(format!(
                "the set looks inverted, with the message on the unreliable indices; \
                 is the file for {}, or written with index N-1 first?",
                self.role.other().option()
            ));
        } else {
            warnings.extend(plausibility::ends_warning(n, info));
        }
        warnings.extend(plausibility::bit_order_warning(self.options, info));
        if self.options.k.is_none() {
            let bits = counted(k, "bit");
            warnings.extend(self.count_warning(k).map(|warning| {
                format!("{warning}; if the message has {bits}, confirm that with --k")
            }));
        }
        warnings
    }

    /// Looks for a sign that a list has lost or gained an entry. A mask needs no such check, as its length must be N.
    fn count_warning(&self, k: usize) -> Option<String> {
        let table = self.table;
        if table
            .bits
            .as_ref()
            .is_ok_and(|bits| [self.n, self.options.least_entries()].contains(&bits.len()))
        {
            return None;
        }
        if k == self.n {
            return Some("the list has every index, as a column of row numbers would".to_owned());
        }
        if let Some(line) = table.list.empty_cell {
            return Some(format!("line {line} has an empty cell between two entries"));
        }
        let could_be_entry = |&&(value, _): &&(usize, usize)| value < self.n && value != k;
        if let Some((value, line)) = table.list.title_numbers.iter().find(could_be_entry) {
            return Some(format!(
                "line {line} was skipped as a title, with its {value}"
            ));
        }
        // Look for a short first row that states a size, and does not fit the ascending order of the rest.
        let (first, rest) = table.entries.split_at(table.rows().next()?.len());
        let size = first
            .iter()
            .find(|e| [self.n, rest.len()].contains(&e.value))?;
        let stands_out = size.value > rest.first()?.value || table.rows().nth(1)?.len() > 2;
        (first.len() <= 2 && rest.len() > 2 && stands_out && rest.is_sorted_by_key(|e| e.value))
            .then(|| {
                format!(
                    "the {} on line {} was read as an index, but looks like a size",
                    size.value,
                    size.line()
                )
            })
    }
}
