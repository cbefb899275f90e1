//! Splits text into numbers, words and punctuation, and drops its comments.

use super::diagnostic::{Fault, quote};
use super::number::Number;
use super::syntax::{Language, Syntax, first_line};

/// Enough for two columns of the longest code with each row in brackets, and for some text around them.
const MAX_TOKENS: usize = (4 << 20) + 4096;
/// Enough for the mask of the longest code, with a separator after each digit.
const LONGEST_TOKEN: usize = (2 << 20) + 16;
const MAX_DEPTH: usize = 64;
/// Spreadsheets write these for a cell with an error, and they must not be mistaken for comments.
const CELL_ERRORS: [&str; 6] = ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?", "#NUM!"];
/// Calls that only give a number a type, as in `np.int64(3)` and `to_unsigned(3, 10)`.
const SCALAR_TYPES: [&str; 5] = [
    "np.int",
    "np.uint",
    "np.float",
    "to_unsigned",
    "conv_std_logic",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    /// Anything else that is written without a separator, or a string with its quotes.
    Word,
    Open,
    Close,
    /// `=`, `:`, `:=`, `<=`, `<-` or `=>`.
    Assign,
    Semicolon,
}

/// One piece of the text. Spaces and commas only separate, and give no token.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub kind: Kind,
    /// Whether it is the first token of its line. A line that ends in `...` or `\` continues on the next.
    pub starts_line: bool,
    /// The number of commas between the previous token and this one.
    pub commas: u8,
    line: u32,
    /// For an opening bracket, the distance in tokens to its closing bracket, or 0 if it is never closed.
    span: u32,
}

impl<'a> Token<'a> {
    /// The line number, counted from 1.
    pub fn line(&self) -> usize {
        self.line as usize
    }

    /// For an opening bracket, the number of tokens in its group, including both brackets.
    pub fn group_length(&self) -> Option<usize> {
        (self.span > 0).then_some(self.span as usize + 1)
    }

    pub fn is(&self, kind: Kind) -> bool {
        self.kind == kind
    }

    pub fn number(&self) -> Number<'a> {
        Number::new(self.text)
    }

    pub fn unquoted(&self) -> &'a str {
        self.text.trim_matches(['"', '\''])
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Self) -> bool {
        self.text.as_bytes().as_ptr_range().end == next.text.as_ptr()
    }

    /// The part of `source` from the first of `tokens` to the last.
    pub fn stretch(tokens: &[Self], source: &'a str) -> &'a str {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            return "";
        };
        let offset = |token: &Self| token.text.as_ptr().addr() - source.as_ptr().addr();
        &source[offset(first)..offset(last) + last.text.len()]
    }

    pub fn fault(&self, reason: impl Into<String>) -> Fault {
        Fault {
            line: self.line(),
            reason: reason.into(),
        }
    }
}

/// The tokens of `text`, whose lines end in `\n`.
pub fn tokens(text: &str, syntax: Syntax) -> Result<Vec<Token<'_>>, Fault> {
    let mut lexer = Lexer {
        rest: text,
        syntax,
        tokens: Vec::with_capacity(text.len().min(MAX_TOKENS)),
        open: Vec::new(),
        line: 1,
        starts_line: true,
        commas: 0,
        quote: None,
    };
    while let Some(first) = lexer.rest.chars().next() {
        lexer.step(first).map_err(|reason| Fault {
            line: lexer.line as usize,
            reason,
        })?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    rest: &'a str,
    syntax: Syntax,
    tokens: Vec<Token<'a>>,
    /// The positions in `tokens` of the brackets that are still open.
    open: Vec<usize>,
    line: u32,
    starts_line: bool,
    commas: u8,
    /// The quotation mark that is open around a string of numbers. Such a mark is only a separator.
    quote: Option<char>,
}

