//! Distinguishes a title from a message, and finds the message that follows a label such as `m =`.

use crate::text::{DATA_RUN, Kind, Token, is_rule, is_text, starts_with_code_name};

/// What a line is, judged by itself.
pub(super) enum LineShape {
    /// It does not start with text.
    Data,
    /// It is text, with no numbers at its end.
    Title,
    /// It is text and then numbers: `m = [1 0 1]`, but also `Table 1`.
    Labelled(NumberRun),
}

/// The last run of numbers and brackets that follows a word or an assignment.
#[derive(Default)]
pub(super) struct NumberRun {
    /// The number of tokens in the label before it.
    pub(super) start: usize,
    /// The number of digits in its first few numbers.
    pub(super) digits: usize,
    numbers: usize,
    depth: isize,
    /// Whether `=`, `:` or a bracket separates the label from the data.
    pub(super) is_marked: bool,
    /// Whether it starts as `= [` or `= {`.
    is_literal: bool,
}

impl NumberRun {
    /// Whether the numbers cannot belong to a title.
    pub(super) fn is_certain(&self) -> bool {
        self.numbers == DATA_RUN || self.is_literal || self.depth > 0
    }
}

/// `text` is the line of `tokens`.
pub(super) fn shape(tokens: &[Token], text: &str) -> LineShape {
    if starts_with_code_name(tokens) || is_rule(text) {
        return LineShape::Title;
    }
    let first = tokens
        .iter()
        .find(|token| matches!(token.kind, Kind::Number | Kind::Word));
    let has_text = tokens
        .iter()
        .any(|token| token.is(Kind::Word) && is_text(token.text));
    if !has_text || first.is_some_and(|first| first.is(Kind::Number)) {
        return LineShape::Data;
    }

    let (mut run, mut name) = (NumberRun::default(), "");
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
                run = NumberRun {
                    start: place + 1,
                    is_marked: token.is(Kind::Assign),
                    ..NumberRun::default()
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
        true => LineShape::Title,
        false => LineShape::Labelled(run),
    }
}
