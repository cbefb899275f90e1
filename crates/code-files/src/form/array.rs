//! A list in brackets. It may be wrapped in a type conversion, and have `+ 1` or `- 1` applied to it. Anything else
//! around it is an expression that may give other numbers, and is refused.

use super::statement::{Statement, parts};
use crate::list::{Certainty, List, Notation, has_run};
use polargen_files::text::{DATA_RUN, Fault, Kind, Language, Token, is_text, quote};

/// Functions and types that keep the numbers and their order, by the last part of their names.
const CONVERSIONS: &str = "array asarray ndarray matrix tensor as_tensor longtensor inttensor booltensor \
    constant list arraylist aslist of tuple set frozenset vec vector c new logical bool boolean byte \
    bytes bytearray char short int uint long integer single float double unsigned std_logic_vector";

/// The list of a statement whose value has brackets with data in them.
pub(super) fn of<'a>(
    statement: &Statement<'a, '_>,
    source: &'a str,
    language: Language,
) -> Option<List<'a>> {
    let mut list = List::at(&statement.tokens[0]);
    let (label, value) = match statement.assign {
        Some(_) => (&[][..], statement.value),
        None => split_label(statement)?,
    };
    list.name = label
        .iter()
        .rfind(|token| token.is(Kind::Word) && is_text(token.text))
        .map_or("", Token::unquoted)
        .to_owned();
    let refused = |mut list: List<'a>| {
        let runs = statement
            .tokens
            .split(|token| !matches!(token.kind, Kind::Number | Kind::Semicolon));
        list.extend(runs.max_by_key(|run| run.len()).unwrap_or_default());
        list.leave_unresolved(expression(statement.tokens, source));
        Some(list)
    };
    if has_literal(statement.head) {
        return refused(list);
    }
    if let Some(open) = value
        .iter()
        .find(|token| token.is(Kind::Open) && token.group_length().is_none())
    {
        list.refuse(open.fault(format!(
            "`{}` is never closed; is the file cut short?",
            open.text
        )));
        return Some(list);
    }
    let Some((literal, offset)) = unwrap(value) else {
        return if has_literal(value) || statement.is_data() && value[0].is(Kind::Open) {
            refused(list)
        } else {
            None
        };
    };
    let first = literal.iter().find(|token| !token.is(Kind::Open))?;
    let starts_as_list =
        first.text.starts_with(|c: char| c.is_ascii_digit()) && !first.text.contains('\'');
    let is_all_numbers = literal.iter().all(|token| !token.is(Kind::Word));
    if !(first.is(Kind::Number) && is_all_numbers
        || has_run(literal)
        || starts_as_list && literal[0].text != "(")
    {
        return None;
    }
    if !assigns_whole(statement) || (!is_all_numbers && literal.iter().any(is_operation)) {
        return refused(list);
    }

    match pairs(literal) {
        Some(pairs) => list.extend_by_position(&pairs),
        None => list.extend(literal),
    }
    // A variable or a range among the numbers, as in `[1, n]` and `[0:0.5:3]`, is not a typing error.
    let is_term = |word: &Token| is_text(word.text) || word.text.contains(':');
    let mut words = literal.iter().filter(|token| token.is(Kind::Word));
    list.is_unresolved = !is_all_numbers && words.all(is_term);
    list.offset = offset;
    list.notation = if language == Language::C {
        Notation::C
    } else {
        Notation::Source
    };
    if list.cells.len() < DATA_RUN && list.fault.is_none() && !statement.is_data() {
        let is_array = literal
            .iter()
            .any(|token| token.is(Kind::Open) && token.text != "(");
        list.certainty = match statement.assign {
            Some(assign) if is_array && assign.text != ":" => Certainty::Sure,
            Some(_) if is_array => Certainty::Short,
            _ => Certainty::Scalar,
        };
        if list.name.is_empty() && statement.assign.is_none() {
            list.name = "list".to_owned();
        }
    }
    Some(list)
}

