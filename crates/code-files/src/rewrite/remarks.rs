//! A table with one or two columns of numbers, and further columns of text.

use polargen_codes::error::counted;

use super::{content, is_plain_text};
use polargen_files::text::{Number, is_text, quote};

const MAX_COLUMNS: usize = 16;
/// The number of rows that are examined to find the columns of text.
const SAMPLED_ROWS: usize = 4096;
/// A space stands for any run of white space.
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];

/// The table without its columns of text, and a note that names them.
pub(crate) fn without_text_columns(text: &str) -> Option<(String, String)> {
    SEPARATORS.into_iter().find_map(|separator| {
        let table = RemarkTable::find(text, separator)?;
        Some((table.rewrite(text)?, table.note()))
    })
}

struct RemarkTable<'a> {
    separator: char,
    /// The number of records above the table, which are left as they are.
    start: usize,
    header: Vec<&'a str>,
    /// For each column, whether it holds text.
    is_remark: Vec<bool>,
}

impl<'a> RemarkTable<'a> {
    fn find(text: &'a str, separator: char) -> Option<Self> {
        let lines =
            (records(text, separator).enumerate()).filter(|(_, line)| !content(line).is_empty());
        let (mut start, mut header, mut rows) = (None, Vec::new(), 0);
        let (mut numbers, mut texts) = ([0; MAX_COLUMNS], [0; MAX_COLUMNS]);
        // Words such as `bad` and `F` could be hexadecimal, unless their column has others too.
        let mut has_words = [false; MAX_COLUMNS];
        for (place, line) in lines.take(SAMPLED_ROWS) {
            let cells = cells(line, separator);
            if rows == 0 && !cells.iter().flatten().any(|cell| is_number(cell)) {
                (start, header) = (Some(place), cells.unwrap_or_default());
                continue;
            }
            rows += 1;
            for (column, cell) in cells?.into_iter().enumerate() {
                numbers[column] += usize::from(is_number(cell));
                texts[column] += usize::from(!is_number(cell) && is_text(bare(cell)));
                has_words[column] |= is_plain_text(bare(cell));
            }
        }
        let first_number = numbers.iter().position(|&count| 2 * count > rows)?;
        let is_remark = |column: usize| {
            let is_headed = header.get(column).is_some_and(|name| !name.is_empty());
            // A word before the numbers may be a key or a title, and an occasional word after them may be a typing
            // error.
            let is_regular = match column < first_number {
                true => is_headed && texts[column] == rows,
                false => is_headed || 2 * texts[column] >= rows,
            };
            is_regular && has_words[column] && numbers[column] == 0
        };
        let is_remark: Vec<bool> = (0..MAX_COLUMNS).map(is_remark).collect();
        let data =
            (0..MAX_COLUMNS).filter(|&column| !is_remark[column] && 2 * numbers[column] > rows);
        (rows > 1 && is_remark.contains(&true) && (1..=2).contains(&data.count())).then(|| Self {
            separator,
            start: start.unwrap_or(0),
            header,
            is_remark,
        })
    }

    /// Gives `None` if a line shows that the text is source code, or if a number would be lost.
    fn rewrite(&self, text: &str) -> Option<String> {
        let mut table = String::new();
        for (place, line) in records(text, self.separator).enumerate() {
            if place < self.start || content(line).is_empty() {
                table.push_str(line);
            } else {
                let cells = cells(line, self.separator)?;
                let is_title = place == self.start && !self.header.is_empty();
                if !is_title
                    && cells
                        .first()
                        .is_some_and(|cell| cell.contains(['=', ':', '[', '{']))
                {
                    return None;
                }
                let mut columns = cells.iter().zip(&self.is_remark);
                if columns.any(|(cell, &is_remark)| is_remark && is_number(cell)) {
                    return None;
                }
                let kept = cells
                    .iter()
                    .zip(&self.is_remark)
                    .filter(|(_, is_remark)| !**is_remark);
                let kept: Vec<&str> = kept.map(|(cell, _)| *cell).collect();
                let row = kept.join(self.separator.encode_utf8(&mut [0; 4]));
                let lost_lines = line.matches('\n').count() - row.matches('\n').count();
                table.extend([row, "\n".repeat(lost_lines)]);
            }
            table.push('\n');
        }
        Some(table)
    }

    fn note(&self) -> String {
        let columns = (0..MAX_COLUMNS).filter(|&column| self.is_remark[column]);
        let name = |column: usize| match self.header.get(column) {
            Some(name) if !name.is_empty() => quote(name.trim_matches('"')),
            _ => format!("column {}", column + 1),
        };
        let names: Vec<String> = columns.map(name).collect();
        let count = counted(names.len(), "column");
        format!("ignored {count} of text: {}", names.join(", "))
    }
}

/// Gives a function that takes each character in turn, and says whether it lies outside all quoted cells. As in any CSV
/// file, only a quotation mark at the start of a cell opens a quoted cell.
fn outside_quotes(separator: char) -> impl FnMut(char) -> bool {
    let (mut is_quoted, mut may_open) = (false, true);
    move |c| {
        let was_quoted = is_quoted;
        is_quoted ^= c == '"' && (is_quoted || may_open);
        // Two quotes in a row stand for one, so a closing quote may be followed by an opening one.
        may_open =
            c == separator || c == '\n' || (c == ' ' && may_open) || (was_quoted && !is_quoted);
        !is_quoted
    }
}

/// The records of a CSV text. A record is a line, or several lines if a quoted cell spans them.
fn records(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let line = rest.lines().next()?;
        let mut is_outside = outside_quotes(separator);
        let end = match line.contains('"') && !content(line).is_empty() {
            true => rest.find(|c| is_outside(c) && c == '\n'),
            false => Some(line.len()),
        };
        let record;
        (record, rest) = rest.split_at(end.unwrap_or(rest.len()));
        rest = rest.strip_prefix('\n').unwrap_or(rest);
        Some(record)
    })
}

/// Splits a row into cells. A separator inside quotation marks is part of its cell. If spaces are the separator, all
/// the text after the numbers is one cell. It gives `None` for a line that is not a row of such a table.
fn cells(line: &str, separator: char) -> Option<Vec<&str>> {
    // Every line of the text ends in a line feed, so only a quote that is never closed keeps one.
    if line.ends_with('\n') {
        return None;
    }
    let mut cells: Vec<&str> = Vec::new();
    if separator == ' ' {
        let mut rest = content(line);
        while !rest.is_empty() && cells.len() <= MAX_COLUMNS {
            let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            if cells.last().is_some_and(|last| is_number(last)) && !is_number(word) {
                // In `3 to 5`, the word is not a remark.
                if rest
                    .split_whitespace()
                    .any(|word| word.parse::<usize>().is_ok())
                {
                    return None;
                }
                cells.push(rest);
                break;
            }
            cells.push(word);
            rest = after.trim_start();
        }
    } else {
        let mut is_outside = outside_quotes(separator);
        let ends_cell = |c: char| is_outside(c) && c == separator;
        cells.extend(line.split(ends_cell).take(MAX_COLUMNS + 1).map(str::trim));
    }
    (cells.len() <= MAX_COLUMNS).then_some(cells)
}

fn is_number(cell: &str) -> bool {
    let number = Number::new(cell.trim_matches('"'));
    number.is_valid() || (number.has_radix(16) && cell.contains(|c: char| c.is_ascii_digit()))
}

/// A cell without the quotes or the parentheses around its text.
fn bare(cell: &str) -> &str {
    cell.trim_matches(['"', '(', ')'])
}
