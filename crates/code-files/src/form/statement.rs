//! Splits tokens into statements, by rules that serve every language. A statement ends with its line, at a `;` or at
//! the next key. Braces that hold statements, as in JSON and C, are split in the same way.

use polargen_files::text::{Kind, Token, is_rule, is_text, starts_with_code_name};

/// The largest number of tokens in a key.
const LONGEST_KEY: usize = 16;

pub(super) struct Statement<'a, 't> {
    /// All tokens of the statement. There is at least one.
    pub(super) tokens: &'t [Token<'a>],
    /// What stands before the assignment. It is empty without one.
    pub(super) head: &'t [Token<'a>],
    /// The assignment mark, or the word `#define`.
    pub(super) assign: Option<&'t Token<'a>>,
    pub(super) value: &'t [Token<'a>],
    /// The rest of the file.
    pub(super) rest: &'t [Token<'a>],
}

impl<'a, 't> Statement<'a, 't> {
    /// Splits the head just after the name that is assigned to.
    pub(super) fn around_name(&self) -> (&'t [Token<'a>], &'t [Token<'a>]) {
        // `order: list[int] = ...` and `constant M : bit_vector := ...` have the name first.
        let mut end = 0;
        for (place, part) in parts(self.head) {
            match part[0].kind {
                Kind::Assign => break,
                Kind::Word => end = place + 1,
                Kind::Number if end == 0 => end = place + 1,
                _ => {}
            }
        }
        self.head.split_at(end)
    }

    /// The name that is assigned to, or nothing. A key of several words has `_` between them.
    pub(super) fn name(&self) -> String {
        let (before, _) = self.around_name();
        let is_key = self.assign.is_some_and(|assign| assign.text == ":");
        let words = before
            .iter()
            .rev()
            .take(if is_key { LONGEST_KEY } else { 1 });
        let is_word = |token: &&Token| token.is(Kind::Word) || before.len() == 1;
        let mut words: Vec<&str> = words.filter(is_word).map(Token::unquoted).collect();
        words.reverse();
        let name = words.join("_");
        name.trim_start_matches(['*', '&', '-', '_'])
            .chars()
            .take(200)
            .collect()
    }

    /// Whether the statement is numbers with no key, perhaps with a typing error among them.
    pub(super) fn is_data(&self) -> bool {
        if self.assign.is_some() {
            return false;
        }
        let is_title =
            |token: &Token| is_rule(token.text) || (token.is(Kind::Word) && is_text(token.text));
        let is_rule = || {
            self.tokens
                .iter()
                .all(|token| token.text.chars().all(|c| "=-".contains(c)))
        };
        let first = self.tokens.iter().find(|token| !token.is(Kind::Open));
        match first.map(|token| token.kind) {
            Some(Kind::Number) => !starts_with_code_name(self.tokens),
            Some(Kind::Word) => {
                let has_digit = |token: &Token| token.text.contains(|c: char| c.is_ascii_digit());
                let is_string =
                    |token: &Token| token.text.starts_with(['"', '\'']) && !has_digit(token);
                !(self
                    .tokens
                    .iter()
                    .any(|token| is_title(token) || is_string(token))
                    || (self.tokens.len() > 1 && is_rule()))
            }
            _ => false,
        }
    }
}

/// Splits tokens into parts, each with its position. A part is a single token, or a whole group in brackets.
pub(super) fn parts<'a, 't>(
    tokens: &'t [Token<'a>],
) -> impl Iterator<Item = (usize, &'t [Token<'a>])> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let length = tokens
            .get(at)?
            .group_length()
            .unwrap_or(1)
            .min(tokens.len() - at);
        at += length;
        Some((at - length, &tokens[at - length..at]))
    })
}

pub(super) fn all<'a, 't>(mut tokens: &'t [Token<'a>]) -> impl Iterator<Item = Statement<'a, 't>> {
    std::iter::from_fn(move || {
        while matches!(tokens.first()?.kind, Kind::Semicolon | Kind::Close)
            || opens_block(tokens, None)
        {
            tokens = &tokens[1..];
        }
        let statement = first(tokens);
        tokens = statement.rest;
        Some(statement)
    })
}

fn first<'a, 't>(tokens: &'t [Token<'a>]) -> Statement<'a, 't> {
    let is_macro = matches!(tokens, [word, name, ..] if ["#define", "`define"].contains(&word.text) && !name.starts_line);
    // A line such as `0: 3` is data, but `128: [...]` has a key.
    let may_have_key = !tokens[0].is(Kind::Number) || is_key(tokens);
    let (mut assign, mut end) = (None::<usize>, 0);
    for (at, part) in parts(tokens) {
        let (token, rest) = (&part[0], &tokens[at..]);
        if at > 0 && ends_before(&tokens[at - 1], rest, assign.map(|place| at - place)) {
            break;
        }
        end = at + part.len();
        if token.is(Kind::Open) && part.len() == 1 {
            // It is never closed, so all that follows is in it.
            end = tokens.len();
            break;
        }
        // In `a : t := ...`, the assignment is the later mark, and not the colon.
        let is_first = assign.is_none_or(|place| tokens[place].text == ":" && token.text != ":");
        if token.is(Kind::Assign) && at > 0 && is_first && may_have_key {
            assign = Some(at);
        }
    }
    let (tokens, rest) = tokens.split_at(end);
    let (head, assign, value) = match assign {
        _ if is_macro && end > 1 => (&tokens[1..2], Some(&tokens[0]), &tokens[2..]),
        Some(at) => (&tokens[..at], Some(&tokens[at]), &tokens[at + 1..]),
        None => (&tokens[..0], None, tokens),
    };
    Statement {
        tokens,
        head,
        assign,
        value,
        rest,
    }
}

