//! Vectors of Verilog and VHDL, and the direction that a declaration gives to any list.

use std::collections::HashMap;

use super::statement::{Statement, parts};
use crate::list::{Cell, Certainty, HdlVector, List};
use polargen_files::text::{Kind, Language, Number, Token, quote};

const MAX_DECLARATIONS: usize = 4096;
/// Casts that keep every bit where it is.
const CASTS: [&str; 4] = [
    "std_logic_vector",
    "std_ulogic_vector",
    "bit_vector",
    "unsigned",
];

/// The list of a statement whose value is `16'hFE80`, or `x"FE" & x"80"`.
pub(super) fn vector<'a>(statement: &Statement<'a, '_>) -> Option<List<'a>> {
    let value = match statement.value {
        [cast, open, inside @ .., _]
            if CASTS.contains(&cast.text) && open.group_length() == Some(inside.len() + 2) =>
        {
            inside
        }
        value => value,
    };
    let is_literal = |token: &Token| token.is(Kind::Number) && token.number().width.is_some();
    let literals = value.iter().step_by(2);
    let is_joined = value
        .iter()
        .skip(1)
        .step_by(2)
        .all(|token| token.text == "&" && value[0].text.ends_with(['"', '\'']));
    // With no name, a line of one literal may be the first of a column of indices.
    let is_alone =
        statement.assign.is_some() || statement.rest.iter().all(|token| token.is(Kind::Semicolon));
    if value.len() % 2 == 0 || !is_joined || !is_alone || !literals.clone().all(is_literal) {
        return None;
    }
    let mut list = List::at(&value[0]);
    list.cells = literals.map(|token| Cell::of(token, true)).collect();
    list.vector = Some(HdlVector {
        descends: true,
        declared: None,
        may_be_list: false,
    });
    let number = value[0].number();
    if value.len() == 1 && (number.radix == Some(10) || number.width == Some(1)) {
        list.certainty = Certainty::Scalar;
    }
    Some(list)
}

/// The range of an array or a vector.
#[derive(Clone, Copy, Debug)]
struct HdlRange {
    /// `None` if the bounds do not show it.
    descends: Option<bool>,
    length: Option<usize>,
}

impl HdlRange {
    /// Reads `[15:0]`, `[0:N-1]`, `(N-1 downto 0)` or `(0 to 15)`.
    fn of(group: &[Token], source: &str) -> Option<Self> {
        let text = Token::stretch(group.get(1..group.len() - 1)?, source);
        let text: String = text.chars().take(200).collect();
        let text = text.to_lowercase().replace(char::is_whitespace, " ");
        let marks = [(" downto ", Some(true)), (" to ", Some(false)), (":", None)];
        let ((left, right), stated) = marks
            .into_iter()
            .find_map(|(mark, stated)| Some((text.split_once(mark)?, stated)))?;
        if stated.is_none()
            && (group[0].text != "["
                || left.is_empty()
                || right.is_empty()
                || right.starts_with(':'))
        {
            return None;
        }
        let [left, right] = [left, right].map(|bound| bound.trim().parse::<usize>().ok());
        let seen = match (left, right) {
            (Some(left), Some(right)) => Some(left > right),
            (None, Some(0 | 1)) => Some(true),
            (Some(0 | 1), None) => Some(false),
            _ => None,
        };
        Some(Self {
            descends: stated.or(seen),
            length: left
                .zip(right)
                .map(|(left, right)| left.abs_diff(right).saturating_add(1)),
        })
    }
}

/// The ranges of the types and signals that a file has declared so far.
#[derive(Default)]
pub(super) struct Declarations<'a>(HashMap<&'a str, HdlRange>);

impl<'a> Declarations<'a> {
    /// Records the range of `reg [15:0] m`, `typedef logic [15:0] t`, `signal m : t(15 downto 0)` or `type t is ...`.
    pub(super) fn note(&mut self, statement: &Statement<'a, '_>, source: &str) {
        let tokens = statement.tokens;
        let name = match (statement.assign, tokens) {
            (None, [_, name, is, ..]) if is.text.eq_ignore_ascii_case("is") => Some(name),
            (None, _) => parts(tokens)
                .map(|(_, part)| &part[0])
                .filter(|token| token.is(Kind::Word))
                .last(),
            (Some(assign), _) if assign.text == ":" => statement.head.last(),
            _ => None,
        };
        let range = || {
            parts(tokens)
                .take(16)
                .find_map(|(_, part)| HdlRange::of(part, source))
        };
        if let Some(name) = name.filter(|_| self.0.len() < MAX_DECLARATIONS) {
            self.0.extend(range().map(|range| (name.text, range)));
        }
    }

    /// Puts the cells of `list` in the order of their positions, and records in it whether they form a vector.
    pub(super) fn orient(
        &self,
        list: &mut List,
        statement: &Statement,
        source: &str,
        language: Language,
    ) {
        let (before, after) = statement.around_name();
        let first_range = |tokens| {
            parts(tokens)
                .find(|(_, part)| part.len() > 1)
                .map(|(_, part)| HdlRange::of(part, source))
        };
        // The outermost dimension is the first after the name, or else the first before it.
        let is_array = first_range(after).is_some() && !after[0].is(Kind::Assign);
        let range = first_range(after)
            .or_else(|| first_range(before))
            .unwrap_or_else(|| {
                statement
                    .head
                    .iter()
                    .find_map(|word| self.0.get(word.text).copied())
            });

        let numbers = || list.cells.iter().map(Cell::number);
        let is_sized = |number: Number| number.width.is_some_and(|width| width > 0);
        let is_vhdl = numbers()
            .next()
            .is_some_and(|number| number.text.ends_with(['"', '\'']));
        let is_concatenation = statement.value.first().is_some_and(|open| open.text == "{")
            && !is_array
            && !is_vhdl
            && numbers().all(is_sized);
        let is_narrow = numbers().all(|number| number.width <= Some(32));
        let is_bits = list.vector.is_some() || numbers().all(|number| number.width == Some(1));
        let is_unconstrained = statement
            .head
            .last()
            .is_some_and(|kind| kind.text.to_lowercase().ends_with("_vector"));
        let descends = match range {
            Some(range) => range.descends,
            // VHDL counts up where a constant takes its range from its value.
            None if is_bits && (is_vhdl || language == Language::Vhdl) => {
                is_unconstrained.then_some(false)
            }
            None => Some(list.vector.is_some() || is_concatenation),
        };
        let Some(descends) = descends else {
            let reason = format!(
                "the file does not show whether {} counts up or down; declare it with a range such as \
                 `(15 downto 0)` or `[0:15]`",
                quote(Token::stretch(
                    if statement.head.is_empty() {
                        statement.value
                    } else {
                        statement.head
                    },
                    source
                ))
            );
            return list.leave_unresolved(statement.tokens[0].fault(reason));
        };
        let has_positions = statement.value.iter().any(|token| token.text == "=>");
        if descends && !has_positions {
            list.cells.reverse();
            list.cells
                .iter_mut()
                .for_each(|cell| cell.starts_row = true);
        }
        if list.vector.is_some() || is_concatenation {
            list.vector = Some(HdlVector {
                descends,
                declared: range.and_then(|range| range.length),
                may_be_list: is_concatenation && is_narrow,
            });
        }
    }
}
