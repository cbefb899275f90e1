//! Tells a title from a message, and finds the message behind a label such as `m =`.

use crate::text::{Kind, Token, is_rule, is_text, starts_with_code_name};

/// So many numbers in a row are data, never part of a title.
const DATA_RUN: usize = 3;

/// What a line is, judged by itself.
pub(super) enum Shape {
    /// It does not start with text.
    Data,
    /// It is text, with no numbers at its end.
    Title,
    /// It is text and then numbers: `m = [1 0 1]`, but also `Table 1`.
    Labelled(Run),
}

/// The last run of numbers and brackets that follows a word or an assignment.
#[derive(Default)]
pub(super) struct Run {
    /// The tokens of the label before it.
    pub(super) start: usize,
    /// The digits of its first few numbers.
    pub(super) digits: usize,
    numbers: usize,
    depth: isize,
    /// Whether `=`, `:` or a bracket parts the label from the data.
    pub(super) is_marked: bool,
    /// Whether it starts as `= [` or `= {`.
    is_literal: bool,
}

impl Run {
    /// Whether the numbers cannot belong to a title.
    pub(super) fn is_certain(&self) -> bool {
        self.numbers == DATA_RUN || self.is_literal || self.depth > 0
    }
}

/// `text` is the line of `tokens`.
pub(super) fn shape(tokens: &[Token], text: &str) -> Shape {
    if starts_with_code_name(tokens) || is_rule(text) {
        return Shape::Title;
    }
    let first = tokens
        .iter()
        .find(|token| matches!(token.kind, Kind::Number | Kind::Word));
    let has_text = tokens
        .iter()
        .any(|token| token.is(Kind::Word) && is_text(token.text));
    if !has_text || first.is_some_and(|first| first.is(Kind::Number)) {
        return Shape::Data;
    }

    let (mut run, mut name) = (Run::default(), "");
    for (place, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Number => {
                run.numbers += 1;
                run.digits += token.text.len();
            }
            Kind::Open => {
                let follows_equals = run.start > 0 && tokens[run.start - 1].text == "=";
                run.depth += 1;
                run.is_marked = true;
                run.is_literal |= follows_equals && token.text != "(";
            }
            Kind::Close => run.depth -= 1,
            Kind::Semicolon => {}
            Kind::Word | Kind::Assign if run.is_literal && run.numbers > 0 => break,
            Kind::Word | Kind::Assign => {
                run = Run {
                    start: place + 1,
                    is_marked: token.is(Kind::Assign),
                    ..Run::default()
                };
                name = if token.is(Kind::Word) {
                    token.text
                } else {
                    name
                };
            }
        }
        if run.numbers == DATA_RUN {
            break;
        }
    }
    let is_size = run.numbers == 1 && matches!(name, "N" | "K" | "n" | "k");
    match !run.is_certain() && (is_size || run.numbers == 0) {
        true => Shape::Title,
        false => Shape::Labelled(run),
    }
}