fn is_space(c: char) -> bool {
    // Joined files leave a byte-order mark in mid-text, and DOS ends a file with Ctrl-Z.
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

impl<'a> Lexer<'a> {
    fn step(&mut self, first: char) -> Result<(), String> {
        if matches!(first, '#' | '%' | '/' | '-' | ';' | '"' | '\'') && self.skip_comment()? {
            return Ok(());
        }
        match first {
            '\n' => {
                (self.starts_line, self.quote) = (true, None);
                self.line += 1;
            }
            ',' => self.commas = self.commas.saturating_add(1),
            '[' | '{' | '(' => return self.push(Kind::Open, 1),
            ']' | '}' | ')' => return self.push(Kind::Close, 1),
            ';' => return self.push(Kind::Semicolon, 1),
            '"' | '\'' => return self.take_quote(first),
            _ if is_space(first) => {}
            _ => match assignment(self.rest) {
                Some(length) => return self.push(Kind::Assign, length),
                None => return self.take_text(),
            },
        }
        self.rest = &self.rest[first.len_utf8()..];
        Ok(())
    }

    /// Makes a token of the next `length` bytes.
    fn push(&mut self, kind: Kind, length: usize) -> Result<(), String> {
        let (text, place) = (&self.rest[..length], self.tokens.len());
        if place == MAX_TOKENS {
            return Err(format!(
                "the text exceeds {MAX_TOKENS} entries, the limit for a file"
            ));
        }
        if kind == Kind::Open {
            if self.open.len() == MAX_DEPTH {
                return Err(format!("brackets nest more than {MAX_DEPTH} deep"));
            }
            self.open.push(place);
        } else if kind == Kind::Close
            && let Some(&start) = self.open.last()
            && matches!(
                (self.tokens[start].text, text),
                ("[", "]") | ("{", "}") | ("(", ")")
            )
        {
            self.tokens[start].span = (place - start) as u32;
            self.open.pop();
        }
        self.tokens.push(Token {
            text,
            kind,
            starts_line: std::mem::take(&mut self.starts_line),
            commas: std::mem::take(&mut self.commas),
            line: self.line,
            span: 0,
        });
        self.rest = &self.rest[length..];
        Ok(())
    }

    /// The token before, if it is on this line.
    fn previous(&self) -> &'a str {
        let last = self.tokens.last().filter(|last| last.line == self.line);
        last.map_or("", |last| last.text)
    }

    fn skip_line(&mut self) {
        self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
    }

    /// Skips the comment that starts here, if there is one.
    fn skip_comment(&mut self) -> Result<bool, String> {
        if let Some(cell) = CELL_ERRORS.iter().find(|&cell| self.rest.starts_with(cell)) {
            return Err(format!(
                "{} is a spreadsheet's error, not a number",
                quote(cell)
            ));
        }
        if let Some((closing, opening)) = self.syntax.block_comment(self.rest, self.starts_line) {
            let Some((comment, rest)) = self.rest[opening..].split_once(closing) else {
                let opening = &self.rest[..opening];
                return Err(format!(
                    "`{opening}` is never closed; is the file cut short?"
                ));
            };
            self.line += comment.matches('\n').count() as u32;
            self.starts_line |= comment.contains('\n');
            self.rest = rest;
            return Ok(true);
        }
        let is_comment = self.syntax.starts_line_comment(self.rest, self.previous());
        if is_comment {
            self.skip_line();
        }
        Ok(is_comment)
    }

    /// A quotation mark starts a string or an HDL literal, or else it is only a separator.
    fn take_quote(&mut self, mark: char) -> Result<(), String> {
        let closes = self.quote.take() == Some(mark);
        let follows_bracket = self.tokens.last().is_some_and(|last| {
            last.is(Kind::Close) && last.text.as_bytes().as_ptr_range().end == self.rest.as_ptr()
        });
        let inside = &self.rest[1..];
        // MATLAB transposes with `]'`, and SystemVerilog starts an array with `'{`.
        let is_mark = mark == '\'' && (follows_bracket || inside.starts_with(['{', '(']));
        if !closes && !is_mark {
            let literal = &self.rest[..self.text_length()];
            if mark == '\''
                && !literal.ends_with('\'')
                && is_hdl(literal)
                && !self.rest[literal.len()..].starts_with('\'')
            {
                return self.push(Kind::Number, literal.len());
            }
            if let Some(length) = string_length(self.rest, mark) {
                let string = &self.rest[..length];
                if self.syntax.language == Language::Vhdl && is_hdl(string) {
                    return self.push(Kind::Number, length);
                }
                if !self.holds_only_numbers(&string[1..length - 1]) {
                    return self.push(Kind::Word, length);
                }
                self.quote = Some(mark);
            }
        }
        self.rest = inside;
        Ok(())
    }

    fn holds_only_numbers(&self, text: &str) -> bool {
        let pieces = text.split(|c: char| is_space(c) || ",;[]{}()'".contains(c));
        pieces
            .filter(|piece| !piece.is_empty())
            .all(|piece| self.is_number(piece, ""))
    }

    /// `after` is the text that follows.
    fn is_number(&self, text: &str, after: &str) -> bool {
        let number = Number::new(text);
        let is_name = || {
            after.starts_with(['[', '(']) || after.trim_start_matches(' ').starts_with(['=', ':'])
        };
        number.is_valid()
            || number.is_run()
            || (self.syntax.has_bare_hex && number.with_radix(Some(16)).has_radix(16) && !is_name())
    }

    /// The number of bytes up to the next separator, punctuation mark or comment.
    fn text_length(&self) -> usize {
        let is_numeric = self.rest.starts_with(|c: char| c.is_ascii_digit());
        let mut places = self.rest.char_indices().skip(1);
        let end = places.find(|&(at, c)| {
            let (before, rest) = self.rest.split_at(at);
            match c {
                _ if at > LONGEST_TOKEN => true,
                '0'..='9' | 'a'..='z' => false,
                '=' if before == "=" => false,
                '[' | ']' | '{' | '}' | '(' | ')' | ';' | ',' | '"' | '=' | '#' | '%' => true,
                // The range `3:7` stays whole, so that it is never taken for a name and a value.
                ':' if is_numeric => rest[1..].starts_with(is_space) || rest.len() == 1,
                ':' => !rest.starts_with("::") && !before.ends_with(':'),
                '<' => rest.starts_with("<="),
                '/' => rest.starts_with("//") || rest.starts_with("/*"),
                '-' => self.syntax.language == Language::Vhdl && rest.starts_with("--"),
                '.' => rest.starts_with("...") && !before.ends_with('.'),
                '\\' => first_line(&rest[1..]).trim().is_empty(),
                '\'' => !rest[1..].starts_with(char::is_alphanumeric) || self.quote == Some('\''),
                _ => is_space(c),
            }
        });
        end.map_or(self.rest.len(), |(at, _)| at)
    }

    fn take_text(&mut self) -> Result<(), String> {
        let mut length = self.text_length();
        let (text, after) = self.rest.split_at(length);
        if length > LONGEST_TOKEN {
            return Err(format!(
                "{} exceeds {LONGEST_TOKEN} characters, the limit for an entry",
                quote(text)
            ));
        }
        if self.skip_syntax(text, after) {
            return Ok(());
        }
        if SCALAR_TYPES.iter().any(|kind| text.starts_with(kind))
            && let Some((inside, _)) = first_line(after).split_once(')')
            && let Some(value) = inside
                .strip_prefix('(')
                .and_then(|all| all.split(',').next())
            && self.is_number(value, "")
        {
            self.rest = &after[1..];
            self.push(Kind::Number, value.len())?;
            self.rest = &after[inside.len() + 1..];
            return Ok(());
        }
        // The prefix of VHDL's `x"FE80"`, or that of Verilog's `16'h FE80`.
        let digits = match after.chars().next() {
            Some('"') if self.quote.is_none() => string_length(after, '"'),
            Some(' ') if text.contains('\'') && !is_hdl(text) => after[1..]
                .find(|c: char| !c.is_ascii_hexdigit() && c != '_')
                .map(|end| end + 1),
            _ => None,
        };
        length += digits
            .filter(|digits| is_hdl(&self.rest[..length + digits]))
            .unwrap_or(0);
        let (text, after) = self.rest.split_at(length);
        let kind = if self.is_number(text, after) {
            Kind::Number
        } else {
            Kind::Word
        };
        self.push(kind, length)
    }

    /// Skips `word` if it starts a piece of syntax that has no effect on the values.
    fn skip_syntax(&mut self, word: &str, after: &'a str) -> bool {
        let tail = || first_line(after).trim();
        match word {
            // A line continuation. If more entries follow on the line, `...` stands for omitted entries instead.
            "..." | "\\" if tail().is_empty() || tail().starts_with(['%', '#']) => {
                self.skip_line();
                self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
                self.line += 1;
            }
            // MATLAB's other mark of transposition.
            "." if after.starts_with('\'') => self.rest = &after[1..],
            // MATLAB breaks a long row with lines such as `Columns 14 through 26`.
            "Column" | "Columns" if self.starts_line && is_column_range(tail()) => self.skip_line(),
            _ if self.starts_line && word.starts_with("```") => self.skip_line(),
            _ => return false,
        }
        true
    }
}