pub(super) fn expression(tokens: &[Token], source: &str) -> Fault {
    // The declaration and the list may both be long, so the error quotes the text just around the list.
    let assign = tokens
        .iter()
        .position(|token| token.is(Kind::Assign) && token.text != ":");
    let is_long = |&assign: &usize| Token::stretch(&tokens[..assign], source).len() > 24;
    let start = assign
        .filter(is_long)
        .filter(|&assign| !has_literal(&tokens[..assign]));
    let text = Token::stretch(&tokens[start.unwrap_or(0)..], source);
    let close = text.rfind([']', '}']).filter(|_| text.len() > 40);
    let tail = close
        .map(|close| text[close..].trim_end_matches([']', '}']))
        .filter(|tail| !tail.is_empty());
    let tail = tail
        .map(|tail| format!(" to {}", quote(tail)))
        .unwrap_or_default();
    tokens[0].fault(format!(
        "{}{tail} is an expression, which polargen does not evaluate; save the numbers that it gives",
        quote(text)
    ))
}

/// Whether a list in `[]` or `{}` is somewhere in `tokens`.
fn has_literal(tokens: &[Token]) -> bool {
    let is_list = |at: usize| tokens[at].is(Kind::Open) && tokens[at].text != "(";
    let is_nested = |at: usize| at > 0 && tokens[at - 1].is(Kind::Open) && tokens[at].text == "(";
    (0..tokens.len()).any(|at| {
        (is_list(at) || is_nested(at)) && has_run(&tokens[at + 1..tokens.len().min(at + 8)])
    })
}

/// Splits a statement that has no assignment, such as `vector<int> v{3, 5, 6}`, into the words that name its list and
/// the rest.
fn split_label<'a, 't>(
    statement: &Statement<'a, 't>,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let tokens = statement.tokens;
    if statement.is_data() {
        return (tokens[0].is(Kind::Open) || has_literal(tokens)).then_some((&[], tokens));
    }
    let is_short = |part: &[Token]| {
        part.iter().all(|token| !token.is(Kind::Word)) && part.iter().any(|token| token.text == "[")
    };
    let last = parts(tokens).last().filter(|(_, part)| is_short(part));
    let (start, _) = parts(tokens).find(|(_, part)| has_run(part)).or(last)?;
    let label = &tokens[..start];
    let Some(last) = label.last() else {
        return Some((&[], tokens));
    };
    let is_template = label.iter().any(|token| token.text.contains('<'));
    let is_call = tokens[start].text == "(" && last.touches(&tokens[start]) && !is_template;
    match is_call || label.iter().any(is_operation) || last.is(Kind::Number) {
        true => Some((&[], tokens)),
        false => Some(tokens.split_at(start)),
    }
}

fn is_operation(token: &Token) -> bool {
    let is_operator = |c: char| "+-*/%~!^|&".contains(c);
    let text = token.text;
    token.is(Kind::Word)
        && (["not", "for", "in", "others"].contains(&text)
            || text.starts_with(is_operator)
            || text.ends_with(is_operator))
}

/// Whether the head names a whole array, unlike `a[::-1] =` and `a +=`.
fn assigns_whole(statement: &Statement) -> bool {
    let (before, after) = statement.around_name();
    let is_size = |(_, part): (usize, &[Token])| match part {
        [_, _] => true,
        [open, size, _] => {
            size.text == ":"
                || (open.text == "[" && !size.text.chars().all(|c| c.is_lowercase() || c == '_'))
                    && !size.text.contains("::")
        }
        _ => false,
    };
    let is_declared = before.len() > 1 || after.first().is_some_and(|token| token.is(Kind::Assign));
    !before
        .last()
        .is_some_and(|name| name.text.ends_with(['+', '-', '*', '/', '|', '&', '^']))
        && (is_declared || parts(after).all(is_size))
}

