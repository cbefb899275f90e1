//! Tracks what later statements do with a list. After `a = fliplr(a)`, the list is not the one that was written.

use std::collections::HashMap;

use super::array::expression;
use super::statement::Statement;
use crate::list::{Certainty, List};
use polargen_files::text::{Kind, Token, quote};

/// Words of a declaration after which a list cannot change.
const CONSTANTS: [&str; 7] = [
    "const",
    "constexpr",
    "constant",
    "parameter",
    "localparam",
    "#define",
    "`define",
];
/// Functions that only look at a list.
const OBSERVERS: [&str; 11] = [
    "len", "length", "numel", "size", "sizeof", "print", "disp", "max", "min", "return", "save",
];

/// Maps the name of each list that is a variable to its position among the file's lists.
#[derive(Default)]
pub(super) struct LaterUses(HashMap<String, usize>);

impl LaterUses {
    /// Watches the list that `statement` has made, if the language lets it change.
    pub(super) fn follow(&mut self, statement: &Statement, list: &List, place: usize) {
        let is_key = statement.assign.is_some_and(|assign| assign.text == ":");
        let is_constant = (statement.tokens.iter().take(8))
            .any(|word| CONSTANTS.iter().any(|c| word.text.eq_ignore_ascii_case(c)));
        if let Some(name) = identifiers(&list.name).last()
            && !(is_key || is_constant || list.certainty == Certainty::Scalar)
        {
            self.0.insert(name.to_owned(), place);
        }
    }

    /// Marks the lists that `statement` changes, or may work on.
    pub(super) fn check(&self, statement: &Statement, source: &str, lists: &mut [List]) {
        let tokens = statement.tokens;
        let words = tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| token.is(Kind::Word) && !token.text.starts_with(['"', '\'']));
        for (at, word) in words {
            let Some((name, &place)) =
                identifiers(word.text).find_map(|name| self.0.get_key_value(name))
            else {
                continue;
            };
            let list = &mut lists[place];
            let is_target = at + 1 == statement.around_name().0.len();
            let is_method =
                at == 0 && statement.assign.is_none() && word.text.contains(&format!("{name}."));
            let is_size = [".size", ".shape", ".length"]
                .iter()
                .any(|end| word.text.ends_with(end));
            if is_target || (is_method && !is_size) {
                let mut fault = expression(tokens, source);
                fault.reason = format!(
                    "{} is changed after it is written: {}",
                    quote(name),
                    fault.reason
                );
                list.leave_unresolved(fault);
            } else if !is_size
                && !is_observed(&tokens[..at])
                && !takes_one_element(&tokens[at + 1..])
            {
                list.later_use.get_or_insert_with(|| {
                    word.fault(format!(
                        "the expression {} uses the list, and may give the code from it; \
                         give --list-name {} to take the list as it is written",
                        quote(Token::stretch(tokens, source)),
                        quote(name).trim_matches('`')
                    ))
                });
            }
        }
    }
}

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|part| !part.is_empty())
}

fn is_observed(before: &[Token]) -> bool {
    let call = before.iter().rev().find(|token| token.text != "(");
    call.and_then(|call| identifiers(call.text).last())
        .is_some_and(|call| OBSERVERS.contains(&call))
}

/// Whether `[i]` follows, and no slice.
fn takes_one_element(after: &[Token]) -> bool {
    let Some(length) = after
        .first()
        .filter(|open| open.text == "[")
        .and_then(Token::group_length)
    else {
        return false;
    };
    length <= 8
        && after
            .iter()
            .take(length)
            .all(|token| !token.text.contains(':'))
}
