//! A table that is filled one element at a time: `rom[0] = 3;`, or `4'd0: q = 4'd3;` in a `case`.

use std::collections::BTreeMap;

use super::statement::Statement;
use crate::list::{List, Notation};
use polargen_files::text::{DATA_RUN, Kind, Token};

pub(super) struct Element<'a> {
    name: &'a str,
    position: Token<'a>,
    value: Token<'a>,
}

pub(super) fn of<'a>(statement: &Statement<'a, '_>) -> Option<Element<'a>> {
    let is_keyword = |token: &&Token| ["assign", "initial", "begin"].contains(&token.text);
    let head = &statement.head[statement.head.iter().take_while(is_keyword).count()..];
    let (name, position) = match head {
        [name, open, position, _] if open.group_length() == Some(3) => (name.text, position),
        [position, colon, name] if colon.text == ":" => (name.text, position),
        // C's `{[0] = 3, [1] = 5}`.
        [open, position, _] if open.text == "[" => ("elements", position),
        _ => return None,
    };
    match (statement.value, statement.assign?.text) {
        (&[value], "=" | "<=" | ":=") if position.is(Kind::Number) && value.is(Kind::Number) => {
            Some(Element {
                name,
                position: *position,
                value,
            })
        }
        _ => None,
    }
}

/// The positions and values so far, by the name of their table.
#[derive(Default)]
pub(super) struct Elements<'a>(BTreeMap<&'a str, Vec<(Token<'a>, Token<'a>)>>);

impl<'a> Elements<'a> {
    /// Adds an element, unless it belongs to one of `lists`. It then changes that list, and does not start a new table.
    pub(super) fn push(&mut self, element: Element<'a>, lists: &[List]) {
        let is_change = || {
            lists
                .iter()
                .rev()
                .take(64)
                .any(|list| list.name == element.name && list.fault.is_some())
        };
        if self.0.contains_key(element.name) || !is_change() {
            let pairs = self.0.entry(element.name).or_default();
            pairs.push((element.position, element.value));
        }
    }

    pub(super) fn into_lists(self) -> impl Iterator<Item = List<'a>> {
        self.0.into_iter().map(|(name, pairs)| {
            let mut list = List {
                name: name.to_owned(),
                notation: Notation::Source,
                ..List::at(&pairs[0].0)
            };
            list.extend_by_position(&pairs);
            // Statements such as `ctrl[3] = 1` set a few elements of a variable, and do not fill a table.
            list.is_unresolved = pairs.len() < DATA_RUN;
            list
        })
    }
}