/// The length of the assignment mark at the start of `text`.
fn assignment(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b':' | b'<', b'=', ..] | [b'=', b'>', ..] | [b'<', b'-', b' ', ..] => Some(2),
        [b'=', b'=', ..] | [b':', b':', ..] => None,
        [b'=' | b':', ..] => Some(1),
        _ => None,
    }
}

/// The length of the string at the start of `text`, with its quotes, if it ends on its line.
fn string_length(text: &str, mark: char) -> Option<usize> {
    let mut is_escaped = false;
    let (end, last) = text.char_indices().skip(1).find(|&(_, c)| {
        let ends = c == '\n' || (c == mark && !is_escaped);
        is_escaped = c == '\\' && !is_escaped;
        ends
    })?;
    (last == mark).then_some(end + 1)
}

fn is_hdl(text: &str) -> bool {
    let number = Number::new(text);
    number.width.is_some() && number.radix.is_some_and(|radix| number.has_radix(radix))
}

fn is_column_range(text: &str) -> bool {
    let is_number = |word: &str| word.parse::<usize>().is_ok();
    match text
        .trim_end_matches(':')
        .split_whitespace()
        .collect::<Vec<_>>()[..]
    {
        [column] => is_number(column),
        [first, "through" | "and", last] => is_number(first) && is_number(last),
        _ => false,
    }
}
