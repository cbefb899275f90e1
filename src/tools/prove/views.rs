//! The two views of the RTL: that of a synthesis tool, and that of a simulator.
//!
//! The two differ where the RTL tests the macro `SYNTHESIS`, or has a pragma such as `translate_off` or `full_case`.
//! Each view is preprocessed into a separate text for Yosys, in which every line keeps its number.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::tools::sources::Sources;
use crate::tools::sources::lexer::{self, VerilogToken, VerilogTokenKind};

/// The macros that Yosys defines, and a simulator does not.
const SYNTHESIS_MACROS: [&str; 2] = ["SYNTHESIS", "YOSYS"];
const CONDITIONS: [&str; 3] = ["`ifdef", "`ifndef", "`elsif"];
const CASE_PRAGMAS: [&str; 2] = ["full_case", "parallel_case"];
/// The prefixes of the system tasks that only print or end a simulation. They change no signal, and Yosys refuses some.
const REPORTING_TASKS: [&str; 16] = [
    "$display",
    "$write",
    "$strobe",
    "$monitor",
    "$fdisplay",
    "$fwrite",
    "$fstrobe",
    "$fflush",
    "$dump",
    "$timeformat",
    "$info",
    "$warning",
    "$error",
    "$fatal",
    "$finish",
    "$stop",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RtlView {
    Synthesis,
    Simulator,
}

impl RtlView {
    pub(super) fn preprocess(self, sources: &Sources) -> Sources {
        let mut view = sources.clone();
        for (file, original) in view.files.iter_mut().zip(&sources.files) {
            let tokens = lexer::tokens(&original.text);
            let mut hidden = reporting_tasks(&tokens);
            if file
                .path
                .extension()
                .is_some_and(|extension| extension == "v")
            {
                hidden.extend(assertion_blocks(&tokens));
            }
            match self {
                Self::Synthesis => hidden.extend(untranslated(&tokens)),
                Self::Simulator => {
                    let is_pragma = |token: &&VerilogToken| {
                        switches_translation(token).is_some()
                            || (token.kind == VerilogTokenKind::Comment
                                && CASE_PRAGMAS
                                    .iter()
                                    .any(|pragma| token.text.contains(pragma)))
                    };
                    hidden.extend(
                        tokens
                            .iter()
                            .filter(is_pragma)
                            .map(|token| token.span.clone()),
                    );
                    // Under another name, Yosys neither defines such a macro nor obeys such an attribute.
                    let names = [SYNTHESIS_MACROS, CASE_PRAGMAS].concat();
                    for token in tokens.iter().filter(|token| names.contains(&token.text)) {
                        file.text[token.span.start] = b'_';
                    }
                }
            }
            for span in hidden {
                let bytes = file.text[span].iter_mut();
                bytes
                    .filter(|byte| **byte != b'\n')
                    .for_each(|byte| *byte = b' ');
            }
        }
        if self == Self::Simulator {
            let is_renamed = |given: &&mut String| SYNTHESIS_MACROS.contains(&macro_name(given));
            (view.macros.iter_mut().filter(is_renamed))
                .for_each(|given| given.replace_range(..1, "_"));
        }
        view
    }
}

/// A construct in the RTL that a tool may interpret differently from both views.
pub(crate) struct Caveat {
    /// What was found, and where.
    pub(crate) warning: String,
    /// What the proof therefore leaves out.
    pub(crate) left_out: String,
}

/// Finds the first test of each macro that the bundle does not define, and the first delay.
pub(super) fn caveats(sources: &Sources) -> Vec<Caveat> {
    let (mut known, mut caveats, mut delay) = (defined_macros(sources), Vec::new(), None);
    known.extend(SYNTHESIS_MACROS);
    for file in &sources.files {
        let tokens = lexer::tokens(&file.text);
        let place = |token: &VerilogToken| format!("{}, line {}", file.path.display(), token.line);
        for name in tested_macros(&tokens).filter(|name| known.insert(name.text)) {
            caveats.push(Caveat {
                warning: format!(
                    "{}: the RTL tests the macro {}, which the proof takes as not defined",
                    place(name),
                    name.text
                ),
                left_out: format!("the RTL with the macro {} defined", name.text),
            });
        }
        // After the name of a module, `#` introduces parameters. After a keyword or a symbol, it is a delay.
        let is_delay = |pair: &&[VerilogToken]| {
            let keywords = [
                "assign", "wire", "begin", "end", "else", "always", "initial",
            ];
            pair[1].text == "#"
                && (pair[0].kind != VerilogTokenKind::Word || keywords.contains(&pair[0].text))
        };
        let code = Vec::from_iter(
            tokens
                .iter()
                .filter(|token| token.kind != VerilogTokenKind::Comment)
                .cloned(),
        );
        delay = delay.or(code.windows(2).find(is_delay).map(|pair| place(&pair[1])));
    }
    caveats.extend(delay.map(|place| Caveat {
        warning: format!(
            "{place}: the RTL has a delay, which a simulator obeys and the proof ignores"
        ),
        left_out: "the effect of the delays in the RTL".to_owned(),
    }));
    caveats
}

fn defined_macros(sources: &Sources) -> BTreeSet<&str> {
    let mut names = BTreeSet::from_iter(sources.macros.iter().map(|given| macro_name(given)));
    for file in &sources.files {
        let tokens = lexer::tokens(&file.text);
        let definitions = tokens.windows(2).filter(|pair| pair[0].text == "`define");
        names.extend(definitions.map(|pair| pair[1].text));
    }
    names
}

/// The name in `NAME=VALUE`.
fn macro_name(given: &str) -> &str {
    given.split_once('=').map_or(given, |(name, _)| name)
}

fn tested_macros<'a, 'b>(
    tokens: &'b [VerilogToken<'a>],
) -> impl Iterator<Item = &'b VerilogToken<'a>> {
    let conditions = tokens
        .windows(2)
        .filter(|pair| CONDITIONS.contains(&pair[0].text));
    conditions.map(|pair| &pair[1])
}