/// The innermost brackets around the data, and the 1 or -1 that is added to it.
fn unwrap<'a, 't>(mut value: &'t [Token<'a>]) -> Option<(&'t [Token<'a>], isize)> {
    let mut offset: isize = 0;
    loop {
        // The empty brackets of `new int[] {...}` belong to its type.
        let (start, group) = parts(value).find(|(_, part)| part.len() > 2)?;
        let joined = |tokens: &[Token]| {
            tokens
                .iter()
                .take(32)
                .map(|token| token.text)
                .collect::<String>()
        };
        let (mut before, after) = (&value[..start], joined(&value[start + group.len()..]));
        if let Some(length) =
            (1..=before.len().min(2)).find(|&length| joined(&before[..length]) == "1+")
        {
            (before, offset) = (&before[length..], offset + 1);
        }
        let mut after = after.strip_prefix(".tolist()").unwrap_or(&after);
        if let Some((kind, rest)) = after
            .strip_prefix(".astype(")
            .and_then(|rest| rest.split_once(')'))
        {
            after = if is_conversion(kind) { rest } else { after };
        }
        offset += match after {
            "" => 0,
            "+1" => 1,
            "-1" => -1,
            _ => return None,
        };
        let is_type = |token: &Token| {
            matches!(token.text, "[" | "]" | "&")
                || is_conversion(token.text)
                || token.text.ends_with('>')
        };
        if offset.abs() > 1 || !before.iter().all(is_type) {
            return None;
        }
        let inside = without_type_argument(&group[1..group.len() - 1]);
        let is_data = |token: &Token| {
            !token.is(Kind::Word)
                || !token.text.starts_with(['+', '-']) && !is_conversion(token.text)
        };
        let has_offset =
            inside.last().is_some_and(|last| !last.is(Kind::Close)) && inside[0].is(Kind::Open);
        let is_innermost =
            inside.len() + 2 == group.len() && inside.iter().take(2).all(is_data) && !has_offset;
        // Neither `f([...])` nor `[...] * 2` is plain data, even inside brackets.
        let is_call =
            matches!(inside, [word, open, ..] if word.is(Kind::Word) && open.is(Kind::Open));
        if is_innermost && !is_call || !inside.iter().any(|token| token.is(Kind::Open)) {
            return Some((
                if inside.len() + 2 == group.len() {
                    group
                } else {
                    inside
                },
                offset,
            ));
        }
        value = inside;
    }
}

/// Removes the type argument from `[...], dtype=np.uint8` or `[...], int`.
fn without_type_argument<'a, 't>(inside: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match inside {
        [rest @ .., key, _, _] if key.text == "dtype" && !rest.is_empty() => rest,
        [rest @ .., kind] if kind.commas == 1 && is_conversion(kind.text) && !rest.is_empty() => {
            rest
        }
        _ => inside,
    }
}

fn is_conversion(word: &str) -> bool {
    let path = word.split(['<', '!']).next().unwrap_or(word);
    let name = path
        .rsplit(['.', ':'])
        .next()
        .unwrap_or(path)
        .trim_matches(['"', '\''])
        .to_lowercase();
    let name = name
        .trim_end_matches("_t")
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    !word.starts_with(['~', '!', '-'])
        && CONVERSIONS.split(' ').any(|conversion| conversion == name)
}

/// The entries of `{0: 3, 1: 5}` or `(0 => 3, 1 => 5)`.
fn pairs<'a>(literal: &[Token<'a>]) -> Option<Vec<(Token<'a>, Token<'a>)>> {
    let pair = |entry: &[Token<'a>]| match *entry {
        [key, mark, value]
            if key.is(Kind::Number) && mark.is(Kind::Assign) && value.is(Kind::Number) =>
        {
            Some((key, value))
        }
        _ => None,
    };
    literal
        .get(1..literal.len() - 1)
        .filter(|inside| !inside.is_empty())?
        .chunks(3)
        .map(pair)
        .collect()
}
