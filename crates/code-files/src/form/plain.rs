//! Numbers with no brackets around them, which stand alone below any titles or follow a key.

use super::statement::{Statement, parts};
use crate::list::{Certainty, List, has_run, not_a_number};
use crate::settings::is_size;
use polargen_files::text::{
    DATA_RUN, Fault, Kind, LOOKS_HEXADECIMAL, Language, Titles, Token, quote,
};

/// Parts of the words that name a list even with no `=` or `:` after them. Any other word before numbers may be a
/// typing error or an operation.
const LABELS: [&str; 9] = [
    "frozen",
    "info",
    "indices",
    "mask",
    "sequence",
    "order",
    "reliab",
    "positions",
    "set",
];

pub(super) fn of<'a>(statement: &Statement<'a, '_>, language: Language) -> Option<List<'a>> {
    let value = statement.value;
    let mut list = List::at(value.first()?);
    if statement.is_data() {
        append(&mut list, statement);
        return Some(list);
    }
    let outside: Vec<Token> = parts(value).take(64).map(|(_, part)| part[0]).collect();
    if statement.assign.is_none() {
        if !has_run(&outside) {
            return None;
        }
        let (label, numbers) =
            value.split_at(value.iter().position(|token| !token.is(Kind::Word))?);
        let name = label
            .iter()
            .map(Token::unquoted)
            .collect::<Vec<_>>()
            .join("_");
        let is_label = |word: &Token| {
            LABELS
                .iter()
                .any(|part| word.text.to_lowercase().contains(part))
        };
        if label.first().is_some_and(is_label)
            && label.last().is_some_and(is_label)
            && !name.contains(['~', '!'])
        {
            list.name = name;
            list.extend(numbers);
        } else {
            list.extend(value);
        }
        return Some(list);
    }

    let numbers = without_dash(value);
    let is_all_numbers = numbers
        .iter()
        .all(|token| matches!(token.kind, Kind::Number | Kind::Semicolon));
    if !is_all_numbers && !has_run(&outside) {
        return None;
    }
    list.extend(numbers);
    let next = statement.rest.first();
    let goes_on = next.is_some_and(|next| {
        next.is(Kind::Number) && (next.commas == 1 || language == Language::Coe)
    });
    let is_mask = numbers[0].number().is_run() && numbers[0].text.len() >= 8;
    let is_sure = list.cells.len() >= DATA_RUN
        || list.fault.is_some()
        || (!is_size(&statement.name()) && (value[0].starts_line || goes_on || is_mask));
    list.certainty = match list.cells.len() {
        _ if is_sure => Certainty::Sure,
        1 => Certainty::Scalar,
        _ => Certainty::Short,
    };
    Some(list)
}

/// Adds a line of numbers.
pub(super) fn append<'a>(list: &mut List<'a>, statement: &Statement<'a, '_>) {
    match without_dash(statement.tokens) {
        // `0: 3` is a row of two columns.
        [position, mark, value] if mark.is(Kind::Assign) => list.extend(&[*position, *value]),
        tokens => {
            if let Some(open) = tokens.iter().find(|token| token.is(Kind::Open)) {
                list.refuse(not_a_number(open));
            }
            list.extend(tokens);
        }
    }
    if let Some(close) = statement
        .rest
        .first()
        .filter(|next| next.is(Kind::Close) && list.name.is_empty())
    {
        list.refuse(close.fault(format!(
            "{} has no opening bracket to match",
            quote(close.text)
        )));
    }
}

/// An item of a YAML list, without its dash.
fn without_dash<'a, 't>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match tokens {
        [dash, _] if dash.text == "-" && dash.starts_line => &tokens[1..],
        _ => tokens,
    }
}

fn lines<'a, 't>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    tokens.chunk_by(|_, next| !next.starts_line)
}

/// Gives a list with no name the lines above it as its titles.
pub(super) fn add_titles(list: &mut List, tokens: &[Token], source: &str) {
    let above = &tokens[..tokens.partition_point(|token| token.line() < list.line)];
    for line in lines(above).filter(|line| line.iter().any(|token| token.is(Kind::Word))) {
        if let Err(reason) = list.titles.push(Token::stretch(line, source)) {
            return list.refuse(line[0].fault(reason));
        }
        // In a column of hexadecimal, the first entries may have no digit.
        let width = list
            .cells
            .first()
            .map_or(0, |cell| cell.number().text.len());
        let is_entry = |word: &Token| {
            word.text.len() == width && word.text.chars().all(|c| c.is_ascii_hexdigit())
        };
        if width > 1 && line.iter().all(is_entry) {
            let reason = format!("{} {LOOKS_HEXADECIMAL}", quote(line[0].text));
            return list.refuse(line[0].fault(reason));
        }
        let word = line
            .iter()
            .rposition(|token| token.is(Kind::Word))
            .unwrap_or(0);
        let numbers = line[word..]
            .iter()
            .filter(|token| token.is(Kind::Number) && !is_size(line[word].text));
        let values = numbers.filter_map(|token| Some((token.number().whole().ok()?, token.line())));
        list.title_numbers.extend(values.take(DATA_RUN));
    }
}

/// The error for a file that has no list.
pub(super) fn no_list_error(tokens: &[Token], source: &str) -> Fault {
    let mut titles = Titles::default();
    let _ = lines(tokens).try_for_each(|line| titles.push(Token::stretch(line, source)));
    Fault {
        line: tokens.last().map_or(1, Token::line),
        reason: match titles.note() {
            Some(note) => format!("the file holds no list of numbers; {note}"),
            None => "the file is empty: it holds no numbers".to_owned(),
        },
    }
}