/// Whether a statement ends between `previous` and `rest`, which is `since` tokens after its assignment.
fn ends_before(previous: &Token, rest: &[Token], since: Option<usize>) -> bool {
    let token = &rest[0];
    let has_value = since.is_some_and(|since| since > 1);
    let follows_value = matches!(previous.kind, Kind::Number | Kind::Close);
    match token.kind {
        Kind::Close => true,
        // Between numbers, a semicolon is only a separator.
        Kind::Semicolon => {
            let next = rest
                .iter()
                .take(64)
                .position(|token| !token.is(Kind::Semicolon))
                .unwrap_or(0);
            !matches!(previous.kind, Kind::Number | Kind::Semicolon)
                || !rest[next].is(Kind::Number)
                || rest[next].starts_line
                || is_key(&rest[next..])
        }
        Kind::Open if opens_block(rest, Some(previous)) => true,
        _ if token.starts_line => !runs_on(previous, rest, since.is_some()),
        _ => {
            let is_assigned = rest.get(1).is_some_and(|next| next.is(Kind::Assign));
            has_value && (token.commas > 0 || (follows_value && is_assigned)) && is_key(rest)
        }
    }
}

/// Whether the line that starts with `rest` belongs to the statement of the line before.
fn runs_on(previous: &Token, rest: &[Token], is_assignment: bool) -> bool {
    let token = &rest[0];
    let is_operator = |c: char| "+-*/&|^~.?".contains(c);
    if token.is(Kind::Assign) {
        return !rest.get(1).is_some_and(|next| next.is(Kind::Assign))
            && !previous.is(Kind::Assign);
    }
    if previous.is(Kind::Assign) {
        let is_call = previous.text != ":"
            && rest
                .get(1)
                .is_some_and(|next| next.is(Kind::Open) && token.touches(next));
        let is_item = token.text == "-" && rest.get(1).is_some_and(|next| next.is(Kind::Number));
        return !is_key(rest)
            && (matches!(token.kind, Kind::Number | Kind::Open) || is_call || is_item);
    }
    let ends_value = previous.is(Kind::Close)
        || (previous.is(Kind::Number) && previous.number().width.is_some());
    let goes_on =
        ends_value && token.text.starts_with(is_operator) && !is_rule(token.text) && !is_key(rest);
    let lacks_operand =
        previous.is(Kind::Word) && previous.text.ends_with(is_operator) && !is_text(previous.text);
    goes_on || (is_assignment && lacks_operand)
}

/// Whether the tokens start with a name and its assignment mark.
fn is_key(tokens: &[Token]) -> bool {
    if tokens[0].is(Kind::Number) {
        return matches!(tokens, [_, mark, value, ..] if mark.is(Kind::Assign) && !value.is(Kind::Number));
    }
    let is_operator = tokens[0].is(Kind::Word) && !tokens[0].text.contains(char::is_alphanumeric);
    if is_operator && tokens[0].text != "-" {
        return false;
    }
    let mut parts = parts(tokens)
        .take(LONGEST_KEY)
        .map(|(at, part)| (at, &part[0]));
    let end = parts.find(|&(at, token)| {
        !matches!(token.kind, Kind::Word | Kind::Open)
            || (at > 0 && (token.starts_line || token.commas > 0))
    });
    end.is_some_and(|(at, token)| at > 0 && token.is(Kind::Assign))
}

/// Whether the tokens start with a bracket that holds statements, and not a value.
fn opens_block(tokens: &[Token], previous: Option<&Token>) -> bool {
    if !tokens[0].is(Kind::Open) {
        return false;
    }
    let start = tokens.iter().position(|token| !token.is(Kind::Open));
    let start = &tokens[start.unwrap_or(0)..];
    if start[0].is(Kind::Number) && !is_key(start) {
        return false;
    }
    let Some(length) = tokens[0].group_length() else {
        return true;
    };
    let mut inside = tokens[1..length].iter();
    match tokens[0].text {
        "{" => inside.any(|token| matches!(token.kind, Kind::Assign | Kind::Semicolon)),
        "[" => tokens[1].is(Kind::Open) && opens_block(&tokens[1..], None),
        // The generics of VHDL, the parameters of Verilog, and a dictionary of Python.
        _ => {
            previous.is_some_and(|word| word.text == "dict")
                || (previous.is_none()
                    && tokens.get(2).is_some_and(|mark| mark.text == "=")
                    && tokens[1].text != "*")
                || inside.any(|token| [":=", "parameter", "localparam"].contains(&token.text))
        }
    }
}
