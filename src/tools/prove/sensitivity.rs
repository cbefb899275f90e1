//! Finds a combinational block whose sensitivity list lacks a signal that the block reads.
//!
//! Synthesis ignores the list, and a simulator obeys it. Yosys drops the list as it reads, so this works on the text.

use std::collections::HashSet;

use super::{Failure, Verdict};
use crate::tools::sources::Sources;
use crate::tools::sources::lexer::{self, VerilogToken, VerilogTokenKind, after_group};

const DECLARATIONS: [&str; 7] = [
    "input", "output", "inout", "wire", "reg", "logic", "integer",
];

pub(super) fn check(sources: &Sources) -> Verdict {
    let files = Vec::from_iter(sources.files.iter().map(|file| {
        let mut tokens = lexer::tokens(&file.text);
        tokens.retain(|token| token.kind != VerilogTokenKind::Comment);
        (file, tokens)
    }));
    for (file, tokens) in &files {
        let signals = declared(tokens);
        for at in (1..tokens.len())
            .filter(|&at| (tokens[at - 1].text, tokens[at].text) == ("always", "@"))
        {
            let body = after_group(tokens, at + 1);
            let (list, block) = (
                &tokens[at + 1..body],
                &tokens[body..after_statement(tokens, body)],
            );
            if let Some(name) = first_unlisted(list, block, &signals) {
                return Err(Failure::undecided(format!(
                    "{}, line {}: the sensitivity list lacks {name}, so a simulator and synthesis read \
                     the block differently; write always @*",
                    file.path.display(),
                    tokens[at].line
                )));
            }
        }
    }
    Ok(())
}

fn first_unlisted<'a>(
    list: &[VerilogToken],
    block: &[VerilogToken<'a>],
    signals: &HashSet<&str>,
) -> Option<&'a str> {
    let is_combinational = !list
        .iter()
        .any(|token| ["*", "posedge", "negedge"].contains(&token.text));
    let written = written(block);
    // An entry with a select, such as a[0], covers only that same select.
    let entries = Vec::from_iter(list.split(|token| ["(", ")", ",", "or"].contains(&token.text)));
    let is_listed = |at: usize| {
        let matches = |entry: &[VerilogToken]| {
            let read = block[at..].iter().take(entry.len()).map(|token| token.text);
            !entry.is_empty() && read.eq(entry.iter().map(|token| token.text))
        };
        entries.iter().any(|entry| matches(entry))
    };
    let is_missing = |&at: &usize| {
        signals.contains(block[at].text) && !written.contains(block[at].text) && !is_listed(at)
    };
    let missing = (0..block.len())
        .filter(|_| is_combinational)
        .find(is_missing);
    missing.map(|at| block[at].text)
}

/// The names of the file's ports, nets and variables.
fn declared<'a>(tokens: &[VerilogToken<'a>]) -> HashSet<&'a str> {
    let (mut names, mut at) = (HashSet::new(), 0);
    let (mut is_declaration, mut is_value) = (false, false);
    while let Some(token) = tokens.get(at) {
        match token.text {
            word if DECLARATIONS.contains(&word) => (is_declaration, is_value) = (true, false),
            "(" | "[" | "{" if is_declaration => at = after_group(tokens, at) - 1,
            ";" | ")" => is_declaration = false,
            "=" | "," => is_value = token.text == "=",
            name if is_declaration && !is_value && token.kind == VerilogTokenKind::Word => {
                names.insert(name);
            }
            _ => {}
        }
        at += 1;
    }
    names
}

/// The names on the left of the block's assignments.
fn written<'a>(block: &[VerilogToken<'a>]) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for statement in block.split(|token| token.text == ";") {
        let (mut at, mut target) = (0, Vec::new());
        while let Some(token) = statement.get(at) {
            let next = after_group(statement, at);
            match token.text {
                "=" | "<=" => {
                    names.extend(target);
                    break;
                }
                "[" => at = next,
                // The bracket of a loop opens the assignment of its counter. Any other holds a condition.
                "(" if at == 0 || statement[at - 1].text != "for" => at = next,
                "{" => {
                    let starts_part = |pair: &&[VerilogToken]| ["{", ","].contains(&pair[0].text);
                    let parts = statement[at..next].windows(2).filter(starts_part);
                    (at, target) = (next, parts.map(|pair| pair[1].text).collect());
                }
                name => (at, target) = (at + 1, vec![name]),
            }
        }
    }
    names
}

fn after_statement(tokens: &[VerilogToken], at: usize) -> usize {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    match text(at) {
        "begin" | "case" | "casex" | "casez" => after_group(tokens, at),
        "for" | "while" | "repeat" => after_statement(tokens, after_group(tokens, at + 1)),
        "if" => match after_statement(tokens, after_group(tokens, at + 1)) {
            end if text(end) == "else" => after_statement(tokens, end + 1),
            end => end,
        },
        _ => (at..tokens.len())
            .find(|&end| text(end) == ";")
            .map_or(tokens.len(), |end| end + 1),
    }
}
