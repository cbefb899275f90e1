//! Splits Verilog into tokens. That is enough to find its directives, pragmas and system tasks; the tools parse it.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum VerilogTokenKind {
    /// A name, a keyword, a system task with its `$`, or a directive with its backtick.
    Word,
    Number,
    /// A string, with its quotes.
    Text,
    Comment,
    Symbol,
}

#[derive(Clone, Debug)]
pub(crate) struct VerilogToken<'a> {
    pub(crate) kind: VerilogTokenKind,
    /// The token's text, up to its first byte that is not UTF-8.
    pub(crate) text: &'a str,
    pub(crate) span: Range<usize>,
    pub(crate) line: usize,
}

/// The source is bytes, because a comment may be in any encoding.
pub(crate) fn tokens(source: &[u8]) -> Vec<VerilogToken<'_>> {
    let (mut tokens, mut start, mut line) = (Vec::new(), 0, 1);
    while start < source.len() {
        let (kind, length) = next(&source[start..]);
        let span = start..source.len().min(start + length);
        let bytes = &source[span.clone()];
        start = span.end;
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        tokens.extend(kind.map(|kind| VerilogToken {
            kind,
            text,
            span,
            line,
        }));
        line += bytes.iter().filter(|&&byte| byte == b'\n').count();
    }
    tokens
}

/// The kind and the length of the token that `rest` starts with. White space has no kind.
fn next(rest: &[u8]) -> (Option<VerilogTokenKind>, usize) {
    let run =
        |is_part: fn(&u8) -> bool| 1 + rest[1..].iter().take_while(|&byte| is_part(byte)).count();
    match rest {
        [b'/', b'/', ..] => (Some(VerilogTokenKind::Comment), run(|&byte| byte != b'\n')),
        [b'/', b'*', inside @ ..] => {
            let end = inside.windows(2).position(|pair| pair == b"*/");
            (
                Some(VerilogTokenKind::Comment),
                end.unwrap_or(inside.len()) + 4,
            )
        }
        [b'"', ..] => {
            let mut end = 1;
            while rest.get(end).is_some_and(|byte| !b"\"\n".contains(byte)) {
                end += if rest[end] == b'\\' { 2 } else { 1 };
            }
            (Some(VerilogTokenKind::Text), end + 1)
        }
        [b'\\', ..] => (
            Some(VerilogTokenKind::Word),
            run(|byte| !byte.is_ascii_whitespace()),
        ),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'`', ..] => (
            Some(VerilogTokenKind::Word),
            run(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(byte)),
        ),
        [b'0'..=b'9' | b'\'', ..] => (
            Some(VerilogTokenKind::Number),
            run(|byte| byte.is_ascii_alphanumeric() || b"_'.".contains(byte)),
        ),
        [b'=' | b'!' | b'<' | b'>', ..] => {
            (Some(VerilogTokenKind::Symbol), run(|&byte| byte == b'='))
        }
        [byte, ..] if !byte.is_ascii_whitespace() => (Some(VerilogTokenKind::Symbol), 1),
        _ => (None, 1),
    }
}

/// The index after the bracket, `end` or `endcase` that closes the token at `open`.
pub(crate) fn after_group(tokens: &[VerilogToken], open: usize) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        match token.text {
            "(" | "[" | "{" | "begin" | "case" | "casex" | "casez" => depth += 1,
            ")" | "]" | "}" | "end" | "endcase" => depth -= 1,
            _ => {}
        }
        if depth <= 0 {
            return index + 1;
        }
    }
    tokens.len()
}