/// The span of each call, without the semicolon after it, which stays as an empty statement.
fn reporting_tasks(tokens: &[VerilogToken]) -> Vec<Range<usize>> {
    let call = |(index, token): (usize, &VerilogToken)| {
        REPORTING_TASKS
            .iter()
            .find(|&task| token.text.starts_with(task))?;
        let has_arguments = tokens.get(index + 1).is_some_and(|next| next.text == "(");
        let last = if has_arguments {
            lexer::after_group(tokens, index + 1) - 1
        } else {
            index
        };
        Some(token.span.start..tokens[last].span.end)
    };
    tokens.iter().enumerate().filter_map(call).collect()
}

/// The spans from `` `ifndef SYNTHESIS `` to its `` `endif `` that only test conditions and report. They drive no signal,
/// so they need no proof of their own. This holds for Verilog, where an expression cannot assign unless it calls a function.
fn assertion_blocks(tokens: &[VerilogToken]) -> Vec<Range<usize>> {
    let is_code = |token: &&VerilogToken| token.kind != VerilogTokenKind::Comment;
    let code = Vec::from_iter(tokens.iter().filter(is_code).cloned());
    let may_assign = |pair: &[VerilogToken]| {
        pair[0].text.starts_with('`')
            || (pair[0].kind == VerilogTokenKind::Word && pair[1].text == "(")
    };
    let block = |first: usize| {
        let mut index = first + 2;
        loop {
            index = match code.get(index)?.text {
                "`endif" => return Some(code[first].span.start..code[index].span.end),
                "always" | "@" | "if" | "begin" | "end" | ";" => index + 1,
                task if REPORTING_TASKS.contains(&task) => index + 1,
                "(" => {
                    let end = lexer::after_group(&code, index);
                    (!code[index..end].windows(2).any(may_assign)).then_some(end)?
                }
                _ => return None,
            };
        }
    };
    let opens = |pair: &[VerilogToken]| pair[0].text == "`ifndef" && pair[1].text == "SYNTHESIS";
    let firsts = code.windows(2).enumerate().filter(|(_, pair)| opens(pair));
    firsts.filter_map(|(first, _)| block(first)).collect()
}

/// For a comment such as `// synthesis translate_off`, whether synthesis reads what follows it.
fn switches_translation(token: &VerilogToken) -> Option<bool> {
    let comment = (token.kind == VerilogTokenKind::Comment).then_some(token.text)?;
    let words = Vec::from_iter(comment.trim_matches(['/', '*']).split_whitespace());
    match words[..] {
        [_, "translate_off" | "synthesis_off"] => Some(false),
        [_, "translate_on" | "synthesis_on"] => Some(true),
        _ => None,
    }
}

/// The spans that synthesis skips.
fn untranslated(tokens: &[VerilogToken]) -> Vec<Range<usize>> {
    let mut is_read = true;
    let is_skipped = |token: &&VerilogToken| {
        let was_read = is_read;
        is_read = switches_translation(token).unwrap_or(is_read);
        !(was_read && is_read)
    };
    tokens
        .iter()
        .filter(is_skipped)
        .map(|token| token.span.clone())
        .collect()
}
