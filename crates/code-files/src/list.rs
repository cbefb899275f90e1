//! A list of numbers as it is written in a file, with its layout, before it is interpreted.

use polargen_files::text::{
    DATA_RUN, Fault, Kind, LOOKS_HEXADECIMAL, Number, Titles, Token, quote,
};

/// Enough for two columns of the longest code, and a few cells of a header.
pub(super) const MAX_CELLS: usize = (2 << 20) + 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    text: &'a str,
    line: u32,
    /// Whether it comes first in its line, or in its inner brackets.
    pub(super) starts_row: bool,
}

impl<'a> Cell<'a> {
    /// A cell that is a row of its own.
    pub(super) fn new(text: &'a str, line: usize) -> Self {
        Self {
            text,
            line: line as u32,
            starts_row: true,
        }
    }

    pub(super) fn of(token: &Token<'a>, starts_row: bool) -> Self {
        Self {
            text: token.text,
            line: token.line() as u32,
            starts_row,
        }
    }

    pub(super) fn number(&self) -> Number<'a> {
        Number::new(self.text)
    }

    pub(super) fn line(&self) -> usize {
        self.line as usize
    }
}

/// How the numbers that have no prefix are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Notation {
    /// In decimal or as runs of bits, unless an option says otherwise.
    #[default]
    Plain,
    /// In decimal, as in the source code of most languages.
    Source,
    /// In decimal, except that a leading 0 means octal.
    C,
    /// In the radix that the file states.
    Stated(u32),
    /// In binary or hexadecimal, which a `.mem` file does not say.
    Memory,
}

/// How certain it is that the numbers are a list, and not part of a title.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    /// `A = 7` and `array([6, 7])`, but also `Table: 1` and `Polar code: (8, 4)`.
    Scalar,
    /// `"A": [6, 7]`, but also `Range: [0, 7]`.
    Short,
    #[default]
    Sure,
}

/// Describes a list whose cells are the parts of one Verilog or VHDL vector.
#[derive(Clone, Copy, Debug)]
pub(super) struct HdlVector {
    /// Whether a cell's rightmost bit has its lowest index.
    pub(super) descends: bool,
    /// The width of the declaration, if that is in plain numbers.
    pub(super) declared: Option<usize>,
    /// Verilog's `{a, b}` may also be a list of indices.
    pub(super) may_be_list: bool,
}

#[derive(Debug, Default)]
pub(super) struct List<'a> {
    /// Empty for a list with no name.
    pub(super) name: String,
    pub(super) line: usize,
    /// In the order of their positions, which is backwards for an HDL's descending range.
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) notation: Notation,
    pub(super) certainty: Certainty,
    pub(super) vector: Option<HdlVector>,
    /// The constant that an expression such as `[...] + 1` adds to each entry. It is 1, −1 or 0.
    pub(super) offset: isize,
    /// The length that an AFF3CT header states, and its line.
    pub(super) aff3ct: Option<(usize, usize)>,
    pub(super) titles: Titles,
    /// The whole numbers at the end of a title, with their line numbers. They could be entries that follow a stray
    /// word.
    pub(super) title_numbers: Vec<(usize, usize)>,
    /// The first line with a cell left empty between two others.
    pub(super) empty_cell: Option<usize>,
    /// Why the list cannot be read at all.
    pub(super) fault: Option<Fault>,
    /// Whether the list is well formed but its values are unknown, as in an expression. The cells are then the numbers
    /// as they are written, which show whether this could be the list that is meant.
    pub(super) is_unresolved: bool,
    /// The error to give if a later statement may derive the code from this list.
    pub(super) later_use: Option<Fault>,
}

impl<'a> List<'a> {
    pub(super) fn at(token: &Token) -> Self {
        Self {
            line: token.line(),
            ..Self::default()
        }
    }

    pub(super) fn refuse(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    /// Refuses a list that is well formed, but whose values polargen does not evaluate.
    pub(super) fn leave_unresolved(&mut self, fault: Fault) {
        self.is_unresolved |= self.fault.is_none();
        self.refuse(fault);
    }

    /// Adds the numbers of `tokens`, between which only brackets and separators may stand.
    pub(super) fn extend(&mut self, tokens: &[Token<'a>]) {
        let mut previous: Option<&Token> = None;
        let mut separators = 0;
        for token in tokens {
            match token.kind {
                Kind::Number if self.cells.len() == MAX_CELLS => {
                    let reason =
                        format!("the list exceeds {MAX_CELLS} entries, the limit for a code file");
                    return self.refuse(token.fault(reason));
                }
                Kind::Number => {
                    let in_row = previous.is_some_and(|before| before.line() == token.line());
                    if in_row && separators + usize::from(token.commas) > 1 {
                        self.empty_cell.get_or_insert(token.line());
                    }
                    self.cells.push(Cell::of(token, !in_row));
                    (previous, separators) = (Some(token), 0);
                }
                Kind::Close => previous = None,
                Kind::Semicolon => separators += 1,
                Kind::Open => {}
                Kind::Word | Kind::Assign => return self.refuse(not_a_number(token)),
            }
        }
    }

    /// Adds values that each come with their position, as in `0 => 3, 1 => 5`.
    pub(super) fn extend_by_position(&mut self, pairs: &[(Token<'a>, Token<'a>)]) {
        let mut placed = Vec::new();
        for (key, value) in pairs {
            match key.number().whole() {
                Ok(position) => placed.push((position, value)),
                Err(reason) => return self.refuse(key.fault(reason)),
            }
        }
        placed.sort_by_key(|&(position, _)| position);
        let first = placed.first().map_or(0, |&(position, _)| position.min(1));
        for (expected, (position, value)) in (first..).zip(placed) {
            if position != expected {
                let (which, how) = match position < expected {
                    true => (position, "twice"),
                    false => (expected, "no value"),
                };
                return self.refuse(value.fault(format!("the list gives position {which} {how}")));
            }
            self.cells.push(Cell::of(value, true));
        }
    }
}

pub(super) fn not_a_number(token: &Token) -> Fault {
    let text = token.unquoted();
    token.fault(match text {
        "..." => "`...` stands for entries left out; print the whole array".to_owned(),
        _ if text.contains(':') && text.starts_with(|c: char| c.is_ascii_digit()) => {
            format!(
                "{} is not a number, but an expression; write the entries out",
                quote(text)
            )
        }
        _ if text.contains(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| c.is_ascii_hexdigit()) =>
        {
            format!("{} {LOOKS_HEXADECIMAL}", quote(text))
        }
        _ => format!("{} is not a number; start a comment with `#`", quote(text)),
    })
}

/// Whether `tokens` hold so many numbers in a row that they must be data.
pub(super) fn has_run(tokens: &[Token]) -> bool {
    let values = tokens.iter().filter(|token| !token.is(Kind::Semicolon));
    let mut run = 0;
    values.into_iter().any(|token| {
        run = if token.is(Kind::Number) { run + 1 } else { 0 };
        run == DATA_RUN
    })
}
